// A section's text as Pagefind stores it: one piece for each word, with the punctuation that follows the word. So
// Pagefind's positions count words, which makes its phrase search exact, and the text can be put together again.
import { wordsIn } from "./words.ts";

// Unicode keeps these for a program's own use, and Pagefind ignores them.
const SPACE = "\ufdd0";
const NEW_LINE = "\ufdd1";
const NO_SPACE = "\ufdd2";
export const KEY_MARK = "\ufdd3";
export const MARKS: RegExp = /[\ufdd0-\ufdd3]/g;

/** `text` has single spaces and line ends as its only white space. */
export function piecesOf(text: string): { start: number; piece: string }[] {
  const words = wordsIn(text);
  const starts = words.length ? words.map(({ start }) => start) : [0];
  return starts.map((start, index) => {
    const whole = text.slice(index && start, starts[index + 1]);
    const piece = whole.endsWith(" ") ? whole.slice(0, -1) : whole + NO_SPACE;
    return { start, piece: piece.replaceAll(" ", SPACE).replaceAll("\n", NEW_LINE) };
  });
}

export function readPieces(pieces: readonly string[]): { text: string; keys: string[] } {
  const text = pieces
    .filter((piece) => !piece.startsWith(KEY_MARK))
    .map((piece) => (piece.endsWith(NO_SPACE) ? piece.slice(0, -1) : `${piece} `))
    .join("");
  return {
    text: text.replaceAll(SPACE, " ").replaceAll(NEW_LINE, "\n"),
    keys: pieces.flatMap((piece) => (piece.startsWith(KEY_MARK) ? piece.slice(1) : [])),
  };
}
