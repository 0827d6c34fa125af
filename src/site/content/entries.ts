// Turns proofs into the site's entries, in the order in which it lists them.
import path from "node:path";
import type { ArticleResult } from "../../verify/result.ts";
import { parseDay } from "./dates.ts";
import { byOrder, compareText, newestFirst } from "./order.ts";
import type { Proof } from "./proof.ts";
import type { Entry, Site } from "./site.ts";
import { standsForFolder } from "./slug.ts";
import { termsOf } from "./terms.ts";

const WORDS_A_MINUTE = 220;
const CODE_LINES_A_MINUTE = 30;
const SUMMARY_LENGTH = 200;

function kindOf({ path: page }: Proof): Entry["kind"] {
  if (page.startsWith("/docs/")) return "doc";
  return page.startsWith("/posts/") && page !== "/posts/" ? "post" : "page";
}

function shownExamples({ examples }: ArticleResult): ArticleResult["examples"] {
  return examples.filter(({ example }) => !example.markers.hidden);
}

/** An install step in a shell block does not make an article one about the shell. */
function languagesOf({ result }: Proof): string[] {
  const tried = shownExamples(result).filter(({ status }) => status !== "unchecked");
  return [...new Set(tried.flatMap(({ example }) => example.language?.label ?? []))];
}

function minutesOf(result: ArticleResult): number {
  const lines = shownExamples(result).reduce((sum, { example }) => sum + example.code.starts.length, 0);
  return Math.max(1, Math.round(result.article.words / WORDS_A_MINUTE + lines / CODE_LINES_A_MINUTE));
}

function shorten(text: string): string {
  return text.length <= SUMMARY_LENGTH ? text : `${text.slice(0, SUMMARY_LENGTH).replace(/\s+\S*$/, "")}…`;
}

/** Jekyll's habit: `2010-01-30-closures.md`. */
function dayInName(name: string): string | undefined {
  const parsed = parseDay(/^\d{4}-\d\d-\d\d\b/.exec(name)?.[0] ?? "");
  return "day" in parsed ? parsed.day : undefined;
}

/** What the site's options say of articles that do not say it themselves. */
type Defaults = Pick<Site, "title" | "author">;

function nameOf({ result, path: page }: Proof, defaults: Defaults): string {
  const { name, dir } = path.parse(result.article.file);
  return page === "/" ? defaults.title : standsForFolder(name) ? path.basename(dir) : name;
}

function entryOf(proof: Proof, defaults: Defaults): Omit<Entry, "tags" | "languages" | "series"> {
  const { result, meta, outline } = proof;
  const { author } = defaults;
  const name = nameOf(proof, defaults);
  const kind = kindOf(proof);
  const corrections = (meta.corrections ?? []).toSorted((a, b) => compareText(a.date, b.date));
  return {
    file: result.article.file,
    path: proof.path,
    kind,
    title:
      meta.title || outline.title?.text || outline.sections.find(({ depth }) => depth === 1)?.text || name,
    titleId: outline.title?.id,
    description: meta.description,
    summary: meta.description ?? shorten(outline.summary),
    date: meta.date ?? dayInName(name),
    updated: [meta.updated, corrections.at(-1)?.date].filter(Boolean).sort().at(-1),
    authors: meta.author ?? (author && kind === "post" ? [author] : []),
    difficulty: meta.difficulty,
    order: meta.series?.order ?? meta.order,
    draft: meta.draft ?? false,
    corrections,
    minutes: minutesOf(result),
    testedOn: [
      ...new Set(result.examples.flatMap(({ status, versions }) => (status === "passed" ? versions : []))),
    ],
    sections: outline.sections.filter(({ depth }) => depth === 2 || depth === 3),
    body: proof.body,
    targets: [],
    module: undefined,
    problems: "",
  };
}

export function entriesOf(proofs: readonly Proof[], defaults: Defaults): Entry[] {
  const tagNames = ({ meta }: Proof): string[] => meta.tags?.filter(Boolean) ?? [];
  const seriesName = ({ meta }: Proof): string[] => (meta.series ? [meta.series.name] : []);
  const tags = termsOf("tags", proofs.flatMap(tagNames));
  const languages = termsOf("languages", proofs.flatMap(languagesOf));
  const series = termsOf("series", proofs.flatMap(seriesName));
  const entries = proofs.map((proof) => ({
    ...entryOf(proof, defaults),
    tags: tags(tagNames(proof)),
    languages: languages(languagesOf(proof)),
    series: series(seriesName(proof))[0],
  }));
  const { post = [], doc = [], page = [] } = Object.groupBy(entries, (entry) => entry.kind);
  return [...post.sort(newestFirst), ...doc.sort(byOrder), ...page];
}
