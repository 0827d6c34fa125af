// Transcripts as `doctest` reads them, and as they are pasted from the interpreter.
import type { Attempt, TranscriptSyntax } from "../language.ts";

const HEADER = "Traceback (most recent call last):";
/** The header and the frames under it, which are indented or stand as dots. */
const TRACEBACK =
  /^[ +|]*(?:Exception Group )?Traceback \((?:most recent call last|innermost last)\):.*(?:\n(?!\w).*)*/gm;
/** The interpreter shows a syntax error without a header. */
const SYNTAX_FRAME = /^ *File ".*", line \d+(?:\n .*)*(?=\n\w)/gm;

function directives(code: string): Set<string> {
  const lists = [...code.matchAll(/#\s*doctest:\s*([^\n'"]*)$/gm)];
  return new Set(lists.flatMap(([, list = ""]) => list.split(/[\s,]+/)));
}

function normalize(answer: string): string {
  return answer
    .replace(/^<BLANKLINE> *$/gm, "")
    .replace(TRACEBACK, HEADER)
    .replace(SYNTAX_FRAME, HEADER)
    .replace(/(?<=^\w+Error: .*)\. Did you (?:mean|forget to import)\b.*\?$/gm, "")
    .replace(/ at 0x[\da-f]+(?=[>;,])/gi, " at 0x0");
}

/** Whether `actual` is `written` with any text, line ends included, in place of each `...`. */
function fitsEllipses(written: string, actual: string): boolean {
  const [first = "", ...middle] = written.split("...");
  const last = middle.pop();
  if (last === undefined || !actual.startsWith(first)) return written === actual;
  let from = first.length;
  for (const piece of middle) {
    const at = actual.indexOf(piece, from);
    if (at < 0) return false;
    from = at + piece.length;
  }
  return actual.slice(from).endsWith(last);
}

/** The type and message that end the last traceback in an answer. */
function exceptionIn(answer: string): string | undefined {
  const at = answer.lastIndexOf(`${HEADER}\n`);
  return at < 0 ? undefined : answer.slice(at + HEADER.length + 1);
}

const typeOf = (exception: string): string | undefined => /^(?:[\w<>]+\.)*(\w+)/.exec(exception)?.[1];

/** Doctest sees no standard error, and nothing that was printed before an exception. */
function accepts({ code, written, outcome, fits }: Attempt): boolean {
  const flags = directives(code);
  const tidy = (text: string): string =>
    flags.has("+NORMALIZE_WHITESPACE") ? text.trim().split(/\s+/).join(" ") : text.trimEnd();
  const same = (wanted: string, got: string): boolean =>
    fits(tidy(wanted), tidy(got)) || (flags.has("+ELLIPSIS") && fitsEllipses(tidy(wanted), tidy(got)));

  const wanted = normalize(written);
  const [fault] = outcome.faults ?? [];
  if (!fault) {
    const got = normalize(outcome.stdout ?? "");
    const asNumber = { True: "1", False: "0" }[got.trim()];
    return same(wanted, got) || (wanted.trim() === asNumber && !flags.has("+DONT_ACCEPT_TRUE_FOR_1"));
  }
  const got = exceptionIn(normalize(fault.shown ?? "")) ?? "";
  // Articles often leave out the traceback and show its last line alone.
  const exception = exceptionIn(wanted) ?? (typeOf(wanted) === typeOf(got) ? wanted : undefined);
  if (exception === undefined) return false;
  // A class from a docstring is named with the module that the doctest was written in.
  const bare = (text: string): string => text.replace(/^(?:\w+\.)+(?=\w+(?::|$))/, "");
  if (same(exception, got) || (bare(got) === got && same(bare(exception), got))) return true;
  return flags.has("+IGNORE_EXCEPTION_DETAIL") && typeOf(exception) === typeOf(got);
}

export const transcript: TranscriptSyntax = {
  impliedBy: ["pycon"],
  sample: ">>> ",
  prompt: /^>>>(?: |$)/,
  continuation: /^\.\.\.(?: |$)/,
  error: /^(?:Traceback \(| *File ".*", line \d)/m,
  normalize,
  skips: (code) => directives(code).has("+SKIP"),
  accepts,
};
