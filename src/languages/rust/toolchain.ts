import path from "node:path";
import { findProgram } from "../common/program.ts";
import type { Compiler, Job } from "../compiled/dialect.ts";
import { ask, cacheFor } from "../compiled/toolchain.ts";
import type { Context } from "../language.ts";

export const DEFAULT_EDITION = "2021";
const HINT = "Install Rust with rustup, or on Debian or Ubuntu: `apt-get install rustc`.";
const RUNTIME = path.join(import.meta.dirname, "runtime.rs");
const LIBRARY = "lib__runpress.rlib";

export async function findRust({ root, config }: Context): Promise<Compiler> {
  const program = await findProgram(config.rust.command ?? "rustc", root, HINT);
  const { command } = program;
  const [about, folders] = await Promise.all([
    ask(command, ["--version"], root, HINT),
    ask(command, ["--print", "sysroot", "--print", "target-libdir"], root, HINT),
  ]);
  const [sysroot = "", libraries = ""] = folders.split("\n");
  const cache = cacheFor("rust", about + sysroot, RUNTIME);

  const compile = ({ file, goal, hasTests, output, scope, snippet }: Job): string[] => [
    file,
    `--edition=${snippet.edition ?? scope.settings.rust?.edition ?? config.rust.edition ?? DEFAULT_EDITION}`,
    ...["--error-format=json", "-Awarnings", "-o", output],
    ...["--extern", `__runpress=${path.join(cache, LIBRARY)}`],
    ...(goal === "saved"
      ? ["--crate-type=lib", "--crate-name=saved"]
      : [hasTests ? "--test" : "--crate-type=bin"]),
    // Linking the standard library dynamically halves the time of a small compile.
    ...(goal === "build"
      ? ["-Cprefer-dynamic", `-Clink-arg=-Wl,-rpath,${libraries}`, "-Ccodegen-units=1"]
      : ["--emit=metadata"]),
    ...(scope.packages?.crate?.flags ?? []),
    ...(config.rust.flags ?? []),
  ];
  return {
    command,
    version: `Rust ${/\d\S+/.exec(about)?.[0]}`,
    fingerprint: about,
    readable: [...program.readable, sysroot],
    usesProject: program.usesProject() || Boolean(config.rust.flags),
    cache,
    warmUp: (target) => ({
      args: [
        RUNTIME,
        "--edition=2021",
        "--crate-type=rlib",
        "--crate-name=__runpress",
        "-O",
        "-o",
        path.join(target, LIBRARY),
      ],
    }),
    compile: (job) => ({ args: compile(job) }),
    notes: config.rust.edition ? [`edition ${config.rust.edition}`] : [],
    env: {},
    testArgs: ["--test-threads=1"],
  };
}
