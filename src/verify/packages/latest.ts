// `check --latest`: runs articles on the newest packages and toolchains, and finds what broke those that fail.
import fs from "node:fs";
import type { Article, Problem } from "../../article/article.ts";
import { compareVersions, VERSION_SETTINGS, type VersionSetting } from "../../config/versions.ts";
import { attempt } from "../../files.ts";
import { DEFAULT_VERSIONS } from "../../languages/jvm/dialect.ts";
import type { Context } from "../../languages/language.ts";
import { defaultPython } from "../../languages/python/interpreter.ts";
import { newestPython } from "../../packages/pypi/pythons.ts";
import type { ArticleResult } from "../result.ts";
import type { ScopeResult } from "../run/pass.ts";
import type { Verifier } from "../verifier.ts";
import { supplyOf } from "./supply.ts";

export interface Staleness {
  file: string;
  /** What broke it, such as `pandas 3.0.1 (was 1.5.3)`. Absent if it fails on its own versions too. */
  cause?: string;
}

/** An article's result, and the versions of each toolchain and package that went into it. */
interface Trial {
  result: ArticleResult;
  versions: Map<string, Set<string>>;
  /** The toolchains and the declared packages, as opposed to what those depend on. */
  named: Set<string>;
}

const MOST_NAMED = 6;

/** The project's packages are installed for its own Python, so an article that imports one has to stay there. */
async function importsFromProject(article: Article, context: Context): Promise<boolean> {
  const code = article.examples
    .flatMap((each) => [each.code, ...(each.preludes ?? [])])
    .map(({ text }) => text)
    .join("\n");
  const declared = [...article.dependencies.map(({ text }) => text), ...(code.match(/^#.*".*/gm) ?? [])].join(
    " ",
  );
  const { packages = [] } = (await defaultPython(context).catch(() => {})) ?? {};
  const installed = packages.flatMap((folder) => attempt(() => fs.readdirSync(folder)) ?? []);
  const imported = [...code.matchAll(/\bfrom +(\w+)|\bimport +([\w, .]+)/g)].flatMap(
    ([, from, names]) => from ?? names?.match(/\w+/g) ?? [],
  );
  return imported.some(
    (name) =>
      installed.some((entry) => entry.split(".")[0] === name) &&
      !new RegExp(`\\b${name}\\b`, "i").test(declared),
  );
}

/** The newest version that this machine has without being told of one. */
async function newestOf(
  setting: VersionSetting,
  article: Article,
  context: Context,
): Promise<string | undefined> {
  if (setting === "node") return article.versions.node && process.versions.node;
  if (setting !== "python")
    return (article.versions[setting] || context.config.jvm[setting]) && DEFAULT_VERSIONS[setting];
  const usesPython =
    article.versions.python || article.examples.some(({ language }) => language?.id === "python");
  if (!usesPython || (await importsFromProject(article, context))) return undefined;
  return (await newestPython(context))?.number.match(/^[\d.]+/)?.[0];
}

async function onNewest(
  article: Article,
  moved: true | readonly string[],
  context: Context,
): Promise<Article> {
  const versions = { ...article.versions };
  for (const [setting, name] of Object.entries(VERSION_SETTINGS) as [VersionSetting, string][]) {
    const newest = (moved === true || moved.includes(name)) && (await newestOf(setting, article, context));
    const own =
      versions[setting] ?? (setting in DEFAULT_VERSIONS ? context.config.jvm[setting as "scala"] : undefined);
    if (newest) versions[setting] = [own ?? [], newest].flat().sort(compareVersions).slice(-1);
  }
  return { ...article, versions };
}

async function attemptWith(
  verifier: Verifier,
  paths: readonly string[],
  moved: true | readonly string[],
): Promise<Trial[]> {
  const scopes: ScopeResult[] = [];
  const results = await verifier.verify(paths, {
    // A record would answer for the old versions.
    fresh: true,
    quiet: moved !== true,
    packages: { latest: moved },
    revise: (article) => onNewest(article, moved, verifier.context),
    onScope: (scope) => scopes.push(scope),
  });
  const byArticle = Map.groupBy(scopes, ({ plan }) => plan.article.path);
  return results.map((result) => {
    const own = byArticle.get(result.article.path) ?? [];
    const named = own
      .flatMap(({ evidence }) => evidence.versions)
      .map((each) => each.split(/ (?=\S+$)/) as [string, string]);
    const packages = own
      .flatMap(({ plan }) => supplyOf(plan.scope)?.provided ?? [])
      .filter(({ want }) => want.ecosystem !== "node")
      .flatMap((each) => each.packages);
    const versions = new Map<string, Set<string>>();
    for (const [name, version] of [
      ...named,
      ...packages.map(({ name, version }) => [name, version] as const),
    ])
      versions.set(name, (versions.get(name) ?? new Set<string>()).add(version));
    return { result, versions, named: new Set(named.map(([name]) => name)) };
  });
}

const isBroken = ({ result }: Trial): boolean => result.problems.some(({ missing }) => !missing);

/** Moves one thing at a time, to see which is enough to break the article. */
async function causeOf(latest: Trial, verifier: Verifier): Promise<string | undefined> {
  const run = async (moved: string[]): Promise<Trial> =>
    (await attemptWith(verifier, [latest.result.article.path], moved))[0] as Trial;
  const locked = await run([]);
  if (isBroken(locked)) return undefined;
  const listed = ({ versions }: Trial, name: string): string => [...(versions.get(name) ?? [])].join(", ");
  const describe = (names: readonly string[]): string[] =>
    names.map(
      (name) => `${name} ${listed(latest, name)}${listed(locked, name) && ` (was ${listed(locked, name)})`}`,
    );
  const changed = [...latest.versions].flatMap(([name, all]) =>
    all.isSubsetOf(locked.versions.get(name) ?? new Set()) ? [] : name,
  );
  const suspects = changed.filter((name) => latest.named.has(name));
  const guilty = [];
  for (const name of changed.length > 1 ? suspects : []) if (isBroken(await run([name]))) guilty.push(name);
  if (guilty.length) return describe(guilty).join(" or ");
  const all = describe([...new Set([...suspects, ...changed])]);
  const more = all.length > MOST_NAMED ? [`${all.length - MOST_NAMED} more`] : [];
  return [...all.slice(0, MOST_NAMED), ...more].join(" and ") || "the newest versions";
}

export async function checkLatest(
  verifier: Verifier,
  paths: readonly string[],
): Promise<{ results: ArticleResult[]; stale: Staleness[] }> {
  const [results, stale]: [ArticleResult[], Staleness[]] = [[], []];
  for (const trial of await attemptWith(verifier, paths, true)) {
    const { result } = trial;
    const cause = isBroken(trial) ? await causeOf(trial, verifier) : undefined;
    if (isBroken(trial)) stale.push({ file: result.article.file, cause });
    const explained = (problem: Problem): Problem => ({
      ...problem,
      updatable: false,
      message: `no longer holds with ${cause}: ${problem.message.replace(/^on [A-Z]\w+ \d\S*: /, "")}`,
      hint: "It still holds on its own versions. To bring it up to date, change them, run `runpress lock --update` on it, and mend it.",
    });
    results.push(
      cause
        ? { ...result, problems: result.problems.map((each) => (each.missing ? each : explained(each))) }
        : result,
    );
  }
  return { results, stale };
}
