// What a reader typed, as the parts that a page has to have.
import { fold, isPunctuation, squeeze, symbolsIn, UNSPACED_RUN, wordsIn } from "./words.ts";

/** Enough for a pasted error message. */
const MOST_WORDS = 60;
/** `"in quotes"`, or anything up to a space. */
const PART = /["“„«]([^"“”«»]+)["“”»](?!\w)|\S+/g;

export interface Part {
  text: string;
  /** In lower case. Several are looked for side by side first, as in `sql.eachRow`. */
  words: string[];
  /** `?.` standing alone, or the name `C++`. */
  symbols: string[];
  /** Only these words in this order will do. */
  isPhrase: boolean;
}

export interface Query {
  typed: string;
  /** Without quotation marks around the whole. */
  text: string;
  words: string[];
  parts: Part[];
}

const lowerWords = (text: string): string[] => wordsIn(text).map(({ text }) => text.toLowerCase());

function partOf(text: string, isPhrase: boolean): Part {
  const words = lowerWords(text);
  const symbols = symbolsIn(text).flatMap(({ text }) => (!words.length || /^\w/.test(text) ? text : []));
  return { text, words, symbols, isPhrase };
}

export function parseQuery(whole: string): Query {
  const typed = squeeze(whole);
  const kept = typed.slice(0, wordsIn(typed)[MOST_WORDS]?.start);
  const all = [...kept.matchAll(PART)].flatMap(([plain, quoted]) => {
    if (quoted) return partOf(quoted, true);
    // The letters of a Chinese word count as words, so the word is a phrase.
    const runs = plain.match(UNSPACED_RUN) ?? [];
    return [
      ...plain.split(UNSPACED_RUN).map((each) => partOf(each, false)),
      ...runs.map((run) => partOf(run, true)),
    ];
  });
  const words = lowerWords(kept);
  const parts = all
    .map((part) => ({
      ...part,
      symbols: part.symbols.filter((each) => !words.length || !isPunctuation(each)),
    }))
    .filter(({ words, symbols }) => words.length || symbols.length);
  const [, inner] = /^["“„«]([^"“”«»]+)["“”»]$/.exec(typed) ?? [];
  return { typed, text: inner?.trim() ?? kept.trim(), words, parts };
}

/** Where these words stand side by side in a text, whatever punctuation is between them. */
export function runsOf(words: readonly string[], text: string): { start: number; end: number }[] {
  const wanted = words.map(fold);
  const all = wordsIn(text).map((word) => ({ ...word, text: fold(word.text) }));
  return all.flatMap(({ start }, at) =>
    wanted.length && wanted.every((word, offset) => all[at + offset]?.text === word)
      ? { start, end: all[at + wanted.length - 1]?.end as number }
      : [],
  );
}
