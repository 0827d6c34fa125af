// Crates from cargo's registry. cargo fetches them unconfined, which runs none of their code, and builds them confined.
import fs from "node:fs";
import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import { parse as parseToml, stringify } from "smol-toml";
import { z } from "zod";
import { MissingToolchain } from "../errors.ts";
import { isInside } from "../files.ts";
import { findOnce, type Interpreter } from "../languages/common/interpreter.ts";
import { findProgram } from "../languages/common/program.ts";
import type { Compiler } from "../languages/compiled/dialect.ts";
import type { Context } from "../languages/language.ts";
import { findRust } from "../languages/rust/toolchain.ts";
import { NO_ACCESS } from "../process/sandbox.ts";
import {
  changedDigest,
  type Ecosystem,
  type Installer,
  type Locked,
  notFromRegistry,
  PackageError,
  type Request,
} from "./ecosystem.ts";
import { brief, runInstaller, Unreachable, words } from "./tool.ts";

const NAME = String.raw`[A-Za-z][\w-]*`;
const FEATURES = String.raw`(?:\[([\w+./, -]*)\])?`;
/** `serde[derive]@1`, `serde@1[derive]` or `rand@>=0.8, <0.10` */
const REQUEST = new RegExp(`^(${NAME})${FEATURES}(?:@([\\d^~=<>*][\\w.^~=<>*+, -]*?))? *${FEATURES}$`);
const ROOT = "runpress-example";
const LIMITS = { timeout: 30 * 60_000, output: 64 * 2 ** 20, memory: 8 * 2 ** 30 };
const HOW_TO_INSTALL = "Install Rust with rustup, or on Debian or Ubuntu: `apt-get install cargo`.";

interface Metadata {
  packages: { id: string; name: string; targets: { kind: string[] }[]; dependencies: { source: string }[] }[];
  resolve: { root: string; nodes: { id: string; deps: { name: string; pkg: string }[] }[] };
}

interface Artifact {
  reason: string;
  package_id: string;
  target: { kind: string[] };
  filenames: string[];
}

/** Of two requests for one crate, the first is resolved. The other is checked against the result. */
function dependenciesOf(requests: readonly Request[]): object {
  const entries = [...Map.groupBy(requests, ({ name }) => name)].map(([name, all]) => {
    const [version, features] = [
      all[0]?.range || "*",
      [...new Set(all.flatMap(({ extras }) => extras ?? []))],
    ];
    return [name, features.length ? { version, features } : version];
  });
  return Object.fromEntries(entries);
}

/** Has cargo take every crate from the folder `vendor`. */
function writeConfig(scratch: string, folder: string): void {
  const source = {
    "crates-io": { "replace-with": "runpress" },
    runpress: { directory: path.join(folder, "vendor") },
  };
  fs.mkdirSync(path.join(scratch, ".cargo"), { recursive: true });
  fs.writeFileSync(path.join(scratch, ".cargo/config.toml"), stringify({ source, net: { offline: true } }));
}

class CargoInstaller implements Installer {
  readonly identity: string;
  readonly #context: Context;
  readonly #cargo: Interpreter;
  readonly #rustc: Compiler;

  constructor(context: Context, cargo: Interpreter, rustc: Compiler) {
    this.#context = context;
    this.#cargo = cargo;
    this.#rustc = rustc;
    // A compiled crate serves only the compiler that made it.
    this.identity = `${rustc.command} ${rustc.fingerprint}`;
  }

  async resolve(requests: readonly Request[], keep: readonly Locked[], scratch: string): Promise<Locked[]> {
    await this.#writeProject(scratch, requests, keep);
    await this.#run(["update", "--workspace"], scratch);
    type Entry = { name: string; version: string; checksum?: string; dependencies?: string[] };
    const entries = parseToml(fs.readFileSync(path.join(scratch, "Cargo.lock"), "utf8")).package as Entry[];
    const direct = entries.find(({ name }) => name === ROOT)?.dependencies ?? [];
    // `find` takes the first of a name, and a crate may need another version of a declared one.
    const isDirect = ({ name, version }: Entry): number => Number(direct.includes(`${name} ${version}`));
    return entries
      .filter(({ name }) => name !== ROOT)
      .sort((a, b) => (a.name === b.name ? isDirect(b) - isDirect(a) : a.name < b.name ? -1 : 1))
      .map(({ name, version, checksum, dependencies }) => ({
        name,
        version,
        digests: checksum ? [`sha256:${checksum}`] : [],
        ...(dependencies && { details: { dependencies } }),
      }));
  }

  async install(
    requests: readonly Request[],
    packages: readonly Locked[],
    scratch: string,
    folder: string,
  ): Promise<void> {
    await this.#writeProject(scratch, requests, packages);
    await this.#run(["vendor", "--locked", "--respect-source-config", "vendor"], scratch);
    writeConfig(scratch, scratch);
    const host =
      /^host: (.*)$/m.exec((await runInstaller(this.#rustc.command, ["-vV"], scratch)).stdout)?.[1] ?? "";
    const metadata = await this.#metadata(scratch, ["--frozen", "--filter-platform", host]);
    this.#refuseUnconfinedCode(metadata);
    const artifacts = await this.#build(scratch, host);

    const target = path.join(scratch, "target");
    const libraries = artifacts.flatMap(({ package_id: id, target: { kind }, filenames }) =>
      filenames
        .filter((file) => isInside(target, file) && !kind.includes("custom-build"))
        // A crate that a build script uses is compiled a second time, for the build alone.
        .map((file) => ({
          id,
          file,
          isForExamples:
            kind.includes("proc-macro") ||
            (file.endsWith(".rlib") && isInside(path.join(target, host), file)),
        })),
    );
    const moved = (file: string): string => path.join(folder, path.relative(scratch, file));
    const direct = metadata.resolve.nodes.find(({ id }) => id === metadata.resolve.root)?.deps ?? [];
    const flags = [
      ...new Set(libraries.map(({ file }) => `-Ldependency=${moved(path.dirname(file))}`)),
      ...direct.flatMap(({ name, pkg }) => {
        const library = libraries.find(({ id, isForExamples }) => id === pkg && isForExamples);
        return library ? `--extern=${name}=${moved(library.file)}` : [];
      }),
    ];
    fs.writeFileSync(path.join(scratch, "rustc-flags"), flags.join("\n"));
    writeConfig(scratch, folder);
  }

  describe(_: readonly Locked[], folder: string): ReturnType<Installer["describe"]> {
    const flags = [`@${path.join(folder, "rustc-flags")}`];
    return { readable: [], bin: [], env: {}, links: { ".cargo": path.join(folder, ".cargo") }, flags };
  }

  async #run(args: readonly string[], folder: string): Promise<string> {
    const env = {
      RUSTC: this.#rustc.command,
      CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS: "fallback",
      CARGO_NET_RETRY: process.env.CARGO_NET_RETRY ?? "1",
    };
    const { ok, stdout, stderr } = await runInstaller(this.#cargo.command, args, folder, env);
    if (ok) return stdout;
    const said = brief(
      stderr.slice(Math.max(0, stderr.indexOf("error: "))).replace(/^error: |Caused by:/gm, ""),
    );
    if (/checksum/.test(stderr)) throw changedDigest(said);
    if (
      /spurious network error|download of \S+ failed|failed to (?:download|fetch|get successful HTTP)|offline mode/.test(
        stderr,
      )
    )
      throw new Unreachable("cargo", said);
    throw new PackageError(
      `cargo cannot install the crates: ${said}`,
      "Check the names, versions and features. `cargo info <name>` describes a crate.",
    );
  }

  async #metadata(folder: string, args: readonly string[]): Promise<Metadata> {
    return JSON.parse(await this.#run(["metadata", "--format-version", "1", ...args], folder));
  }

  async #writeProject(
    folder: string,
    requests: readonly Request[],
    packages: readonly Locked[],
  ): Promise<void> {
    const root = { name: ROOT, version: "0.0.0" };
    const manifest = {
      package: { ...root, edition: "2021" },
      lib: { path: "lib.rs" },
      workspace: {},
      dependencies: dependenciesOf(requests),
    };
    fs.writeFileSync(path.join(folder, "Cargo.toml"), stringify(manifest));
    fs.writeFileSync(path.join(folder, "lib.rs"), "");
    if (!packages.length) return;
    // Only cargo's own lock lets a version be used after it has been yanked. cargo says what it calls its registry.
    const source = (await this.#metadata(folder, ["--no-deps", "--offline"])).packages[0]?.dependencies[0]
      ?.source;
    const direct = [...new Set(requests.map(({ name }) => name))].flatMap(
      (name) => packages.find((each) => each.name === name) ?? [],
    );
    const entries = [
      { ...root, dependencies: direct.map(({ name, version }) => `${name} ${version}`) },
      ...packages.map(({ name, version, digests, details }) => ({
        name,
        version,
        source,
        checksum: digests[0]?.slice("sha256:".length),
        ...details,
      })),
    ];
    fs.writeFileSync(path.join(folder, "Cargo.lock"), stringify({ version: 3, package: entries }));
  }

  #refuseUnconfinedCode({ packages }: Metadata): void {
    const state = this.#context.sandbox.confinement;
    const active = packages.filter(({ targets }) =>
      targets.some(({ kind }) => /custom-build|proc-macro/.test(kind.join())),
    );
    if (state.confined || !active.length) return;
    throw new MissingToolchain(
      `building ${active.map(({ name }) => name).join(", ")} would run a build script or a macro unconfined, since ${state.reason}`,
      "Run `runpress record` on a machine with bubblewrap, and commit the record.",
    );
  }

  async #build(scratch: string, host: string): Promise<Artifact[]> {
    const { sandbox } = this.#context;
    const target = path.join(scratch, "target");
    fs.mkdirSync(target);
    const workspace = sandbox.workspace();
    try {
      const child = sandbox.start({
        command: this.#cargo.command,
        args: [
          ...["build", "--frozen", "--quiet", "--message-format=json-render-diagnostics", "--target", host],
          ...[
            "--manifest-path",
            path.join(scratch, "Cargo.toml"),
            "--config",
            path.join(scratch, ".cargo/config.toml"),
          ],
        ],
        workspace,
        access: { ...NO_ACCESS, sealed: true },
        readable: [scratch, ...this.#cargo.readable, ...this.#rustc.readable],
        writable: [target],
        env: {
          RUSTC: this.#rustc.command,
          CARGO_ENCODED_RUSTFLAGS: `--remap-path-prefix=${scratch}=/packages`,
          CARGO_INCREMENTAL: "0",
          CARGO_PROFILE_DEV_DEBUG: "false",
        },
      });
      const { exitCode, stdout, stderr, stopped } = await child.reply(LIMITS);
      if (exitCode)
        throw new PackageError(
          `cargo cannot build the crates: ${stopped ? `it reached its ${stopped} limit` : brief(stderr.slice(Math.max(0, stderr.search(/^error/m))))}`,
          "Crates are built confined, with no network. Try another version, or other features.",
        );
      const messages = stdout
        .split("\n")
        .flatMap((line): Artifact[] => (line.startsWith("{") ? [JSON.parse(line)] : []));
      return messages.filter(({ reason }) => reason === "compiler-artifact");
    } finally {
      await workspace.remove();
    }
  }
}

const format = ({ name, extras, range }: Request): string =>
  `${name}${extras ? `[${extras.join(",")}]` : ""}${range && `@${range}`}`;

export const crate: Ecosystem = {
  parse(text) {
    const [, name, before = "", range = "", after = ""] = REQUEST.exec(text) ?? [];
    if (!name) throw notFromRegistry(text, "crate:serde[derive]@1");
    const extras = `${before},${after}`.match(/[^\s,]+/g)?.sort();
    return { name, range, ...(extras && { extras }) };
  },
  format,
  // To cargo, a bare version is the least of those that are compatible with it.
  satisfies: (version, range) =>
    satisfies(version, range.replace(/(?<=^|,) *(?=\d[^,*]*(?:,|$))/g, " ^").replaceAll(",", " ")),
  exactly: (version) => `=${version}`,
  locked: z.object({
    name: z.string().regex(new RegExp(`^${NAME}$`)),
    version: z.string().regex(/^\d[\w.+-]*$/),
    digests: z.array(z.string().regex(/^sha256:[\da-f]{64}$/)).length(1),
    details: z
      .object({ dependencies: z.array(z.string().regex(new RegExp(`^${NAME}(?: \\d[\\w.+-]*)?$`))) })
      .optional(),
  }),
  manifest(requests, { files: [program], command = "" }) {
    if (!program?.name.endsWith(".rs")) return undefined;
    const edition = /--edition.(\d+)/.exec(command)?.[1] ?? "2021";
    const manifest = {
      package: { name: "example", version: "0.0.0", edition },
      bin: [{ name: "example", path: program.name }],
    };
    const action = command.includes(" --test") ? "test" : "run";
    return {
      name: "Cargo.toml",
      text: stringify({ ...manifest, dependencies: dependenciesOf(requests) }),
      run: command.replace(/^rustc .*? && (.*?)\.\/\S+/, `$1cargo ${action} -q --`),
    };
  },
  addCommand: (requests) =>
    `cargo add ${words(requests.map(({ name, range }) => format({ name, range })))}${requests.flatMap(({ name, extras = [] }) => extras.map((each) => ` -F ${name}/${each}`)).join("")}`,
  async open(context) {
    const cargo = await findOnce(context, ({ root }) => findProgram("cargo", root, HOW_TO_INSTALL), "cargo");
    return new CargoInstaller(context, cargo, await findOnce(context, findRust));
  },
};
