// The project as it stands after each of an article's blocks.
import path from "node:path";
import type { Article } from "../../article/article.ts";
import { isDiff, isPath } from "../../article/project/titles.ts";
import type { Download } from "../../languages/language.ts";
import { withManifests } from "../packages/download.ts";
import { supplyOf } from "../packages/supply.ts";
import type { ExampleResult } from "../result.ts";
import type { ScopeResult } from "../run/pass.ts";

/** Without the one folder that holds everything, as after `cargo new`. */
function downloadOf(files: ReadonlyMap<string, string>, { dataFiles }: Article): Download {
  const [top] = [...files.keys()].map((name) => `${name.split("/")[0]}/`);
  const isOwnFolder =
    top &&
    [...files.keys()].every((name) => name.startsWith(top)) &&
    [...files.keys()].some((name) => /^(?:package\.json|Cargo\.toml|go\.mod)$/.test(name.slice(top.length)));
  const data = dataFiles.filter(({ name }) => !files.has(name));
  return {
    files: [...files].map(([name, text]) => ({ name: isOwnFolder ? name.slice(top.length) : name, text })),
    data,
    archive: "project.zip",
  };
}

/** Gives each patch its whole file, and in a project each step its download. */
export function addSteps(
  article: Article,
  results: readonly ExampleResult[],
  scopes: readonly ScopeResult[],
): void {
  const shell = scopes.findLast(
    ({ plan }) => plan.family === "shell" && !plan.name && !plan.examples[0]?.markers.isolated,
  );
  const supply = scopes
    .map(({ plan }) => supplyOf(plan.scope))
    .reduce((most, each) => ((each?.wants.length ?? 0) > (most?.wants.length ?? 0) ? each : most), undefined);
  const versions = scopes.flatMap(({ evidence }) => evidence.versions);
  const files = new Map<string, string>();
  for (const result of results.filter(({ example }) => example.mode !== "broken")) {
    const { markers, code, patch, name, fence } = result.example;
    const parts = shell?.plan.parts.filter(({ example }) => example === result.example) ?? [];
    const outcomes = parts.map(({ snippet }) => shell?.evidence.outcomes[snippet.id] ?? {});
    if (markers.save !== undefined && !patch?.isDeferred)
      files.set(markers.save, code.text && `${code.text}\n`);
    for (const { changed = {}, removed = [] } of outcomes) {
      for (const [name, text] of Object.entries(changed)) files.set(name, text);
      for (const name of removed) files.delete(name);
    }
    if (article.settings.project && isDiff(name) && !patch && markers.skip === undefined)
      result.warnings.push({
        kind: "marker",
        file: article.file,
        line: fence.line,
        column: 1,
        message: "this diff names no file to change, so it was not applied",
        hint: 'Give it the path of its file as `title="…"`, or mark it `skip`.',
      });
    if (patch) result.wholeFile = files.get(markers.save as string)?.replace(/\n$/, "");
    if (!article.settings.project || (markers.save === undefined && !parts.length) || result.problems.length)
      continue;
    const download = downloadOf(files, article);
    result.download = async () =>
      supply && download.files.length ? withManifests(download, supply, versions) : download;
  }
}

/** A block that misses a file which another block has as its title was probably written for a project. */
export function suggestProject({ examples, settings }: Article, results: readonly ExampleResult[]): void {
  const titles = examples.flatMap(({ display: { title }, markers }) =>
    title && isPath(title) && !markers.save ? title : [],
  );
  const hint =
    'To have each block with a `title="…"` write that file, put `examples: { project: true }` in the front matter.';
  for (const problem of settings.project || !titles.length
    ? []
    : results.flatMap(({ problems }) => problems)) {
    const words = problem.message.split(/[^\w-]+/);
    const isMissing = /find|found|no such|no module|resolve|open|load|not in std/i.test(problem.message);
    if (isMissing && titles.some((title) => words.includes(path.parse(title).name))) problem.hint = hint;
  }
}
