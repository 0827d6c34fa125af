// Which pages answer a query, and in what order. Pagefind's usual search takes `has` for `haskell`, so it only
// supplies scores. Whether a page has a word or a phrase is asked of its exact search, which still knows stems.
import { typoDistance } from "../../suggest.ts";
import { readPieces } from "./pieces.ts";
import { type Part, parseQuery, type Query, runsOf } from "./query.ts";
import { fold, keyOf, placesOf, wordsIn } from "./words.ts";

export interface Page {
  url: string;
  content: string;
  meta: { title: string };
  anchors: { id: string; location: number }[];
}

interface Result {
  id: string;
  score: number;
  /** Positions in the page. An exact search gives those of its first match. */
  words: number[];
  data(): Promise<Page>;
}

export type Filters = Record<string, string>;

export interface Index {
  search(query: string | null, options?: { filters: Filters }): Promise<{ results: Result[] }>;
  /** The site's words, the commonest first. */
  vocabulary: string[];
}

export interface Hit {
  id: string;
  data(): Promise<Page>;
  /** What it matches: the reader's query, or a stretch of it. */
  query: Query;
  /** Positions of words that matched, which show how the page spells them. */
  positions: number[];
}

export interface Answer {
  hits: Hit[];
  /** How many more pages the filters left out. */
  filteredOut: number;
  /** No page has the words side by side. */
  isScattered?: boolean;
  /** A name such as `a.b` that no page has, though the hits have its words. */
  apart?: string | undefined;
  /** No page has all of the query. The hits have this stretch of it. */
  stretch?: string;
  suggestion?: string | undefined;
}

type Pages = Map<string, Result>;

const COMPLETIONS = { shortest: 3, most: 12 };
/** How many pages are read to see whether they have a phrase letter for letter. */
const MOST_READ = { plain: 24, quoted: 96 };
/** Ranks, best first. */
const TIERS = { title: 0, line: 1, asTyped: 2, phrase: 3, words: 4, completed: 5 };
/** Prose has few of these, and an error message many. */
const PASTED = /[:/(`[]/;

const union = (all: Pages[]): Pages => new Map(all.toReversed().flatMap((pages) => [...pages]));

function intersection([first = new Map(), ...others]: Pages[]): Pages {
  return new Map([...first].filter(([id]) => others.every((pages) => pages.has(id))));
}

/** One query's questions to the index. */
class Search {
  readonly #index: Index;
  readonly #asked = new Map<string, Promise<Pages>>();
  #apart: string | undefined;
  readonly #positions = new Map<string, number[]>();

  constructor(index: Index) {
    this.#index = index;
  }

  /** The pages that have these words side by side. */
  exact(...words: string[]): Promise<Pages> {
    const phrase = words.join(" ");
    const ask = async (): Promise<Pages> => {
      const { results } = await this.#index.search(`"${phrase}"`);
      // A result without positions has the words somewhere in its title.
      const found = results.filter((result) => result.words.length);
      for (const { id, words } of found)
        this.#positions.set(id, [...(this.#positions.get(id) ?? []), ...words]);
      return new Map(found.map((result) => [result.id, result]));
    };
    if (!this.#asked.has(phrase)) this.#asked.set(phrase, words.length ? ask() : Promise.resolve(new Map()));
    return this.#asked.get(phrase) as Promise<Pages>;
  }

  /** The word that is being typed, and one that the site lacks, also stand for the words that they begin. */
  async word(word: string, isLast: boolean): Promise<Pages> {
    const whole = await this.exact(word);
    if (word.length < COMPLETIONS.shortest || (whole.size && !isLast)) return whole;
    const start = fold(word);
    const longer = this.#index.vocabulary.filter((each) => fold(each).startsWith(start));
    const completed = longer.slice(0, COMPLETIONS.most).map((each) => this.exact(each.toLowerCase()));
    return union([whole, ...(await Promise.all(completed))]);
  }

  async #part({ text, words, symbols, isPhrase }: Part, isLast: boolean): Promise<Pages> {
    const needs = symbols.map((symbol) => this.exact(keyOf("symbol", symbol)));
    const isWhole = isPhrase || symbols.length || (words.length > 1 && (await this.exact(...words)).size);
    if (!isWhole && words.length > 1) this.#apart = text;
    if (isWhole && words.length) needs.push(this.exact(...words));
    for (const [at, word] of isWhole ? [] : words.entries()) {
      // A word with punctuation after it, as in `__proto__`, is complete.
      const isOpen = at === words.length - 1 && text.toLowerCase().endsWith(word);
      needs.push(isOpen ? this.word(word, isLast) : this.exact(word));
    }
    return intersection(await Promise.all(needs));
  }

  async answer(query: Query, isAllowed: (id: string) => boolean): Promise<Answer> {
    const { typed, text, words, parts } = query;
    const keys = parts.flatMap(({ symbols }) => symbols.map((symbol) => keyOf("symbol", symbol)));
    const [title, line, phrase, whole, anywhere, { results: scored }] = await Promise.all([
      this.exact(keyOf("title", text)),
      this.exact(keyOf("line", typed)),
      words.length > 1 ? this.exact(...words) : new Map(),
      Promise.all(words.map((word) => this.exact(word))).then(intersection),
      Promise.all(parts.map((part, at) => this.#part(part, at === parts.length - 1))).then(intersection),
      this.#index.search([...words, ...keys].join(" ")),
    ]);
    const scores = new Map(scored.map(({ id, score }) => [id, score]));
    const tiers = Object.entries({ title, line, phrase, words: whole }) as [keyof typeof TIERS, Pages][];
    const found = [...union([title, line, anywhere]).values()];
    const ranked = found
      .filter(({ id }) => isAllowed(id))
      .map((result) => ({
        result,
        tier: TIERS[tiers.find(([, pages]) => pages.has(result.id))?.[0] ?? "completed"],
      }))
      .sort((a, b) => a.tier - b.tier || (scores.get(b.result.id) ?? 0) - (scores.get(a.result.id) ?? 0));

    // The index knows neither a word's ending nor the punctuation after it.
    const phrases = parts.filter(({ isPhrase, words }) => isPhrase && words.length);
    const doubtful = ranked.filter(
      ({ tier }) => tier === TIERS.phrase || (tier > TIERS.phrase && phrases.length),
    );
    const read = async (each: (typeof ranked)[number]): Promise<void> => {
      const page = readPieces((await each.result.data()).content.split(" ")).text;
      if (placesOf(text, page).length) each.tier = TIERS.asTyped;
      else if (phrases.some(({ words }) => !runsOf(words, page).length)) each.tier = Infinity;
    };
    await Promise.all(doubtful.slice(0, phrases.length ? MOST_READ.quoted : MOST_READ.plain).map(read));
    const hits = ranked
      .filter(({ tier }) => tier < Infinity)
      .sort((a, b) => a.tier - b.tier)
      .map(({ result: { id, data } }) => ({ id, data, query, positions: this.#positions.get(id) ?? [] }));
    const isScattered = !title.size && !line.size && !phrase.size;
    return {
      hits,
      filteredOut: found.length - ranked.length,
      isScattered,
      apart: isScattered ? this.#apart : undefined,
    };
  }

  /** The longest run of the query's words that a page has, if that is at least `shortest` words. */
  async longestStretch({ text }: Query, shortest: number): Promise<string | undefined> {
    const all = wordsIn(text);
    let stretch: string | undefined;
    for (let [from, length] = [0, shortest]; from + length <= all.length; ) {
      const run = all.slice(from, from + length);
      if ((await this.exact(...run.map(({ text }) => text.toLowerCase()))).size) {
        stretch = text.slice(run[0]?.start, run.at(-1)?.end);
        length++;
      } else {
        from++;
      }
    }
    return stretch;
  }

  /** The query with each word that the site lacks replaced by the nearest that it has. */
  async respelled({ typed }: Query): Promise<string | undefined> {
    let mended = typed;
    for (const { start, end, text } of wordsIn(typed).toReversed()) {
      if ((await this.word(text.toLowerCase(), false)).size) continue;
      const near = nearest(fold(text), this.#index.vocabulary);
      if (!near) return undefined;
      mended = mended.slice(0, start) + near + mended.slice(end);
    }
    return mended === typed ? undefined : mended;
  }
}

function nearest(word: string, vocabulary: string[]): string | undefined {
  const tolerances = word.length < 4 ? [] : word.length < 8 ? [1] : [1, 2];
  const isNear = (each: string, edits: number): boolean =>
    Math.abs(each.length - word.length) <= edits && typoDistance(word, fold(each)) <= edits;
  return tolerances.map((edits) => vocabulary.find((each) => isNear(each, edits))).find(Boolean);
}

export async function find(index: Index, typed: string, filters: Filters): Promise<Answer> {
  const query = parseQuery(typed);
  const allowed = Object.keys(filters).length ? (await index.search(null, { filters })).results : undefined;
  if (!query.typed)
    return {
      hits: (allowed ?? []).map(({ id, data }) => ({ id, data, query, positions: [] })),
      filteredOut: 0,
    };
  const ids = allowed && new Set(allowed.map(({ id }) => id));
  const isAllowed = (id: string): boolean => ids?.has(id) ?? true;
  const search = new Search(index);
  const whole = await search.answer(query, isAllowed);
  const isFound = whole.hits.length + whole.filteredOut > 0;

  const respelled = isFound ? undefined : await search.respelled(query);
  const better = respelled && (await new Search(index).answer(parseQuery(respelled), isAllowed));
  if (better && better.hits.length + better.filteredOut) whole.suggestion = respelled;

  // A pasted message has its reader's own file names and values in it. The rest may be on the site.
  const isPasted = PASTED.test(query.typed);
  const isQuoted = query.text !== query.typed && query.parts.length === 1;
  if (isQuoted || (isFound && !(isPasted && whole.isScattered))) return whole;
  const stretch = await search.longestStretch(
    query,
    isPasted ? 3 : Math.max(4, Math.ceil(query.words.length / 3)),
  );
  if (!stretch) return whole;
  const part = parseQuery(stretch);
  part.parts = [{ text: stretch, words: part.words, symbols: [], isPhrase: true }];
  const { hits } = await new Search(index).answer(part, isAllowed);
  if (!whole.hits.length) return hits.length ? { ...whole, hits, stretch } : whole;
  const others = whole.hits.filter(({ id }) => !hits.some((hit) => hit.id === id));
  return { hits: [...hits, ...others], filteredOut: whole.filteredOut };
}
