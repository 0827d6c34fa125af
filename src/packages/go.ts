// Go modules, from the user's module proxy. A set is a proxy of its own on disk, with a go.mod and a go.sum.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { z } from "zod";
import { MissingToolchain } from "../errors.ts";
import { findOnce } from "../languages/common/interpreter.ts";
import { findGo } from "../languages/go/toolchain.ts";
import { removeFolder } from "../process/janitor.ts";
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

/** `example.org/kettle/v2` */
const PATH = String.raw`[a-z\d][a-z\d-]*(?:\.[a-z\d-]+)+(?:/[\w~-]+(?:\.[\w~-]+)*)*`;
/** `v1`, `v1.6.0` or a pseudo-version, but no branch and no commit. */
const VERSION = String.raw`v\d+(?:\.\d+(?:\.\d+[\w.+-]*)?)?`;
/** The `path` of a module of which only that file is needed, to work out versions. */
const MANIFEST = "go.mod";

const format = ({ name, range }: Request): string => `${name}@${range || "latest"}`;

function writeModule(folder: string, packages: readonly Locked[]): void {
  const required = packages
    .filter((each) => !each.path)
    .map(({ name, version }) => `require ${name} ${version}\n`);
  const sums = packages.flatMap(({ name, version, digests }) =>
    digests.map((digest) => `${name} ${version}${digest.startsWith(MANIFEST) ? "/" : " "}${digest}\n`),
  );
  fs.appendFileSync(path.join(folder, "go.mod"), required.join(""));
  fs.writeFileSync(path.join(folder, "go.sum"), sums.join(""));
}

function readModule(folder: string, required: readonly { Path: string; Version: string }[]): Locked[] {
  const lines = fs.readFileSync(path.join(folder, "go.sum"), "utf8").trim().split("\n");
  const sums = lines.map((line) => /^(\S+) ([^\s/]+)[ /](.*)$/.exec(line) ?? []);
  return [...Map.groupBy(sums, ([, name, version]) => `${name} ${version}`).values()].flatMap((group) => {
    const [, name = "", version = ""] = group[0] ?? [];
    const digests = group.map(([, , , digest = ""]) => digest);
    if (required.some(({ Path, Version }) => Path === name && Version === version))
      return { name, version, digests };
    const manifest = digests.filter((digest) => digest.startsWith(MANIFEST));
    return manifest.length ? { name, version, digests: manifest, path: MANIFEST } : [];
  });
}

/** Starts a module in `folder`, and returns a way to run `go` there. */
async function goIn(command: string, folder: string, more: Record<string, string> = {}) {
  const fixed = {
    GOTOOLCHAIN: "local",
    GOWORK: "off",
    GOFLAGS: "-mod=mod -modcacherw",
    GO111MODULE: "on",
    GOVCS: "*:off",
  };
  // `direct` would fetch from whichever host the article names.
  const { stdout: proxies } = await runInstaller(command, ["env", "GOPROXY"], folder, fixed);
  const GOPROXY = proxies.trim().replace(/(?:^|[,|])direct\b.*/, "");
  if (!GOPROXY || GOPROXY === "off")
    throw new MissingToolchain(
      "Go modules come only from a module proxy, and GOPROXY names none",
      "Name one with `go env -w GOPROXY=<its address>`.",
    );
  const go = async (...args: string[]): Promise<string> => {
    const { ok, stdout, stderr } = await runInstaller(command, args, folder, { ...fixed, GOPROXY, ...more });
    if (ok) return stdout;
    const said = brief(stderr.replace(/^go: (?:downloading .*)?/gm, ""));
    if (/checksum mismatch/.test(stderr)) throw changedDigest(said.replace(/ SECURITY ERROR.*/, ""));
    if (/dial tcp|proxyconnect|tls:|[Tt]imeout|connection re|: EOF|: (?:5\d\d|40[137]|429) /.test(stderr))
      throw new Unreachable("go", said);
    throw new PackageError(
      `go cannot install the modules: ${said}`,
      "Check the paths and versions. `go list -m -versions <path>` lists those of a module.",
    );
  };
  await go("mod", "init", "example");
  return go;
}

function installerFor(command: string, identity: string): Installer {
  return {
    identity,
    async resolve(requests, keep, scratch) {
      const run = await goIn(command, scratch);
      const kept = (request: Request): Request => ({
        ...request,
        range: go.find?.(keep, request)?.version ?? request.range,
      });
      await run("get", ...requests.map(kept).map(format));
      // That fetched what the packages at those paths import. An example may use any below them too.
      await run("list", "-e", "-deps", ...requests.map(({ name }) => `${name}/...`));
      await run(
        "mod",
        "download",
        ...JSON.parse(await run("mod", "edit", "-json")).Require.map(({ Path }: { Path: string }) => Path),
      );
      return readModule(scratch, JSON.parse(await run("mod", "edit", "-json")).Require);
    },
    async install(_, packages, scratch) {
      const cache = path.join(scratch, "cache");
      const run = await goIn(command, scratch, { GOMODCACHE: cache });
      writeModule(scratch, packages);
      await run("mod", "download");
      await run("mod", "graph");
      fs.renameSync(path.join(cache, "cache/download"), path.join(scratch, "proxy"));
      removeFolder(cache);
    },
    describe(_, folder) {
      const GOPROXY = pathToFileURL(path.join(folder, "proxy")).href;
      // Each file was checked against the lock when it was installed.
      return { readable: [], bin: [], env: { GOPROXY, GOSUMDB: "off", GOFLAGS: "-mod=mod -modcacherw" } };
    },
  };
}

export const go: Ecosystem = {
  parse(text) {
    const [, name, range = ""] =
      new RegExp(`^(${PATH})(?:@(?:latest|(${VERSION})))?$`).exec(text.replace(/@(?=\d+\.)/, "@v")) ?? [];
    if (!name) throw notFromRegistry(text, "go:<module path>@v1.6.0");
    return { name, range };
  },
  format,
  satisfies: (version, range) =>
    !range || `${version}.`.replace("+", ".").startsWith(`${range.replace("+", ".")}.`),
  // A request may name a package inside a module.
  find: (packages, { name }) =>
    packages
      .filter((each) => !each.path && `${name}/`.startsWith(`${each.name}/`))
      .sort((a, b) => b.name.length - a.name.length)[0],
  exactly: (version) => version,
  locked: z
    .object({
      name: z.string().regex(new RegExp(`^${PATH}$`)),
      version: z.string().regex(new RegExp(`^${VERSION}$`)),
      digests: z.array(z.string().regex(/^(?:go\.mod )?h1:[\w+/=]+$/)),
      path: z.literal(MANIFEST).optional(),
    })
    .refine((each) => each.digests.length === (each.path ? 1 : 2), { path: ["digests"] }),
  manifest: (requests, { files: [program], command }) =>
    program?.name.endsWith(".go")
      ? {
          name: "go.mod",
          text: `module example\n\n${requests.map(({ name, range }) => `require ${name} ${range}\n`).join("")}`,
          command: "go mod tidy",
          run: command?.replace("go mod init example && ", ""),
        }
      : undefined,
  addCommand: (requests) => `go get ${words(requests.map(format))}`,
  async open(context) {
    const { command, version } = await findOnce(context, findGo);
    return installerFor(command, version);
  },
};
