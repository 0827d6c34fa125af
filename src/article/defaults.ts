// What the config and the front matter say of an article's examples, where these do not say it themselves.
import { CONFIG_FILE } from "../config/load.ts";
import type { ArticleSettings, Config } from "../config/schema.ts";
import { UsageError } from "../errors.ts";
import type { Language, Position } from "../languages/language.ts";
import { suggest } from "../suggest.ts";
import type { Article, Markers, Place, Source } from "./article.ts";
import { versionsIn } from "./choices.ts";
import { matchesAny } from "./find.ts";
import { parseInfo, type Token } from "./info.ts";
import { contradict, type ReadMarkers, readMarkers } from "./markers.ts";
import { placeIn } from "./source.ts";

export interface Default extends Pick<Article, "dependencies" | "versions"> {
  articles?: readonly string[];
  /** Ids. Without them it is for every language. */
  languages?: readonly string[];
  read: ReadMarkers;
  ignored: readonly string[];
  prelude?: Source;
}

type Written = Config["defaults"][number];
type Complaint = { message: string; hint?: string };

/** Where each line of a prelude is in the file that holds it, as far as that can be told from the text. */
function locate(code: string, text: string, { file, ...fallback }: Place): Source {
  const all = text.split(/\r\n?|\n/);
  const lines = code.replace(/\r\n?/g, "\n").trimEnd().split("\n");
  let from = fallback.line - 1;
  const starts = lines.map((line): Position => {
    const index = line.trim() ? all.findIndex((each, at) => at >= from && each.includes(line)) : -1;
    if (index < 0) return { line: from + 1, column: 1 };
    from = index;
    return { line: index + 1, column: (all[index] as string).indexOf(line) + 1 };
  });
  return { text: lines.join("\n"), file, starts };
}

function idsOf(names: readonly string[], languages: ReadonlyMap<string, Language>): string[] | Complaint {
  const ids = [...new Set([...languages.values()].map(({ id }) => id))];
  const idOf = (name: string): string | undefined => (ids.includes(name) ? name : languages.get(name)?.id);
  const odd = names.find((name) => !idOf(name));
  if (odd === undefined) return names.map(idOf) as string[];
  const meant = suggest(odd, ids);
  return {
    message: `there is no language \`${odd}\``,
    hint: meant ? `Did you mean \`${meant}\`?` : `The languages are ${ids.join(", ")}.`,
  };
}

function readDefault(
  written: Written,
  text: string,
  at: Place,
  languages: ReadonlyMap<string, Language>,
): Default | Complaint {
  const info = parseInfo(written.markers ?? "", false);
  const read = readMarkers(info.tokens, false);
  const ids = written.languages && idsOf(written.languages, languages);
  const [flaw] = [...info.flaws, ...read.flaws];
  if (flaw) return flaw;
  if (ids && "message" in ids) return ids;
  if (read.markers.file !== undefined || (read.markers.save ?? read.markers.patch) !== undefined)
    return { message: "`file`, `save` and `patch` cannot be defaults", hint: "Write them on the block." };
  const prelude = written.prelude?.trim() ? locate(written.prelude, text, at) : undefined;
  const dependencies = (written.dependencies ?? []).map((entry) => ({
    text: entry,
    at: placeIn(locate(entry, text, at)),
  }));
  const { articles, ignoreMarkers: ignored = [] } = written;
  return { articles, languages: ids, read, ignored, prelude, dependencies, versions: versionsIn(written) };
}

/** `text` is the config file's. Throws `UsageError`. */
export function siteDefaults(
  config: Config,
  text: string,
  languages: ReadonlyMap<string, Language>,
): Default[] {
  return [...config.defaults, { ignoreMarkers: config.ignoreMarkers }].map((written, index) => {
    const read = readDefault(written, text, { file: CONFIG_FILE, line: 1, column: 1 }, languages);
    if ("message" in read)
      throw new UsageError(`${CONFIG_FILE}, \`defaults.${index}\`: ${read.message}`, read.hint);
    return read;
  });
}

/** Those of the site that apply, then the article's own. Whatever is wrong with these becomes its problem. */
export function articleDefaults(
  article: Article,
  site: readonly Default[],
  languages: ReadonlyMap<string, Language>,
  positionOf: (key: keyof ArticleSettings) => Position,
): Default[] {
  const { settings, file, text } = article;
  const own = (["markers", "prelude", "ignoreMarkers"] as const).flatMap((key) => {
    const value = settings[key];
    const isByLanguage = typeof value === "object" && !Array.isArray(value);
    const entries = isByLanguage
      ? Object.entries(value).map(([language, each]) => ({ languages: [language], [key]: each }))
      : [{ [key]: value }];
    return (value === undefined ? [] : entries).flatMap((written) => {
      const at = { file, ...positionOf(key) };
      const read = readDefault(written, text, at, languages);
      if (!("message" in read)) return [read];
      const message = `front matter, under \`examples\`: ${read.message}`;
      article.problems.push({ kind: "marker", ...at, message, hint: read.hint });
      return [];
    });
  });
  return [...site.filter(({ articles }) => !articles || matchesAny(file, articles)), ...own];
}

export function defaultsFor(all: readonly Default[], { id }: Language): Default[] {
  return all.filter(({ languages }) => !languages || languages.includes(id));
}

export function isIgnored({ key = "" }: Token, defaults: readonly Default[]): boolean {
  const fits = (word: string): boolean =>
    word.endsWith("*") ? key.startsWith(word.slice(0, -1)) : key === word;
  return key !== "" && defaults.some(({ ignored }) => ignored.some(fits));
}

function yields(field: string, markers: Markers, language: Language): boolean {
  if (field in markers || Object.keys(markers).some((own) => contradict(own, field))) return true;
  if (field === "skip" || field === "noRun") return Boolean(markers.mdoc || markers.twoslash);
  if (field === "run") return markers.save !== undefined;
  if (field === "versions") return !language.versionSettings;
  if (field === "isolated") return Boolean(markers.reset);
  if (field === "twoslash") return (language.family ?? language.id) !== "typescript";
  return field === "repl" && !language.transcript;
}

/** Adds the defaults that an example's own markers leave room for. Of two defaults, the later wins. */
export function applyDefaults(
  { markers, display }: ReadMarkers,
  defaults: readonly Default[],
  language: Language,
): void {
  const isAsked = markers.run || defaults.some(({ read }) => read.markers.run);
  const applying = defaults.filter(({ languages }) => languages || isAsked || !language.runsOnlyWhenAsked);
  for (const { read } of applying.toReversed()) {
    const kept = Object.entries(read.markers).filter(([field]) => !yields(field, markers, language));
    Object.assign(markers, Object.fromEntries(kept));
    Object.assign(display, {
      ...read.display,
      ...display,
      highlights: [...read.display.highlights, ...display.highlights],
    });
  }
}
