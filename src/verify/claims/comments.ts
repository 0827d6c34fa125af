// Finds what looks like a comment in an example. Only the language's parser can say that it is one.
import type { Language, Position } from "../../languages/language.ts";
import { escapeRegExp } from "../../process/scrub.ts";
import { type Form, formOf } from "./forms.ts";
import { syntaxOf } from "./literals.ts";

/** One line of a comment. Its position is that of its marker. */
export interface Row extends Position {
  /** The column right after the marker, and after the arrow or label if it has one. */
  valueColumn: number;
  /** How much white space stands between that column and the text. */
  indent: number;
  /** Without white space at either end. */
  text: string;
}

export interface Comment extends Position {
  /** Its probe's id. */
  id: number;
  form: Form;
  /** The line on which its result starts. */
  head: Row;
  /** The label or arrow before the head's text, as it is written. */
  lead: string;
  /** Nothing comes before it on its line. */
  alone: boolean;
  /** How it closes, unless it ends with its line. */
  close?: string;
  /** The probe on the first statement of the paragraph above it. */
  runProbe?: number;
  /** The comment lines right below its head. A long value may go on there. */
  following(): Row[];
}

const MAX_FOLLOWING = 400;
/** No line has more real comments, and a long string may look like thousands. */
const MAX_ON_A_LINE = 8;

/** `;;`, `///` and `##` open comments too. */
function markerOf(open: string): string {
  const last = escapeRegExp(open.slice(-1));
  return `${escapeRegExp(open)}${last}{0,8}(?!${last})`;
}

function rowOf({ line, column }: Position, valueColumn: number, raw: string): Row {
  return { line, column, valueColumn, indent: Math.max(0, raw.search(/\S/)), text: raw.trim() };
}

function lineRows(lines: readonly string[], from: number, marker: string): Row[] {
  const continues = new RegExp(`^(\\s*)${marker}`);
  const rows: Row[] = [];
  for (const text of lines.slice(from, from + MAX_FOLLOWING)) {
    const [lead, margin = ""] = continues.exec(text) ?? [];
    if (lead === undefined) break;
    rows.push(
      rowOf(
        { line: from + rows.length + 1, column: margin.length + 1 },
        lead.length + 1,
        text.slice(lead.length),
      ),
    );
  }
  return rows;
}

function blockRows(lines: readonly string[], from: number, close: string): Row[] {
  const rows: Row[] = [];
  for (const whole of lines.slice(from, from + MAX_FOLLOWING)) {
    const [text = "", after] = whole.split(close, 2);
    if (after !== undefined && !text.trim()) break;
    const lead = (close === "*/" && /^\s*\*(?=\s|$)/.exec(text)?.[0]) || "";
    const at = { line: from + rows.length + 1, column: Math.max(text.search(/\S/), 0) + 1 };
    rows.push(rowOf(at, lead.length + 1, text.slice(lead.length)));
    if (after !== undefined) break;
  }
  return rows;
}

function commentAt(
  lines: readonly string[],
  at: Position,
  marker: string,
  [open, close]: Language["comments"][number],
  language: Language,
): Omit<Comment, "id"> {
  const whole = lines[at.line - 1] as string;
  const valueColumn = at.column + marker.length;
  const rest = whole.slice(valueColumn - 1);
  const [text = "", after] = close ? rest.split(close, 2) : [rest];
  let rows: Row[] | undefined;
  const below = (): Row[] => {
    if (close) rows ??= after === undefined ? blockRows(lines, at.line, close) : [];
    rows ??= lineRows(lines, at.line, markerOf(open));
    return rows;
  };
  // A block comment may start its text on its second line.
  const late = close && !text.trim() && !below()[0]?.text.startsWith("=>") && below()[0];
  const first = late || rowOf(at, valueColumn, text);
  const raw = late ? " ".repeat(late.indent) + late.text : text;
  const above = (): string =>
    [...lines.slice(Math.max(0, at.line - 60), at.line - 1), whole.slice(0, at.column - 1)].join("\n");
  const isString = open === language.values?.outputQuotes;
  const form: Form = isString
    ? { kind: "label", length: 0, says: "prints", isString }
    : formOf(raw, marker, above, syntaxOf(language));
  return {
    ...at,
    form,
    head: rowOf(first, first.valueColumn + form.length, raw.slice(form.length)),
    lead: raw.slice(0, form.length).trim(),
    alone: at.column - 1 === whole.search(/\S/),
    close,
    following: () => below().slice(late ? 1 : 0),
  };
}

/** In order of position, and not numbered yet. */
export function findComments(code: string, language: Language): Comment[] {
  const lines = code.split("\n");
  const comments: Comment[] = [];
  for (const kind of language.comments.filter(([open]) => code.includes(open))) {
    const opening = new RegExp(markerOf(kind[0]), "g");
    for (const [index, text] of lines.entries()) {
      let count = 0;
      for (const { 0: marker, index: offset } of text.includes(kind[0]) ? text.matchAll(opening) : []) {
        const after = offset + marker.length;
        if (++count > MAX_ON_A_LINE && !/^[ \t]*=>/.test(text.slice(after, after + 80))) continue;
        const at = { line: index + 1, column: offset + 1 };
        comments.push({ id: -1, ...commentAt(lines, at, marker, kind, language) });
      }
    }
  }
  const quotes = language.values?.outputQuotes;
  for (const [index, text] of quotes && code.includes(quotes) ? lines.entries() : []) {
    const at = { line: index + 1, column: text.search(/\S/) + 1 };
    const isUnderCall = text.trim() === quotes && /\)\s*(?:#.*)?$/.test(lines[index - 1] ?? "");
    if (isUnderCall) comments.push({ id: -1, ...commentAt(lines, at, quotes, [quotes, quotes], language) });
  }
  return comments.sort((a, b) => a.line - b.line || a.column - b.column);
}

/**
 * Gives a scope's comments their probes' ids, and returns the next free one. Records hold these ids, so the
 * order is part of their format: value comments first, then all the others.
 */
export function numberComments(comments: readonly Comment[]): number {
  const isValue = ({ form }: Comment): boolean => form.kind === "value";
  const ordered = [...comments.filter(isValue), ...comments.filter((each) => !isValue(each))];
  for (const [id, comment] of ordered.entries()) comment.id = id;
  return ordered.length;
}
