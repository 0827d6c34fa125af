import fs from "node:fs";
import path from "node:path";
import { findProgram } from "../common/program.ts";
import type { Command, Compiler, Job } from "../compiled/dialect.ts";
import { ask, cacheFor } from "../compiled/toolchain.ts";
import type { Context, PackageSet } from "../language.ts";

const HINT = "Install Go from its tarball, or on Debian or Ubuntu: `apt-get install golang-go`.";
const RUNTIME = path.join(import.meta.dirname, "runtime.go");
/** It is a module of its own, so it has this path whatever the article calls its module. */
export const RUNTIME_PACKAGE = "runpress.invalid/runtime";
/** Without the paths of a build's folder, what one scope has compiled serves the others. */
const BUILD = ["-trimpath", "-buildvcs=false"];

/** The saved files that belong to the same package as an example. */
export function companionsOf(saved: ReadonlyMap<string, string>): string[] {
  const isCompanion = ([name, text]: [string, string]): boolean =>
    /^[^/]+(?<!_test)\.go$/.test(name) && /^package main\b/m.test(text) && !/^func main\(/m.test(text);
  return [...saved].filter(isCompanion).map(([name]) => name);
}

/** Makes `folder` a module that can import the runtime and the set. A `go.mod` that is there already is added to. */
function prepareModule(folder: string, release: string, set?: PackageSet): void {
  const [manifest, runtime] = [path.join(folder, "go.mod"), path.join(folder, ".runpress")];
  const own = fs.existsSync(manifest)
    ? fs.readFileSync(manifest, "utf8")
    : `module example\n\ngo ${release}\n`;
  if (own.includes(RUNTIME_PACKAGE)) return;
  const required = (set?.packages ?? []).map(({ name, version }) => `require ${name} ${version}\n`);
  if (set) fs.appendFileSync(path.join(folder, "go.sum"), fs.readFileSync(path.join(set.folder, "go.sum")));
  fs.writeFileSync(
    manifest,
    `${own}\n${required.join("")}require ${RUNTIME_PACKAGE} v0.0.0\nreplace ${RUNTIME_PACKAGE} => ./.runpress\n`,
  );
  fs.mkdirSync(runtime, { recursive: true });
  fs.writeFileSync(path.join(runtime, "go.mod"), `module ${RUNTIME_PACKAGE}\n\ngo 1.18\n`);
  fs.copyFileSync(RUNTIME, path.join(runtime, "runtime.go"));
}

function argumentsOf({ file, saved, goal, hasTests, output }: Job): string[] {
  const files = [file, ...companionsOf(saved)].map((name) => `./${name}`);
  if (goal === "saved") {
    const others = [...saved.keys()].filter(
      (name) => path.dirname(name) === path.dirname(file) && /(?<!_test)\.go$/.test(name),
    );
    const all = [...new Set([file, ...others])].map((name) => `./${name}`);
    return ["list", "-export", ...BUILD, ...(file.endsWith("_test.go") ? ["-test"] : []), ...all];
  }
  if (hasTests) return ["test", "-c", "-vet=off", ...BUILD, "-ldflags=-s -w", "-o", output, ...files];
  // Listing a package with its export data compiles it, and links nothing.
  return goal === "check"
    ? ["list", "-export", ...BUILD, ...files]
    : ["build", ...BUILD, "-ldflags=-s -w", "-o", output, ...files];
}

export async function findGo({ root, config }: Context): Promise<Compiler> {
  const program = await findProgram(config.go.command ?? "go", root, HINT);
  const about = await ask(program.command, ["env", "GOROOT", "GOVERSION", "GOARCH"], root, HINT, {
    GOTOOLCHAIN: "local",
  });
  const [home = "", version = ""] = about.split("\n");
  const release = /\d+\.\d+/.exec(version)?.[0] ?? "1.18";
  const cache = cacheFor("go", about, RUNTIME);
  // Only the compiler gets the build cache. With cgo off, it runs none of an example's code.
  const withCache = (folder: string, args: string[]): Command => ({
    args,
    writable: [folder],
    env: {
      GOCACHE: folder,
      GOROOT: home,
      CGO_ENABLED: "0",
      GOTOOLCHAIN: "local",
      GOPROXY: "off",
      GOENV: "off",
      GOWORK: "off",
    },
  });
  return {
    command: program.command,
    version: `Go ${version.replace(/^go/, "").split(" ")[0]}`,
    fingerprint: about,
    readable: [...program.readable, home],
    usesProject: program.usesProject(),
    cache,
    warmUp(target, folder) {
      prepareModule(folder, release);
      return withCache(target, ["build", ...BUILD, RUNTIME_PACKAGE]);
    },
    compile(job) {
      prepareModule(job.folder, release, job.scope.packages?.go);
      return withCache(cache, argumentsOf(job));
    },
    env: {},
    // The examples have run by then, since their output is compared as a pin is.
    testArgs: ["-test.v", "-test.run=^(Test|Fuzz)"],
  };
}
