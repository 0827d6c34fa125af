// Generated code that remembers where each stretch of the author's text came from.
import { type Edit, positionAt } from "../common/text.ts";
import type { Position, Snippet } from "../language.ts";
import type { Place } from "./dialect.ts";

export interface Origin extends Position {
  snippet: number;
  offset: number;
  /** The place is in our own code, and this is where the author's code before it ends. */
  isNear?: boolean;
}

export class Code {
  text = "";
  readonly #quotes: { at: number; snippet: Snippet; start: number; length: number }[] = [];

  line(text: string): void {
    this.text += `${text}\n`;
  }

  /** The edits must not overlap. Those at one offset are applied in the order given. */
  quote(snippet: Snippet, start: number, end: number, edits: readonly Edit[]): void {
    let from = start;
    const keep = (until: number): void => {
      this.#quotes.push({ at: this.text.length, snippet, start: from, length: until - from });
      this.text += snippet.code.slice(from, until);
    };
    const inside = edits.filter((edit) => start <= edit.start && (edit.end ?? edit.start) <= end);
    for (const edit of inside.sort((a, b) => a.start - b.start || (a.end ?? a.start) - (b.end ?? b.start))) {
      if (edit.start < from) continue;
      keep(edit.start);
      this.text += edit.text;
      from = edit.end ?? edit.start;
    }
    keep(end);
  }

  /** Without a column, it is where the line's own code starts. */
  originOf({ line, column }: Pick<Place, "line" | "column">): Origin | undefined {
    const lines = this.text.split("\n");
    const text = lines[line - 1] ?? "";
    const lineStart = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    const inLine = column ? Buffer.from(text).toString("utf8", 0, column - 1).length : text.search(/\S|$/);
    const at = lineStart + inLine;
    const onLine = this.#quotes.filter(
      (each) => each.at <= lineStart + text.length && each.at + each.length >= lineStart,
    );
    const quote =
      onLine.findLast((each) => each.at <= at) ?? onLine[0] ?? this.#quotes.findLast((each) => each.at <= at);
    if (!quote) return undefined;
    const offset = quote.start + Math.max(0, Math.min(at - quote.at, quote.length));
    return {
      snippet: quote.snippet.id,
      offset,
      ...positionAt(quote.snippet.code, offset),
      isNear: !onLine.length,
    };
  }
}
