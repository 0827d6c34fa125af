// The parts of an outcome that refer to lines of the article, which a language does not know.
import path from "node:path";
import type { Problem } from "../../article/article.ts";
import { dropStart, linesOf, sourceOf } from "../../article/source.ts";
import type { Outcome, ReportLine } from "../../languages/language.ts";
import { compareOutput } from "../claims/mismatch.ts";
import type { Part, Plan } from "../plan.ts";
import { placeOf } from "./faults.ts";

/** A compiler's diagnostic, with the article's name and line numbers. */
export function reportText(plan: Plan, part: Part, report: readonly ReportLine[]): string {
  const lines = report.map((line) => {
    const place = placeOf(plan, part, line.at);
    const position = place && `${path.posix.basename(place.file)}:${place.line}:${place.column}`;
    return { ...line, before: line.before + ((line.margin ? place?.line : position) ?? "") };
  });
  const width = Math.max(0, ...lines.map(({ margin, before }) => (margin ? before.length : 0)));
  const aligned = lines.map(({ margin, before, after = "" }) =>
    // rustc indents its arrows and notes by the width of the margin.
    margin
      ? before.padStart(width) + after
      : before.replace(/^ +(?=-->|:::|= )/, (space) =>
          " ".repeat(width + Number(before[space.length] === "=")),
        ) + after,
  );
  return `${aligned.join("\n")}\n`;
}

/** Compares the output that comments pin, as in a Go `Example`. There is an entry for each, empty if it holds. */
export function judgeCommentPins({ source }: Part, { pins = [] }: Outcome): (Problem | undefined)[] {
  return pins.map(({ line, column, endLine, unordered, printed = "" }) => {
    const rows = linesOf(source)
      .slice(line - 1, endLine)
      .map((row, index) =>
        index
          ? dropStart(row, /^\s*\/\/ ?/.exec(row.text)?.[0].length ?? 0)
          : dropStart(row, column - 1 + Number(row.text[column - 1] === " ")),
      );
    const problem = compareOutput(sourceOf(source.file, rows), printed.trim(), {
      subject: "output",
      unordered,
    });
    return problem && { ...problem, updatable: false, hint: "Mend the example, or change the comment." };
  });
}
