// Makes one result of an example from those of all the versions that it ran on.
import type { Article, Example, Problem } from "../../article/article.ts";
import { VERSION_SETTINGS, inVersionRange, type VersionSetting } from "../../config/versions.ts";
import type { Language } from "../../languages/language.ts";
import { fenceOf } from "../judge/faults.ts";
import type { Plan } from "../plan.ts";
import type { ClaimCounts, ExampleResult, Status } from "../result.ts";
import { withManifests } from "./download.ts";
import { supplyOf } from "./supply.ts";

/** An example's result on one version, such as `Python 3.9.18`. */
interface Run {
  version: string;
  /** As the article names it: `3.9`. */
  written?: string;
  result: ExampleResult;
}

const WORST_FIRST: readonly Status[] = ["failed", "blocked", "passed"];
const list = (runs: readonly Run[]): string => [...new Set(runs.map(({ version }) => version))].join(" and ");

function realVersion({ versions }: ExampleResult, setting: VersionSetting): string | undefined {
  return versions.find((each) => each.startsWith(`${VERSION_SETTINGS[setting]} `));
}

/** Its `version` is empty if the article leaves the choice to the machine. */
function runOf({ scope, article }: Plan, result: ExampleResult): Run {
  const { versionSettings = [] } = result.example.language as Language;
  const named = versionSettings.filter((setting) => article.versions[setting]);
  const several = named.filter((setting) => article.versions[setting]?.[1]);
  // The JVM has one version in most articles, where naming it in each problem would add nothing.
  const settings = several.length ? several : named.filter((each) => each === "python" || each === "node");
  const version = settings
    .map(
      (setting) => realVersion(result, setting) ?? `${VERSION_SETTINGS[setting]} ${scope.settings[setting]}`,
    )
    .join(" with ");
  return { version, written: settings[0] && scope.settings[settings[0]], result };
}

/** Each problem once, with the versions that have it. */
function mergeProblems(runs: readonly Run[], level: "problems" | "warnings"): Problem[] {
  const all = runs.flatMap((run) => run.result[level].map((problem) => ({ run, problem })));
  const groups = [...Map.groupBy(all, ({ problem }) => JSON.stringify(problem)).values()];
  const agree = groups.every((group) => group.length >= runs.length);
  const sound = runs.filter(({ result }) => result.status === "passed" && !result[level].length);
  return groups.map((group) => {
    const { problem, run } = group[0] as (typeof all)[number];
    const isAboutArticle = problem.missing || run.result.example.problems.includes(problem);
    if (isAboutArticle || !run.version || (agree && level === "warnings")) return problem;
    const message = `on ${list(group.map((each) => each.run))}: ${problem.message}`;
    if (agree) return { ...problem, message };
    const range = sound.at(-1) === runs.at(-1) ? `>=${sound[0]?.written}` : `<=${sound.at(-1)?.written}`;
    const narrow =
      sound.length > 0 &&
      problem.line >= run.result.example.fence.line &&
      `It holds on ${list(sound)}. If it is only for that, mark the block \`versions="${range}"\`.`;
    // What `--update` wrote for one version would be false on another.
    const hint =
      narrow ||
      (problem.updatable
        ? "The versions differ. Narrow the block with `versions`, or leave the result for the page to fill in."
        : problem.hint);
    return { ...problem, message, hint, updatable: false };
  });
}

/** A claim is confirmed only if every version confirms it. */
function mergeClaims(all: readonly ClaimCounts[]): ClaimCounts {
  const total = Math.max(
    ...all.map(({ confirmed, refuted, unconfirmed }) => confirmed + refuted + unconfirmed),
  );
  const refuted = Math.max(...all.map((each) => each.refuted));
  const confirmed = Math.min(...all.map((each) => each.confirmed));
  return { confirmed, refuted, unconfirmed: total - confirmed - refuted };
}

function mergeText(runs: readonly Run[]): string | undefined {
  const groups = [...Map.groupBy(runs, ({ result }) => result.text)];
  return groups.length === 1
    ? groups[0]?.[0]
    : groups.map(([text, own]) => `${text} (${list(own)})`).join(" or ");
}

/** An output may differ because of a package, where the versions of a toolchain get different ones. */
function nameOf({ version, result }: Run, runs: readonly Run[]): string {
  const own = result.versions.filter(
    (each) => !version.includes(each) && runs.some((other) => !other.result.versions.includes(each)),
  );
  return own.length ? `${version} (${own.join(", ")})` : version;
}

/** Tabs that must print the same are compared on the newest version, so no other may print anything else. */
function checkSameOutput(run: Run, newest: ExampleResult, article: Article): Run {
  const { example, stdout, status } = run.result;
  if (!example.sameOutput || status !== "passed" || newest.status !== "passed" || stdout === newest.stdout)
    return run;
  const problem: Problem = {
    kind: "mismatch",
    ...fenceOf({ article }, example),
    message: "these tabs must print the same, but this one prints something else than on the newest version",
    diff: { expected: newest.stdout, actual: stdout },
  };
  return { ...run, result: { ...run.result, status: "failed", problems: [problem] } };
}

function merge(runs: readonly Run[]): ExampleResult {
  const results = runs.map(({ result }) => result);
  const newest = results.at(-1) as ExampleResult;
  const named = { problems: mergeProblems(runs, "problems"), warnings: mergeProblems(runs, "warnings") };
  const onlyOn = newest.example.markers.versions && runs[0]?.version && { onlyOn: list(runs) };
  if (runs.length === 1) return { ...newest, ...named, ...onlyOn };
  const status = WORST_FIRST.find((each) => results.some((result) => result.status === each)) as Status;
  const columns = Math.max(...results.map(({ versions }) => versions.length));
  const versions = Array.from({ length: columns }, (_, index) =>
    results.flatMap((each) => each.versions[index] ?? []),
  );
  return {
    ...newest,
    ...named,
    ...onlyOn,
    status,
    source:
      results.find(({ source }) => source === "record")?.source ??
      results.find(({ source }) => source === "run")?.source ??
      "cache",
    versions: [...new Set(versions.flat())],
    claims: mergeClaims(results.map(({ claims }) => claims)),
    failure: results.find(({ failure }) => failure)?.failure,
    ...(status === "passed" ? { text: mergeText(runs) } : { download: undefined, text: undefined }),
    ...(status === "passed" && {
      variants: runs.map((run) => {
        const { example: _, source: __, ...own } = run.result;
        return { ...own, version: nameOf(run, runs) };
      }),
    }),
  };
}

/** Where the article names no version, a narrowed block has run on the machine's, which has to be in its range. */
function checkRange(result: ExampleResult, article: Article): ExampleResult {
  const { markers, language } = result.example;
  const [setting] = language?.versionSettings ?? [];
  const real = setting && !article.versions[setting] && realVersion(result, setting);
  if (!markers.versions || !real || inVersionRange(real, markers.versions)) return result;
  const problem: Problem = {
    kind: "marker",
    ...fenceOf({ article }, result.example),
    message: `this block is for versions ${markers.versions}, and the article runs on ${real}`,
    hint: `Name the versions to run on in the front matter, as \`examples: { ${setting}: ["…"] }\`.`,
  };
  return { ...result, status: "failed", problems: [problem], download: undefined };
}

export function mergeResults(
  article: Article,
  scopes: readonly { plan: Plan; examples: ExampleResult[] }[],
): Map<Example, ExampleResult> {
  const runs = scopes.flatMap(({ plan, examples }) =>
    examples.map((judged): Run => {
      const [supply, { download, versions }] = [supplyOf(plan.scope), judged];
      const packaged = supply &&
        download && { download: async () => withManifests(await download(), supply, versions) };
      return runOf(plan, checkRange({ ...judged, ...packaged }, article));
    }),
  );
  const merged = [...Map.groupBy(runs, ({ result }) => result.example)].map(([example, own]) => {
    const newest = (own.at(-1) as Run).result;
    return [example, merge(own.map((run) => checkSameOutput(run, newest, article)))] as const;
  });
  return new Map(merged);
}
