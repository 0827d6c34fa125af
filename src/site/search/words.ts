// How text is cut into words, in the index and in a query alike. Pagefind would cut the two differently and drops
// symbols, so it is given one word at a time, and keys that stand for what is not a word.

/** A letter, with its marks, of a script that puts no spaces between words. Each counts as a word. */
const UNSPACED = String.raw`(?=\p{L})[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]`;
const SPACED = String.raw`(?:(?!${UNSPACED})[\p{Alpha}\p{N}])`;
const WORD = new RegExp(String.raw`${UNSPACED}\p{M}*|${SPACED}(?:${SPACED}|\p{M})*`, "gu");
export const UNSPACED_RUN: RegExp = new RegExp(String.raw`(?:${UNSPACED}\p{M}*)+`, "gu");
/** `?.`, `<=>`, `→`, and the names `C++` and `F#`. */
const SYMBOL = /\b[cfg](?:\+\+|#)|[!#$%&*+\-./:<=>?@\\^|~]+|[^\P{S}\p{ASCII}]/giu;
const LONGEST_OPERATOR = 4;

export interface Span {
  start: number;
  end: number;
  text: string;
}

const spansOf = (text: string, pattern: RegExp): Span[] =>
  [...text.matchAll(pattern)].map(({ 0: text, index }) => ({ start: index, end: index + text.length, text }));

export const wordsIn = (text: string): Span[] => spansOf(text, WORD);

export const symbolsIn = (text: string): Span[] =>
  spansOf(text, SYMBOL).filter(({ text }) => text.length <= LONGEST_OPERATOR);

/** One ASCII symbol is mostly punctuation. */
export const isPunctuation = (symbol: string): boolean => /^[!-~]$/.test(symbol);

/** Without case and accents. */
export const fold = (word: string): string =>
  word
    .normalize("NFD")
    .replace(/\p{Mn}/gu, "")
    .toLowerCase();

export const squeeze = (text: string): string => text.replaceAll("\u200b", "").replace(/\s+/g, " ").trim();

/** A word for the index that no text has. The digits at its ends keep it from being stemmed. */
export function keyOf(kind: "title" | "line" | "symbol", text: string): string {
  const plain = squeeze(text).normalize();
  let hash = 0;
  for (const letter of kind + (kind === "line" ? plain : plain.toLowerCase()))
    hash = (hash * 8191 + (letter.codePointAt(0) as number)) % 1_000_000_000_039;
  return `0x0${hash.toString(36)}0`;
}

/** Finds `wanted` as it is written, but for case and spacing, and not inside a longer word. */
export function placesOf(wanted: string, text: string, asLine = false): Span[] {
  const source = squeeze(wanted)
    .replace(/[$()*+./?[\\\]^{|}]/g, "\\$&")
    .replaceAll(" ", String.raw`\s+`);
  if (!source) return [];
  const edge = `(?:(?<!${SPACED})|(?!${SPACED}))`;
  const pattern = asLine
    ? new RegExp(String.raw`(?<=^[^\S\n]*)${source}(?=[^\S\n]*$)`, "gmu")
    : new RegExp(edge + source + edge, "giu");
  return spansOf(text, pattern);
}
