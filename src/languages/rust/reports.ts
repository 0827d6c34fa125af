// Reads what rustc, a panic and the test harness print.
import type { Crash, Diagnostic, Dialect, Place } from "../compiled/dialect.ts";

interface RustSpan {
  file_name: string;
  line_start: number;
  is_primary: boolean;
  text: { text: string; highlight_start: number; highlight_end: number }[];
  expansion: { span: RustSpan } | null;
}

interface RustDiagnostic {
  level: string;
  message: string;
  code: { code: string } | null;
  spans: RustSpan[];
  rendered: string;
}

/** A span inside a macro is followed by the call that expanded it. */
function placesOf({ file_name: file, line_start: line, text, expansion }: RustSpan): Place[] {
  const { text: source = "", highlight_start: from = 1, highlight_end: to = 1 } = text[0] ?? {};
  const characters = [...source];
  const column = Buffer.byteLength(characters.slice(0, from - 1).join("")) + 1;
  const length = characters.slice(from - 1, to - 1).join("").length;
  return [
    { file, line, column, length: length || undefined },
    ...(expansion ? placesOf(expansion.span) : []),
  ];
}

export function diagnostics(printed: string): Diagnostic[] {
  return printed
    .split("\n")
    .filter((line) => line.startsWith('{"') && line.endsWith("}"))
    .map((line) => JSON.parse(line) as RustDiagnostic)
    .filter(({ level, message }) => level?.startsWith("error") && !message.startsWith("aborting due to"))
    .map(({ message, code, spans, rendered }) => {
      const main = spans.find(({ is_primary }) => is_primary) as (RustSpan & { label?: string }) | undefined;
      // "mismatched types" says little without "expected `u8`, found `&str`".
      const detail = code?.code === "E0308" && main?.label ? `: ${main.label}` : "";
      const unlinked = /undefined (?:symbol:|reference to) .*/.exec(rendered)?.[0];
      return {
        name: code?.code,
        message: unlinked ?? message + detail,
        places: spans.toSorted((a, b) => Number(b.is_primary) - Number(a.is_primary)).flatMap(placesOf),
        text: unlinked ? `error: ${unlinked}` : rendered,
        isProvisional: /^E028[234]$/.test(code?.code ?? ""),
      };
    });
}

/** `thread 'main' (2) panicked at example.rs:4:6:`, then the message. The runtime reports a failed `?` likewise. */
const PANIC = /\n?^(?:thread '.*' (?:\(\d+\) )?panicked|(Error) returned) at (.+):(\d+):(\d+):\n/gm;
const BACKTRACE_NOTE = /^note: run with `RUST_BACKTRACE=1`.*\n/m;
const ABORT =
  /\n?^(?:thread '.*' (?:\(\d+\) )?has overflowed its stack|memory allocation of \d+ bytes failed)$/m;

export function crash(printed: string, exitCode?: number): Crash | undefined {
  const end = printed.length;
  const aborted = ABORT.exec(printed);
  if (aborted) {
    const message = aborted[0].includes("stack") ? "stack overflow" : aborted[0].trim();
    return { names: ["panic"], message, places: [], start: aborted.index, end };
  }
  const returned = exitCode === 1 ? [...printed.matchAll(/^Error: /gm)].at(-1) : undefined;
  if (returned) {
    const message = printed.slice(returned.index + returned[0].length).trim();
    return { names: ["Error"], message, places: [], start: returned.index, end, isExit: true };
  }
  const panic = [...printed.matchAll(PANIC)].at(-1);
  // A thread's panic does not end the program, so the exit code may be the program's own.
  if (!panic || ![undefined, 101, 134].includes(exitCode)) return undefined;
  const [head, name = "panic", file = "", line, column] = panic;
  const message =
    printed
      .slice(panic.index + head.length)
      .split(BACKTRACE_NOTE)[0]
      ?.trim() ?? "";
  return {
    names: [name],
    message,
    places: [{ file, line: Number(line), column: Number(column) }],
    start: panic.index,
    end,
  };
}

export const tests: Dialect["tests"] = (printed) => {
  const stdout = printed.replace(/; finished in [\d.]+s$/m, "").replace(/^\n+|\n(?=\n$)/g, "");
  const [, name, report = ""] = /^---- (\S+) stdout ----\n(.*?)\n+(?:^---- |^failures:)/ms.exec(stdout) ?? [];
  if (!name) return { stdout };
  const { message = report.trim(), places = [] } = crash(`${report}\n`) ?? {};
  return { stdout, failure: { names: [], message: `test ${name} failed: ${message}`, places } };
};
