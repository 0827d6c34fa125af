// A comment that may state a result, with all that is known of its statement.
import type { Problem } from "../../article/article.ts";
import { placeIn } from "../../article/source.ts";
import type { Language, Observation, ValueSyntax } from "../../languages/language.ts";
import type { KeptOutcome } from "../evidence.ts";
import type { Part } from "../plan.ts";
import type { Comment, Row } from "./comments.ts";
import { type Extent, textOf, textsOf, uncommented } from "./extent.ts";
import type { Placement } from "./placement.ts";
import { withRemark } from "./remarks.ts";
import { ruleFor, type Subject } from "./rules.ts";

export interface Claim extends Comment, Placement, Extent {
  part: Part;
  language: Language;
  syntax: ValueSyntax;
  outcome: KeptOutcome;
  evaluations: readonly Observation[];
  /** Offsets in the output at which a run of statements begins: at its paragraph, and after the last claim. */
  starts: readonly number[];
  /** Other comments, which may be code, stand between it and its statement. */
  isRemote: boolean;
  /** Its language was asked about it. */
  isWatched: boolean;
}

/** The last line of the claim's statement. */
export function codeOf({ part, line, endsOn = line, alone, column }: Claim): string {
  return part.source.text.split("\n")[endsOn - 1]?.slice(0, alone ? undefined : column - 1) ?? "";
}

export function problemAt({ head, part }: Claim, message: string, hint?: string): Problem {
  const length = head.valueColumn - head.column + head.indent + head.text.length;
  return { kind: "mismatch", ...placeIn(part.source, head), length, message, hint };
}

/** Whether the rows state one of the subjects, perhaps in backticks or with a remark. */
export function states(
  { language, syntax }: Claim,
  rows: readonly Row[],
  subjects: readonly Subject[],
): boolean {
  const plain = uncommented(textOf(rows), language);
  const values = [plain, withRemark(plain, syntax)?.value ?? plain].flatMap((text) => [
    text,
    text.replace(/^`([^`]*)`$|;$/, "$1"),
  ]);
  // In printed text, the spaces that start a line count.
  const printed = [
    ...textsOf(rows),
    ...values.filter((text) => text !== textOf(rows) && (`${text};` !== plain || /[\]})"']$/.test(text))),
  ];
  return subjects.some((subject) =>
    [...new Set(subject.text === undefined ? values : printed)].some((text) =>
      ruleFor(text, subject, { syntax }),
    ),
  );
}
