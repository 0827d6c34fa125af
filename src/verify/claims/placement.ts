// Where a comment stands among the code around it, which tells a result from a heading.
import type { Position } from "../../languages/language.ts";
import type { Comment } from "./comments.ts";

export interface Placement {
  /** The line on which the code before it ends. Absent if the comment is not about that code. */
  endsOn?: number;
  /** The lines of other comments between that code and it. */
  between: number[];
  /** A blank line is between them. */
  apart: boolean;
  /** Code follows its block of comments at once. */
  leads: boolean;
  /** Nothing but comments and closing brackets follow it. */
  atEnd: boolean;
  /** Where the paragraph of code above it starts, if that has several lines and other code comes before it. */
  runStart?: Position;
}

type Kind = "code" | "comment" | "blank";

const CLOSERS = /^(?:[\s)\]};]|\bend\b)*$/;

/** The kind of each line of an example. */
export class Layout {
  readonly #lines: string[];
  readonly #kinds: Kind[];
  /** The comments that stand alone, by index of their line. */
  readonly #alone = new Map<number, Comment>();
  readonly #lastCode: number;

  constructor(code: string, comments: readonly Comment[]) {
    this.#lines = code.split("\n");
    this.#kinds = this.#lines.map((text) => (text.trim() ? "code" : "blank"));
    for (const comment of comments) {
      const index = comment.line - 1;
      if (!comment.alone || this.#kinds[index] === "comment") continue;
      const { close } = comment;
      // A string's quotes open it too.
      let last = comment.form.isString ? index + 1 : index;
      while (close && last < this.#lines.length - 1 && !this.#lines[last]?.includes(close)) last++;
      if (close && this.#lines[last]?.split(close).at(-1)?.trim()) continue;
      this.#kinds.fill("comment", index, last + 1);
      this.#alone.set(index, comment);
    }
    this.#lastCode = this.#kinds.findLastIndex(
      (kind, index) => kind === "code" && !CLOSERS.test(this.#lines[index] as string),
    );
  }

  /** The last line that has code on it, or 0. */
  get lastLine(): number {
    return this.#kinds.lastIndexOf("code") + 1;
  }

  of(comment: Comment): Placement {
    const index = comment.line - 1;
    const atEnd = index >= this.#lastCode;
    if (!comment.alone) return { endsOn: comment.line, between: [], apart: false, leads: false, atEnd };
    const above = this.#skip(index - 1, -1, (kind) => kind !== "code");
    const gap = this.#kinds.slice(above + 1, index);
    const between = gap.flatMap((kind, offset) => (kind === "comment" ? [above + offset + 2] : []));
    const apart = gap.includes("blank");
    const leads = !atEnd && this.#kinds[this.#skip(index, 1, (kind) => kind === "comment")] === "code";
    const heads =
      above < 0 ||
      (leads &&
        !comment.form.isFirm &&
        !comment.form.isString &&
        (apart || this.#commentsComeFirst(index) || this.#opensBlock(above, index)));
    const first = this.#skip(above, -1, (kind) => kind !== "blank") + 1;
    const isRun = first < above && this.#kinds.slice(0, first).includes("code");
    const runStart = isRun
      ? { line: first + 1, column: Math.min(comment.column, (this.#lines[first] as string).search(/\S/) + 1) }
      : undefined;
    return { endsOn: heads ? undefined : above + 1, between, apart, leads, atEnd, runStart };
  }

  #skip(from: number, step: number, passes: (kind: Kind) => boolean): number {
    let index = from;
    while (this.#kinds[index] && passes(this.#kinds[index] as Kind)) index += step;
    return index;
  }

  /** Some authors put each result above its statement. Their paragraphs start with one, and end with code. */
  #commentsComeFirst(index: number): boolean {
    const first = this.#skip(index, -1, (kind) => kind !== "blank") + 1;
    const last = this.#skip(index, 1, (kind) => kind !== "blank") - 1;
    const opening = this.#alone.get(this.#skip(first, 1, (kind) => kind === "comment") - 1);
    return opening?.form.kind === this.#alone.get(index)?.form.kind && this.#kinds[last] === "code";
  }

  /** The comment is the first line of a body. */
  #opensBlock(above: number, index: number): boolean {
    const indent = (at: number): number => (this.#lines[at] as string).search(/\S/);
    const next = this.#skip(index, 1, (kind) => kind !== "code");
    return indent(next) > indent(above);
  }
}
