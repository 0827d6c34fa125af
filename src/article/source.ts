import type { Position } from "../languages/language.ts";
import type { Place, Source } from "./article.ts";

export const LINE_ENDING: RegExp = /\r\n|\r|\n/;

/** Where a position in a source's text is in the author's file. One past the end gives the last line. */
export function placeIn(source: Source, { line = 1, column = 1 }: Partial<Position> = {}): Place {
  const index = Math.min(Math.max(line, 1), source.starts.length) - 1;
  const start = source.starts[index] as Position;
  return { file: source.file, line: start.line, column: Math.max(1, start.column + column - 1) };
}

/** One line of a source, and where it starts in the file. */
export interface SourceLine extends Position {
  text: string;
}

export function linesOf(source: Source): SourceLine[] {
  return source.text.split("\n").map((text, index) => ({ ...(source.starts[index] as Position), text }));
}

/** There has to be at least one line. */
export function sourceOf(file: string, lines: readonly SourceLine[]): Source {
  return {
    file,
    text: lines.map(({ text }) => text).join("\n"),
    starts: lines.map(({ line, column }) => ({ line, column })),
  };
}

export function dropStart({ text, line, column }: SourceLine, count: number): SourceLine {
  return { text: text.slice(count), line, column: column + Math.min(count, text.length) };
}

/** Removes the blank lines at either end. */
export function trimLines<Line extends { text: string }>(lines: readonly Line[]): Line[] {
  const isText = ({ text }: Line): boolean => text.trim() !== "";
  return lines.slice(Math.max(0, lines.findIndex(isText)), lines.findLastIndex(isText) + 1);
}
