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
  data(): Promise<Page>;
  /** Positions of words that matched, which show how the page spells them. */
  positions: number[];
}

export interface Answer {
  hits: Hit[];
  /** What the hits match. If no page has all of a long query, it is the longest stretch that one has. */
  query: Query;
  isPartial: boolean;
  /** How many more pages the filters left out. */
  filteredOut: number;
  suggestion?: string | undefined;
}

type Pages = Map<string, Result>;

const COMPLETIONS = { shortest: 3, most: 12 };
/** How many pages are read to see whether they have a phrase letter for letter. */
const MOST_READ = 24;
const SHORTEST_STRETCH = 4;

const union = (all: Pages[]): Pages => new Map(all.toReversed().flatMap((pages) => [...pages]));

function intersection([first = new Map(), ...others]: Pages[]): Pages {
  return new Map([...first].filter(([id]) => others.every((pages) => pages.has(id))));
}

/** One query's questions to the index. */
class Search {
  readonly #index: Index;
  readonly #asked = new Map<string, Promise<Pages>>();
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

  async #part({ words, symbols, isPhrase }: Part, isLast: boolean): Promise<Pages> {
    const needs = symbols.map((symbol) => this.exact(keyOf("symbol", symbol)));
    const isWhole = isPhrase || symbols.length || (words.length > 1 && (await this.exact(...words)).size);
    if (!isWhole) needs.push(...words.map((word, at) => this.word(word, isLast && at === words.length - 1)));
    else if (words.length) needs.push(this.exact(...words));
    return intersection(await Promise.all(needs));
  }

  /** A whole title comes first, then a whole line of output, the query as a phrase, and its words anywhere. */
  async hits(
    { typed, text, words, parts }: Query,
    isAllowed: (id: string) => boolean,
  ): Promise<[Hit[], number]> {
    const keys = parts.flatMap(({ symbols }) => symbols.map((symbol) => keyOf("symbol", symbol)));
    const [titled, printed, phrased, plain, anywhere, { results: scored }] = await Promise.all([
      this.exact(keyOf("title", text)),
      this.exact(keyOf("line", typed)),
      words.length > 1 ? this.exact(...words) : new Map(),
      Promise.all(words.map((word) => this.exact(word))).then(intersection),
      Promise.all(parts.map((part, at) => this.#part(part, at === parts.length - 1))).then(intersection),
      this.#index.search([...words, ...keys].join(" ")),
    ]);
    const scores = new Map(scored.map(({ id, score }) => [id, score]));
    const found = [...union([titled, printed, anywhere]).values()];
    const tiers = [titled, printed, phrased, plain];
    const ranked = found
      .filter(({ id }) => isAllowed(id))
      .map((result) => ({ result, tier: (tiers.findIndex((tier) => tier.has(result.id)) + 5) % 5 }))
      .sort((a, b) => a.tier - b.tier || (scores.get(b.result.id) ?? 0) - (scores.get(a.result.id) ?? 0));

    // The index knows neither a word's ending nor the punctuation after it.
    const phrases = parts.filter(({ isPhrase, words }) => isPhrase && words.length);
    const doubtful = ranked.filter(({ tier }) => tier === 2 || (tier > 2 && phrases.length));
    const read = async (each: (typeof ranked)[number]): Promise<void> => {
      const page = readPieces((await each.result.data()).content.split(" ")).text;
      if (placesOf(text, page).length) each.tier = 1.5;
      else if (phrases.some(({ words }) => !runsOf(words, page).length)) each.tier = Infinity;
    };
    await Promise.all(doubtful.slice(0, MOST_READ * (phrases.length ? 4 : 1)).map(read));
    const hits = ranked
      .filter(({ tier }) => tier < Infinity)
      .sort((a, b) => a.tier - b.tier)
      .map(({ result }) => ({ data: result.data, positions: this.#positions.get(result.id) ?? [] }));
    return [hits, found.length - ranked.length];
  }

  /** A pasted message has its reader's own file names and values in it. The rest may be on the site. */
  async longestStretch({ text }: Query): Promise<string | undefined> {
    const all = wordsIn(text);
    let best = { from: 0, length: Math.max(SHORTEST_STRETCH, Math.ceil(all.length / 3)) - 1, isFound: false };
    for (let from = 0; from + best.length < all.length; ) {
      const words = all.slice(from, from + best.length + 1).map(({ text }) => text.toLowerCase());
      if ((await this.exact(...words)).size) best = { from, length: words.length, isFound: true };
      else from++;
    }
    return best.isFound
      ? text.slice(all[best.from]?.start, all[best.from + best.length - 1]?.end)
      : undefined;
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
  if (!query.typed) {
    const hits = (allowed ?? []).map(({ data }) => ({ data, positions: [] }));
    return { hits, query, isPartial: false, filteredOut: 0 };
  }
  const ids = allowed && new Set(allowed.map(({ id }) => id));
  const answer = async (search: Search, asked: Query): Promise<Answer> => {
    const [hits, filteredOut] = await search.hits(asked, (id) => ids?.has(id) ?? true);
    return { hits, query: asked, isPartial: asked !== query, filteredOut };
  };
  const search = new Search(index);
  const whole = await answer(search, query);
  if (whole.hits.length || whole.filteredOut) return whole;

  const respelled = await search.respelled(query);
  const better = respelled && (await answer(new Search(index), parseQuery(respelled)));
  const suggestion = better && better.hits.length + better.filteredOut ? respelled : undefined;
  const stretch =
    query.text === query.typed || query.parts.length > 1 ? await search.longestStretch(query) : "";
  if (!stretch) return { ...whole, suggestion };
  const part = parseQuery(stretch);
  part.parts = [{ words: part.words, symbols: [], isPhrase: true }];
  const partial = await answer(new Search(index), part);
  return { ...(partial.hits.length ? partial : whole), suggestion };
}
