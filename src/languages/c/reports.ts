// Reads what GCC, Clang, their linkers and their sanitizers print.
import type { Crash, Diagnostic, Place } from "../compiled/dialect.ts";

/** `./example.c:4:9: error: 'n' undeclared` */
const MESSAGE =
  /^(?:(\S+?):(\d+):(?:(\d+):)?|\S+:) +(?:(fatal error|error|warning|note|sorry, unimplemented): )?(.*)/;
/** `/usr/bin/ld: ./example.c:5: undefined reference to `f'` */
const UNLINKED =
  /(?:(\S+):(\d+):(?:\(\S+\):)? )?(undefined (?:reference to|symbol:) [^\n]+|multiple definition of [^;\n]+)/g;
/** Lines that lead up to the next message. */
const CONTEXT =
  /^In file included|^ +from |: (?:In|At) (?:instantiation|substitution|function|member|lambda|con|de|static|global|top)|: {3}(?:recursively )?(?:required|in) /;

const placeOf = (file?: string, line?: string, column?: string): Place[] =>
  file && line ? [{ file, line: Number(line), column: Number(column) || undefined }] : [];

export function diagnostics(printed: string): Diagnostic[] {
  const unlinked = [...printed.matchAll(UNLINKED)].map(([, file, line, message = ""]) => {
    const text = `${file ? `${file}:${line}: ` : ""}error: ${message}`;
    return { message, places: placeOf(file, line), text };
  });
  if (unlinked.length) return [...new Map(unlinked.map((each) => [each.message, each])).values()];

  const errors: Diagnostic[] = [];
  let context: Pick<Diagnostic, "places" | "text"> = { places: [], text: "" };
  let current = context;
  for (const line of printed.split("\n")) {
    const [, file, number, column, level, message = ""] = MESSAGE.exec(line) ?? [];
    if (
      /: (?:In (?:function|lambda).*(?:runpress_unit|main)|At (?:top|global))|^compilation terminated|generated\.$|treated as errors$/.test(
        line,
      )
    )
      continue;
    if (!level && CONTEXT.test(line)) current = context;
    else if (level && level !== "note") {
      const mend = /declared void|void value not ignored|incomplete type 'void'/.test(message)
        ? "void"
        : undefined;
      const error = {
        message: message.replace(/ \[-[Wf].*\]$/, ""),
        mend,
        text: context.text,
        places: [...placeOf(file, number, column), ...context.places],
      };
      if (level !== "warning") errors.push(error);
      current = error;
      context = { places: [], text: "" };
      current.text += `${line}\n`;
      continue;
    }
    current.places.push(...placeOf(file, number, column));
    current.text += `${line}\n`;
  }
  return errors;
}

/** Each kind of report, with its type and its message. The first that matches wins. */
const REPORTS: [RegExp, (...groups: string[]) => [names: string[], message: string]][] = [
  [
    /terminate called after throwing an instance of '(.*)'\n(?: {2}what\(\): {2}(.*))?/,
    (name, what = "") => [[name], what],
  ],
  [/libc\+\+abi: terminating .* of type (.*?)(?:: (.*))?$/m, (name, what = "") => [[name], what]],
  [/(terminate called .*|pure virtual method called)/, (message) => [["std::terminate"], message]],
  [/^.*: (Assertion [`'].*' failed)/m, (message) => [["assertion", "SIGABRT"], message]],
  [/^\S+:\d+:\d+: runtime error: (.*)/m, (message) => [["UndefinedBehaviorSanitizer"], message]],
  [/ERROR: AddressSanitizer: SEGV/, () => [["SIGSEGV", "AddressSanitizer"], "segmentation fault"]],
  [
    /ERROR: AddressSanitizer: (ABRT|FPE|ILL|BUS)/,
    (signal) => [[`SIG${signal}`], signal === "ABRT" ? "aborted" : "the program crashed"],
  ],
  [
    /ERROR: AddressSanitizer: (.*?)(?: on (?:address )?0x.*|: .*|$)\n(?:((?:READ|WRITE) of size \d+))?(?:[\s\S]*? is located (\d+ bytes .* region))?/m,
    (kind, access, where) => [["AddressSanitizer"], [kind, access, where].filter(Boolean).join(", ")],
  ],
  [
    /^runpress: signal (\d+)/m,
    (number) => [[number === "11" ? "SIGSEGV" : "SIGABRT"], "the program crashed"],
  ],
];
const OPENING = /AddressSanitizer:DEADLYSIGNAL|={65}\n==\d+==/;
/** `#0 0x4011d6 in main /work/example.c:6` */
const FRAME = /^ +#\d+ .* (\S+?):(\d+)(?::(\d+))?$/gm;

export function crash(printed: string): Crash | undefined {
  for (const [pattern, read] of REPORTS) {
    const match = pattern.exec(printed);
    if (!match) continue;
    const [names, message] = read(...match.slice(1));
    const start = Math.min(match.index, OPENING.exec(printed)?.index ?? Infinity);
    const report = printed.slice(start);
    const stated = /(\S+?):(\d+):(?:(\d+):)? /.exec(match[0]) ?? [];
    const frames = [...(report.split(/\n\n/)[0] ?? "").matchAll(FRAME)];
    const places = [stated, ...frames].flatMap(([, file, line, column]) => placeOf(file, line, column));
    return { names, message: message.replace(/0x[\da-f]{6,}/g, "0x…"), places, start, end: printed.length };
  }
  return undefined;
}
