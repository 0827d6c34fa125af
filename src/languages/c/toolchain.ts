import fs from "node:fs";
import path from "node:path";
import { findExecutable } from "../../process/executables.ts";
import { findProgram } from "../common/program.ts";
import { shellWord } from "../common/script.ts";
import type { Compiler, Job } from "../compiled/dialect.ts";
import { ask, cacheFor } from "../compiled/toolchain.ts";
import type { Context } from "../language.ts";

/** C or C++. */
export interface Member {
  id: "c" | "cpp";
  label: string;
  /** The first that is installed is used. */
  commands: string[];
  standard: string;
  /** Matches the saved files that are linked with an example. */
  sources: RegExp;
}

const HINT = "Install GCC or Clang. On Debian or Ubuntu: `apt-get install g++`.";
const RUNTIME = path.join(import.meta.dirname, "runtime.c");
const HEADERS = [import.meta.dirname, path.join(import.meta.dirname, "../cpp")];
const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-fno-omit-frame-pointer"];
/** The runtime knows this exit code too. */
const SANITIZER_OPTIONS = "exitcode=86:print_stacktrace=1:color=never";
// A function that nothing calls may use one that is only declared. An older AddressSanitizer fails at random in a
// position-independent program where the kernel randomises many bits (google/sanitizers#1716).
const LINK =
  process.platform === "darwin"
    ? ["-Wl,-dead_strip"]
    : ["-ffunction-sections", "-Wl,--gc-sections", "-no-pie"];

export function companionsOf(saved: ReadonlyMap<string, string>, { sources }: Member): string[] {
  return [...saved]
    .filter(([name, text]) => sources.test(name) && !/\bmain\s*\(/.test(text))
    .map(([name]) => name);
}

async function hasSanitizers(
  query: (...args: string[]) => Promise<string>,
  isClang: boolean,
): Promise<boolean> {
  if (!isClang) return path.isAbsolute(await query("-print-file-name=libasan.so"));
  const folder = path.join((await query("-print-resource-dir")).trim(), "lib");
  return (
    fs.existsSync(folder) && fs.readdirSync(folder, { recursive: true }).some((name) => name.includes("asan"))
  );
}

export async function findCompiler({ root, config }: Context, member: Member): Promise<Compiler> {
  const { id, commands } = member;
  const { command: chosen, std, flags = [] } = config[id];
  const program = await findProgram(
    chosen ?? commands.find((name) => findExecutable(name)) ?? (commands[0] as string),
    root,
    HINT,
  );
  const { command } = program;
  const query = (...args: string[]): Promise<string> => ask(command, args, root, HINT, { LC_ALL: "C" });
  const about = await query("--version");
  const isClang = about.includes("clang");
  const number = (isClang ? /version (\d[\d.]*)/ : /\) (\d[\d.]*)/).exec(about)?.[1];
  const sanitizes = await hasSanitizers(query, isClang);
  const cache = cacheFor(id, about + command, RUNTIME);

  const compile = ({ file, saved, goal, output, scope }: Job): string[] => {
    const standard = scope.settings[id]?.std ?? std ?? member.standard;
    const local = (name: string): string => `./${name}`;
    return [
      `-std=${standard}`,
      ...["-iquote", ".", "-iquote", scope.folder, ...HEADERS.flatMap((folder) => ["-isystem", folder])],
      ...(isClang ? ["-ferror-limit=20"] : ["-fmax-errors=20", "-ftabstop=1"]),
      // C99 removed these, and older compilers only warn of them.
      ...(id === "c" && !/(?:89|90)$/.test(standard)
        ? ["-Werror=implicit-function-declaration", "-Werror=implicit-int"]
        : []),
      ...(goal === "build"
        ? ["-g1", "-D_GLIBCXX_ASSERTIONS", ...(sanitizes ? SANITIZERS : []), ...LINK, "-o", output]
        : ["-fsyntax-only"]),
      ...["-x", id === "c" ? "c" : "c++", local(file), "-x", "none"],
      ...(goal === "build"
        ? [...companionsOf(saved, member).map(local), path.join(cache, "runtime.o"), "-lm", "-pthread"]
        : []),
      ...flags,
    ];
  };
  return {
    command,
    version: `${isClang ? "Clang" : "GCC"} ${number}`,
    fingerprint: `${about} ${sanitizes}`,
    readable: program.readable,
    usesProject: program.usesProject() || flags.length > 0,
    cache,
    warmUp: (target) => ({
      args: ["-x", "c", "-c", "-O1", "-fPIC", RUNTIME, "-o", path.join(target, "runtime.o")],
    }),
    compile: (job) => ({ args: compile(job), env: { LC_ALL: "C" } }),
    notes: [
      ...(std ? [`std ${std}`] : []),
      ...(flags.length ? [`flags ${flags.map(shellWord).join(" ")}`] : []),
    ],
    env: {
      ASAN_OPTIONS: `${SANITIZER_OPTIONS}:detect_leaks=0:handle_abort=1:handle_sigill=1:detect_stack_use_after_return=1:allocator_may_return_null=1`,
      UBSAN_OPTIONS: SANITIZER_OPTIONS,
    },
  };
}
