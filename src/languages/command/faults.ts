// Finds positions in what a compiler or a crashing program printed.
import { stripVTControlCharacters } from "node:util";
import type { Reply } from "../../process/exchange.ts";
import { escapeRegExp } from "../../process/scrub.ts";
import type { Fault, Location } from "../language.ts";

/** The files that the author wrote, and how to point into each. */
export type Files = ReadonlyMap<string, { snippet: number } | { file: string }>;

interface Finding {
  at: Location;
  /** The line that names the position, without it. */
  rest: string;
  index: number;
}

const MOST_LINES = 12;
const REMARK = /^(?:warning|note|help|info)\b/i;

/** Reads `a.go:3:7`, `a.lua:3`, `a.cs(3,7)` and `a.pl line 3`. */
function findings(lines: readonly string[], files: Files): Finding[] {
  const names = [...files.keys()].map(escapeRegExp).join("|");
  const position = new RegExp(
    `(?<![\\w.-])(${names})(?::|\\(|"?,? (?:on )?line )(\\d+)(?:[:,](\\d+))?\\)?:?`,
  );
  return lines.flatMap((text, index) => {
    const match = position.exec(text);
    const origin = files.get(match?.[1] ?? "");
    if (!match || !origin) return [];
    const leads = !/\s\S*\w\S*\s|^\S*\w\S*\s/.test(text.slice(0, match.index));
    const rest = leads ? text.slice(match.index + match[0].length).trim() : text.trim();
    return { at: { ...origin, line: Number(match[2]), column: Number(match[3] ?? 1) }, rest, index };
  });
}

function linesOf(text: string): string[] {
  return stripVTControlCharacters(text).trim().split("\n");
}

export function compileFaults({ stdout, stderr, exitCode }: Reply, files: Files): Fault[] {
  const lines = linesOf(`${stderr}\n${stdout}`);
  // Where the position has a line to itself, as in Rust, the message is the line above.
  const faults = findings(lines, files)
    .map(
      ({ at, rest, index }): Fault => ({
        phase: "compile",
        message: rest || (lines[index - 1] ?? "").trim(),
        at,
      }),
    )
    .filter(({ message }) => message && !REMARK.test(message));
  const message = lines.slice(0, MOST_LINES).join("\n") || `the check ended with exit code ${exitCode}`;
  return faults.length ? faults : [{ phase: "compile", message }];
}

/** The first position in a stack trace is taken to be the innermost. */
export function runtimeFault({ stderr, exitCode }: Reply, files: Files): Fault {
  const lines = linesOf(stderr);
  const paragraph = lines.join("\n").split("\n\n")[0]?.split("\n").slice(0, MOST_LINES).join("\n");
  return {
    phase: "runtime",
    message: paragraph || `the example ended with exit code ${exitCode}`,
    at: findings(lines, files)[0]?.at,
  };
}
