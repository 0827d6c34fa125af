// Transcripts of the sqlite3 shell, whose wording of errors has changed over the years.
import type { Attempt, TranscriptSyntax } from "../language.ts";
import { isIncomplete } from "./statements.ts";

const ERROR =
  /^(?:Parse error|Runtime error|Error)(?::? near line \d+)?: (?:in prepare, |stepping, )?(.*?)(?: \(\d+\))?$/gm;
/** The copy of the statement under an error, and the arrow under that. */
const POINTER = /\n {2}.*\n *(?:\^--- error here|error here ---\^)/g;
const RULE = /^[-+|─-╿ ]*[-─═][-+|─-╿ ]*(?:\n|$)/gm;

function normalize(answer: string): string {
  return answer.replace(POINTER, "").replace(ERROR, "Error: $1");
}

function withoutFrame(table: string): string {
  return table
    .replace(RULE, "")
    .replace(/[|│ ]+/g, " ")
    .replace(/^ | $/gm, "");
}

/** Frames and column widths depend on the shell's version and on its user's `.sqliterc`. */
function accepts({ written, outcome, fits }: Attempt): boolean {
  if (outcome.faults?.length || typeof outcome.notes !== "string" || written.search(RULE) < 0) return false;
  return fits(withoutFrame(written), withoutFrame(outcome.notes));
}

export const transcript: TranscriptSyntax = {
  sample: "sqlite> ",
  prompt: /^sqlite>(?: |$)/,
  continuation: /^[ (x\d'"/*]*\.\.\.>(?: |$)/,
  incomplete: isIncomplete,
  error: /^(?:Parse error|Runtime error|Error)\b/m,
  normalize,
  accepts,
};
