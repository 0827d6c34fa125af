// How far a stated result reaches below its label or arrow, and what text those lines state.
import type { Language, ValueSyntax } from "../../languages/language.ts";
import { escapeRegExp } from "../../process/scrub.ts";
import type { Comment, Row } from "./comments.ts";
import { isLiteral, isUnfinished, outsideStrings, syntaxOf } from "./literals.ts";
import { withRemark } from "./remarks.ts";

export interface Extent {
  /** The lines that it may take up. */
  rows: Row[];
  /** How many of them it takes up for certain. */
  length: number;
  /** Whether they repeat its label or arrow. */
  repeats: boolean;
}

export const textOf = (rows: readonly Row[]): string =>
  rows
    .map(({ text }) => text)
    .join("\n")
    .trim();

/** The text without the comments inside it. */
export function uncommented(text: string, language: Language): string {
  const markers = language.comments.flatMap(([open, close]) => (close ? [] : escapeRegExp(open)));
  const inner = new RegExp(`\\s(?:${markers.join("|")})+ .*`, "g");
  const isMultiline = markers.length > 0 && text.includes("\n");
  return isMultiline
    ? outsideStrings(text, syntaxOf(language), (part) => part.replace(inner, "")).trim()
    : text;
}

/** `alone` has the comments that stand alone, by their line. */
export function extentOf(comment: Comment, alone: ReadonlyMap<number, Comment>, language: Language): Extent {
  const { head, form } = comment;
  const syntax = syntaxOf(language);
  const below = comment.following();
  const otherAt = (row: Row): Comment | undefined => (comment.close ? undefined : alone.get(row.line));
  const repeatsIt = (other?: Comment): boolean =>
    other !== undefined &&
    form.length > 0 &&
    other.form.kind === form.kind &&
    other.form.says === form.says &&
    !other.form.hedged;
  if (form.isString) return { rows: [head, ...below], length: below.length + 1, repeats: false };
  if (!head.text && form.kind !== "value") {
    const rows = below.slice(
      Math.max(
        0,
        below.findIndex(({ text }) => text),
      ),
    );
    const [blank, closed] = [rows.findIndex(({ text }) => !text), closedAt(rows, 1, language)];
    // A sentence may follow a value in brackets at once.
    const isRemarked =
      /[\])}]$/.test(rows[closed - 1]?.text ?? "") && /^\(?\p{L}+:? \S+ /u.test(rows[closed]?.text ?? "");
    return {
      rows,
      length: isRemarked ? closed : blank < 0 || comment.close ? rows.length : blank,
      repeats: false,
    };
  }
  const extent: Extent = { rows: [head], length: 1, repeats: false };
  const all = [head, ...below.map((row) => (repeatsIt(otherAt(row)) ? (otherAt(row) as Comment).head : row))];
  // An empty `=>` is to be filled in, so what stands below it is a remark unless it opens a bracket.
  const least = !head.text && /^[[({]/.test(all[1]?.text ?? "") ? 2 : 1;
  const closed = withRemark(head.text, syntax) ? 1 : closedAt(all, least, language);
  for (const row of below) {
    const other = otherAt(row);
    const isOpen = extent.rows.length < closed;
    if (other && other.form.kind !== "plain" && !repeatsIt(other) && !isOpen) break;
    const isListed =
      form.kind !== "value" && (comment.alone || row.column >= comment.column) && isLiteral(row.text, syntax);
    if ((isOpen || repeatsIt(other) || isListed) && extent.length === extent.rows.length) extent.length++;
    extent.repeats ||= repeatsIt(other);
    extent.rows.push(all[extent.rows.length] as Row);
  }
  return extent;
}

/** How many rows it takes to close the brackets. If they never close, the rows below are other comments. */
function closedAt(rows: readonly Row[], least: number, language: Language): number {
  const syntax: ValueSyntax = syntaxOf(language);
  const isClosed = (length: number): boolean =>
    !isUnfinished(uncommented(textOf(rows.slice(0, length)), language), syntax);
  return rows.map((_, index) => index + 1).find((length) => length >= least && isClosed(length)) ?? least;
}

/** The text of the rows with each margin that a comment can have: a space, or as much as lines them up. */
export function textsOf(rows: readonly Row[]): string[] {
  const least = (from: number, of: (row: Row) => number): number =>
    Math.min(
      ...rows
        .slice(from)
        .filter(({ text }) => text)
        .map(of),
    );
  const start = (row: Row): number => row.valueColumn + row.indent;
  const [leftmost, below] = [least(0, start), least(1, ({ indent }) => indent)];
  const indents = [
    (row: Row): number => start(row) - leftmost,
    (row: Row): number => row.indent - 1,
    (row: Row, index: number): number => (index ? row.indent - below : 0),
  ];
  const texts = indents.map((indentOf) =>
    rows.map((row, index) => (row.text && " ".repeat(Math.max(0, indentOf(row, index)))) + row.text),
  );
  return [...new Set(texts.map((lines) => lines.join("\n").replace(/^\n+/, "").trimEnd()))];
}
