// Reads what the Go compiler, a panic and `go test` print.
import type { Crash, Diagnostic, Dialect, Place } from "../compiled/dialect.ts";

/** `./example.go:4:2: declared and not used: x` */
const POSITION = /^\s*(\S+\.go):(\d+)(?::(\d+))?: (.*)/gm;

function mendOf(message: string): string | undefined {
  const [, path] = /^"(.+)" imported (?:as \w+ )?and not used/.exec(message) ?? [];
  if (path) return `unused ${path}`;
  if (/\(no value\) used as value/.test(message)) return "void";
  return /\) is not used$/.test(message) ? "discard" : undefined;
}

export function diagnostics(printed: string): Diagnostic[] {
  // An error's further lines are indented.
  const entries = printed.split(/\n(?=\S)/).filter((entry) => !/^(?:#|go: |$)|too many errors/.test(entry));
  return entries.map((text) => {
    const found = [...text.matchAll(POSITION)];
    const places = found.map(([, file = "", line, column]) => ({
      file,
      line: Number(line),
      column: Number(column) || undefined,
    }));
    const details = text
      .trimEnd()
      .split("\n")
      .slice(1)
      .filter((line) => !/\.go:\d|go get /.test(line));
    const message = [found[0]?.[4] ?? text.split("\n")[0], ...details]
      .join(" ")
      .replace(/\s+/g, " ")
      .replace(/; to add it:$| \(\/\S+\)$/, "");
    return { message, places, text, mend: mendOf(message) };
  });
}

/** The report is the last one that a goroutine's frames follow. */
const REPORT = /^(?:runtime: goroutine stack exceeds.*\n.*\n)?(panic|fatal error): /gm;
/** A frame's second line: `\texample/example.go:8 +0x65` */
const FRAME = /^\t(\S+\.go):(\d+)/gm;

export function crash(printed: string): Crash | undefined {
  const head = [...printed.matchAll(REPORT)].at(-1);
  const rest = head ? printed.slice(head.index + head[0].length) : "";
  const end = rest.search(/\n(?:\[signal .*\n)?\n(?:goroutine \d+ |runtime stack:)/);
  if (!head || end < 0) return undefined;
  const message = rest
    .slice(0, end)
    .replace(/ \[recovered(?:, repanicked)?\]/g, "")
    .replaceAll("\n\t", "\n");
  const places: Place[] = [...rest.matchAll(FRAME)].map(([, file = "", line]) => ({
    file,
    line: Number(line),
  }));
  const names = [
    head[1] as string,
    ...(message.startsWith("runtime error") ? ["runtime error", "runtime.Error"] : []),
  ];
  return { names, message, places, start: head.index, end: printed.length };
}

export const tests: Dialect["tests"] = (printed, errors) => {
  const stdout = printed
    .replace(/^(\s*--- \w+: .*) \([\d.]+s\)$/gm, "$1")
    .replace(/^PASS\n$/m, (last) => (printed.includes("=== RUN") ? last : ""));
  const name = [...stdout.matchAll(/^\s*--- FAIL: (\S+)/gm)].at(-1)?.[1];
  if (!name) return { stdout, stderr: errors.replace("testing: warning: no tests to run\n", "") };
  const [, file = "", line, , said] =
    new RegExp(POSITION).exec(stdout.slice(stdout.indexOf(`=== RUN   ${name}\n`))) ?? [];
  const places = line ? [{ file, line: Number(line) }] : [];
  return { stdout, failure: { names: [], message: `${name} failed${said ? `: ${said}` : ""}`, places } };
};
