// The sections of a found page that match best, and the places in each.
import type { Page } from "./find.ts";
import { readPieces } from "./pieces.ts";
import { type Query, runsOf } from "./query.ts";
import { fold, keyOf, placesOf, symbolsIn, wordsIn } from "./words.ts";

const MOST_SECTIONS = 3;
/** The parts of `eachRow` and `XMLParser`. */
const HUMP = /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;

export interface Range {
  start: number;
  end: number;
}

export interface Passage {
  /** The heading's. The text before the first heading has none. */
  id: string | undefined;
  /** The first line is the heading, or the page's title. */
  text: string;
  /** In order, and not overlapping. */
  matches: Range[];
  /** The match to show first. */
  best: Range | undefined;
  /** The query is all of a line of output. */
  isLine: boolean;
}

type Section = ReturnType<typeof readPieces>;

/** How well a section matches: as a title, a line of output, a phrase as typed, a phrase, or word by word. */
function matchesIn({ text, keys }: Section, query: Query, forms: string[]): [tier: number, Range[]] {
  const phrases = query.parts.filter(({ isPhrase }) => isPhrase);
  const isOne = query.words.length + query.parts.flatMap(({ symbols }) => symbols).length === 1;
  const whole = [
    () => (keys.includes(keyOf("title", query.text)) ? [{ start: 0, end: text.indexOf("\n") }] : []),
    () => (keys.includes(keyOf("line", query.typed)) ? placesOf(query.typed, text, true) : []),
    () => (isOne ? [] : placesOf(query.text, text)),
    () => (query.words.length > 1 ? runsOf(query.words, text) : []),
  ];
  for (const [tier, search] of whole.entries()) {
    const found = search();
    if (found.length) return [tier, found];
  }
  const isForm = (word: string): boolean =>
    forms.some((form) => (form.length < 3 ? fold(word) === form : fold(word).startsWith(form)));
  const symbols = query.parts.flatMap(({ symbols }) => symbols.map((symbol) => keyOf("symbol", symbol)));
  const found = [
    ...phrases.flatMap(({ words }) => runsOf(words, text)),
    ...symbolsIn(text).filter(({ text }) => {
      const key = symbols.length ? keyOf("symbol", text) : "";
      return symbols.includes(key) && keys.includes(key);
    }),
    ...wordsIn(text).filter(({ text }) => isForm(text) || text.split(HUMP).some(isForm)),
  ];
  return [whole.length, found.sort((a, b) => a.start - b.start)];
}

function merged(ranges: Range[]): Range[] {
  const kept: Range[] = [];
  for (const { start, end } of ranges) {
    const last = kept.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else kept.push({ start, end });
  }
  return kept;
}

/** `positions` are those of words that the index matched, whose endings may differ from the query's. */
export function passagesOf({ content, anchors }: Page, query: Query, positions: number[]): Passage[] {
  const pieces = content.split(" ");
  const loose = query.parts.flatMap(({ words, symbols, isPhrase }) =>
    isPhrase || symbols.length ? [] : words,
  );
  const spelled = positions.flatMap((at) => wordsIn(readPieces(pieces.slice(at, at + 1)).text));
  const forms = [...loose, ...spelled.map(({ text }) => text)]
    .map(fold)
    .filter((form) => loose.some((word) => fold(word).slice(0, 2) === form.slice(0, 2)));

  const passages = [{ id: undefined, location: 0 }, ...anchors].map(({ id, location }, index) => {
    const section = readPieces(pieces.slice(location, anchors[index]?.location));
    const { text } = section;
    const [tier, found] = matchesIn(section, query, forms);
    const matches = merged(found);
    const variety = (some: Range[]): number =>
      new Set(some.map(({ start, end }) => fold(text.slice(start, Math.min(end, start + 4))))).size;
    const [inHeading = [], inBody = []] = [true, false].map((isIn) =>
      matches.filter(({ start }) => start < text.indexOf("\n") === isIn),
    );
    // The best match has the most of the other words just after it.
    const company = inBody.map(({ start }, at) =>
      variety(inBody.slice(at, at + 6).filter(({ end }) => end < start + 120)),
    );
    const best = inBody[company.indexOf(company.reduce((a, b) => Math.max(a, b), 0))] ?? inHeading[0];
    const score = 100 * variety(matches) + 20 * variety(inHeading) + Math.min(matches.length, 19);
    return { id, text, matches, best, isLine: tier === 1, tier, score };
  });
  const [first, ...others] = passages.toSorted((a, b) => a.tier - b.tier || b.score - a.score);
  // Beside a section that has the phrase, those that only have its words are not offered.
  const alike = others.filter(({ tier, score }) => score && tier < 4 === (first?.tier ?? 4) < 4);
  return [first as Passage, ...alike].slice(0, MOST_SECTIONS);
}
