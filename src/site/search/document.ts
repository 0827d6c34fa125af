// What Pagefind is given in place of a page: its prose, code and outputs, section by section, with weights and keys.
import { Parser } from "htmlparser2";
import { escapeText, tag } from "../../render/html.ts";
import type { Entry } from "../content/site.ts";
import { gapAround, isSearched } from "./elements.ts";
import { KEY_MARK, MARKS, piecesOf } from "./pieces.ts";
import { isPunctuation, keyOf, squeeze, symbolsIn, wordsIn } from "./words.ts";

/** Most of a body's tags. Dropping them first halves the time that parsing takes. */
const TOKEN = /<span class="rp-[a-z]">([^<]*)<\/span>/g;
/** What an article talks about matters more than what its code happens to use or print. */
const WEIGHTS = { title: 7, heading: 5, prose: 1, "inline code": 2, code: 0.8, output: 0.5 };

type Place = keyof typeof WEIGHTS;

class Section {
  readonly keys = new Set<string>();
  readonly #id: string | undefined;
  readonly #runs: { start: number; place: Place }[] = [];
  readonly #texts: string[] = [];
  #length = 0;
  /** White space that is written only if more text follows. */
  #gap = "";

  constructor(id?: string) {
    this.#id = id;
  }

  separate(gap: string): void {
    if (gap && this.#gap !== "\n") this.#gap = gap;
  }

  add(text: string, place: Place): void {
    const lines = place === "code" || place === "output" ? text.split("\n") : [text];
    for (const [index, line] of lines.entries()) {
      const words = squeeze(line).replace(MARKS, "\ufffd");
      this.separate(index ? "\n" : /^\s/.test(line) ? " " : "");
      if (!words) continue;
      const gap = this.#length ? this.#gap : "";
      if (this.#runs.at(-1)?.place !== place) this.#runs.push({ start: this.#length + gap.length, place });
      this.#texts.push(gap, words);
      this.#length += gap.length + words.length;
      this.#gap = /\s$/.test(line) ? " " : "";
    }
  }

  html(): string {
    const text = this.#texts.join("");
    const stretches: { place: Place; pieces: string[] }[] = [];
    let run = 0;
    for (const { start, piece } of text ? piecesOf(`${text}\n`) : []) {
      while ((this.#runs[run + 1]?.start ?? Infinity) <= start) run++;
      const place = this.#runs[run]?.place ?? "prose";
      if (stretches.at(-1)?.place !== place) stretches.push({ place, pieces: [] });
      stretches.at(-1)?.pieces.push(piece);
    }
    stretches.push({ place: "prose", pieces: [...this.#keysIn(text)].map((key) => KEY_MARK + key) });
    const spans = stretches.map(({ place, pieces }) =>
      tag("span", { "data-pagefind-weight": WEIGHTS[place] }, `${escapeText(pieces.join(" "))} `),
    );
    return tag("span", { id: this.#id }, spans.join(""));
  }

  /** A line of output can be found whole. Punctuation counts only where prose has it in backticks. */
  #keysIn(text: string): Set<string> {
    const symbols = new Set(symbolsIn(text).flatMap(({ text }) => (isPunctuation(text) ? [] : text)));
    for (const [index, { start, place }] of this.#runs.entries()) {
      const run = text.slice(start, this.#runs[index + 1]?.start).trim();
      if (place === "output") for (const line of run.split("\n")) this.keys.add(keyOf("line", line));
      if (place === "inline code") for (const word of run.split(" ").filter(isPunctuation)) symbols.add(word);
    }
    for (const symbol of symbols) this.keys.add(keyOf("symbol", symbol));
    return this.keys;
  }
}

function placeOf(name: string, classes: string, parent: Place): Place {
  if (classes.includes("rp-output") || (name === "samp" && parent === "code")) return "output";
  if (parent !== "prose") return parent;
  if (/^h[1-6]$/.test(name)) return "heading";
  return name === "pre" ? "code" : name === "code" ? "inline code" : "prose";
}

export function searchedText(html: string): string {
  /** Nothing for an element that is not searched. */
  const stack: (Place | undefined)[] = ["prose"];
  let section = new Section();
  const sections = [section];
  const parser = new Parser({
    onopentag(name, attributes) {
      const { class: classes = "", id } = attributes;
      const parent = stack.at(-1);
      const isKept = parent && isSearched(name, (key) => attributes[key], parent === "output");
      stack.push(isKept ? placeOf(name, classes, parent) : undefined);
      if (isKept && id && /^h[1-6]$/.test(name)) {
        section = new Section(id);
        sections.push(section);
      }
      section.separate(gapAround(name));
    },
    ontext(text) {
      const place = stack.at(-1);
      if (place) section.add(text, place);
    },
    onclosetag(name) {
      stack.pop();
      section.separate(gapAround(name));
    },
  });
  parser.end(html.replace(TOKEN, "$1"));
  return sections.map((each) => each.html()).join("");
}

/** `searched` is what `searchedText` made of its body. The text before the first heading starts with the title. */
export function searchDocument(entry: Entry, searched: string): string {
  const data = (kind: string, key: string, value: string): string =>
    `<meta data-pagefind-${kind}="${key}[content]" content="${escapeText(value)}">`;
  const head = [
    data("meta", "title", entry.title),
    ...entry.languages.map(({ name }) => data("filter", "language", name)),
    ...entry.tags.map(({ name }) => data("filter", "tag", name)),
  ];
  const opening = new Section();
  opening.keys.add(keyOf("title", entry.title));
  opening.add(entry.title, "title");
  opening.separate("\n");
  opening.add(entry.description ?? "", "prose");
  opening.separate("\n");
  opening.add(entry.tags.map(({ name }) => name).join(", "), "prose");
  return tag("html", {}, tag("head", {}, ...head), tag("body", {}, opening.html(), searched));
}

/** The words of these documents that are worth completing or suggesting, the commonest first. */
export function vocabularyOf(documents: readonly string[]): string[] {
  const counts = new Map<string, number>();
  const markup = new RegExp(`<[^>]*>|&\\w+;|${KEY_MARK}\\w+`, "g");
  for (const document of documents) {
    // Most pieces come many times, and cutting them into words is the slow part.
    const pieces = [...new Set(document.replace(markup, " ").split(" "))];
    for (const { text } of wordsIn(pieces.join(" ")))
      if (/^\D.{2,39}$/.test(text)) counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const sorted = [...counts].sort(([, a], [, b]) => b - a).map(([word]) => word);
  return [...Map.groupBy(sorted, (word) => word.toLowerCase()).values()].map(([usual]) => usual as string);
}
