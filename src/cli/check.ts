import { findSomeArticles } from "../article/find.ts";
import { UsageError } from "../errors.ts";
import { createReporter, type Reporter } from "../report/reporter.ts";
import { count, inertLine } from "../report/style.ts";
import type { SiteCheck } from "../site/check.ts";
import { orphanWarnings } from "../verify/packages/locking.ts";
import type { ArticleResult } from "../verify/result.ts";
import { parseShard, shardOf } from "../verify/run/shard.ts";
import { Verifier } from "../verify/verifier.ts";
import { parseOptions } from "./options.ts";

const flag = { type: "boolean" } as const;
const OPTIONS = {
  json: flag,
  fresh: flag,
  strict: flag,
  site: flag,
  update: flag,
  watch: flag,
  latest: flag,
  shard: { type: "string" },
} as const;

/** Rewrites what differs, then verifies again, so that the report is about the files as they now are. */
async function update(
  results: ArticleResult[],
  verifier: Verifier,
  reporter: Reporter,
): Promise<ArticleResult[]> {
  const { updateArticles } = await import("../verify/update/update.ts");
  const { updates, refusals } = await updateArticles(results, verifier);
  for (const { file, line, reason } of refusals)
    reporter.events.onWarning?.(`${file}:${line} was not updated: ${reason}`);
  for (const { file, count: places, refused } of updates) {
    if (refused) reporter.events.onWarning?.(`${file} was not updated: ${refused}`);
    else reporter.events.onNotice?.(`updated ${file} (${count(places, "place")})`);
  }
  const files = new Set(updates.map(({ file }) => file));
  const touched = results.filter(({ article }) =>
    [article, ...article.examples.map(({ code }) => code)].some(({ file }) => files.has(file)),
  );
  const again = await verifier.verify(
    touched.map(({ article }) => article.path),
    { quiet: true },
  );
  return results.map((result) => again[touched.indexOf(result)] ?? result);
}

/** Ends with one line for each article that no longer holds. */
async function latest(
  verifier: Verifier,
  paths: string[],
  reporter: Reporter,
  json = false,
): Promise<number> {
  const { results, stale } = await (await import("../verify/packages/latest.ts")).checkLatest(
    verifier,
    paths,
  );
  const exitCode = reporter.finish(results);
  const lines = stale.map(({ file, cause }) =>
    inertLine(`${file} ${cause ? `no longer holds with ${cause}` : "fails on its own versions too"}`),
  );
  if (!exitCode) lines.push("Every article holds on the newest packages and toolchains.");
  if (!json) process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  return exitCode;
}

/** Only `--site` pays for loading Astro. */
async function openSite(verifier: Verifier, fresh = false): Promise<SiteCheck> {
  const { loadAstro, projectConfig } = await import("./astro.ts");
  const { checkSite } = await import("../site/check.ts");
  const config = projectConfig();
  return checkSite((await loadAstro()).sync, config, verifier, fresh);
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseOptions("check", args, OPTIONS, Infinity);
  const shard = values.shard === undefined ? undefined : parseShard(values.shard);
  if (values.watch && shard)
    throw new UsageError("--watch and --shard do not go together", "Name the paths to watch instead.");
  if (values.watch && values.site)
    throw new UsageError("--watch and --site do not go together", "`runpress dev` watches the whole site.");
  const other = (["update", "watch", "site"] as const).find((name) => values[name]);
  if (values.latest && other)
    throw new UsageError(
      `--latest and --${other} do not go together`,
      "`--latest` only reports. `runpress lock --update` moves an article on.",
    );

  const root = process.cwd();
  const reporter = createReporter({ root, json: values.json, strict: values.strict });
  const open = (): Promise<Verifier> =>
    Verifier.open({ root, events: reporter.events, readOnly: values.latest });
  const verify = async (verifier: Verifier, paths: string[]): Promise<ArticleResult[]> => {
    const results = await verifier.verify(paths, { fresh: values.fresh });
    return values.update ? update(results, verifier, reporter) : results;
  };
  if (values.watch) return (await import("./watch.ts")).watch({ open, verify, reporter, paths: positionals });

  const verifier = await open();
  try {
    const site = values.site ? await openSite(verifier, values.fresh) : undefined;
    const { exclude } = verifier.config;
    const all =
      site && !positionals.length ? site.articles() : findSomeArticles(verifier.root, positionals, exclude);
    const paths = shard ? await shardOf(all, shard, verifier) : all;
    if (values.latest) return await latest(verifier, paths, reporter, values.json);
    const results = await verify(verifier, paths);
    const reviewed = site ? await site.review(results) : results;
    const isWhole = !positionals.length && (shard?.index ?? 1) === 1;
    const warnings = isWhole ? [...(site?.warnings() ?? []), ...(await orphanWarnings(verifier.root))] : [];
    return reporter.finish(reviewed, [], warnings);
  } finally {
    await verifier.close();
  }
}
