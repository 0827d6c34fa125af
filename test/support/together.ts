// Runs a file of test/fixtures/cases in one command, each case in a folder of its own. That is many times
// quicker than `runCases`, and suits cases that have one `expect` and need no project to themselves.
import path from "node:path";
import { beforeAll, describe, test } from "vitest";
import { assertLine, HOSTILE_ENVIRONMENT, install, readCases, runCases } from "./cases.ts";
import { project } from "./project.ts";
import { installed, toolsOf } from "./tools.ts";

/** The part of a report that is about one folder. */
function shareOf(report, folder) {
  const articles = report.articles.filter(({ file }) => file.startsWith(`${folder}/`));
  const all = (key) => articles.flatMap((article) => article[key]);
  return { articles, examples: all("examples"), problems: all("problems"), warnings: all("warnings") };
}

export function runCasesTogether(name, tools = [], { packages = [], files = {}, only = () => true } = {}) {
  describe(name, () => {
    const cases = readCases(name)
      .filter(only)
      .map((each, index) => ({
        ...each,
        folder: `${index}`,
        canRun: installed(...tools, ...toolsOf(each)),
      }));
    const sources = new Map();
    const site = project(files);
    for (const each of packages) install(each, site.root);
    const results = new Map();

    beforeAll(async () => {
      const runnable = cases.filter(({ canRun }) => canRun);
      for (const { folder, parts } of runnable) {
        for (const { header, lines } of parts.filter((part) => !/^(expect|needs)$/.test(part.header[0]))) {
          const text = `${lines.join("\n").trimEnd()}\n`
            .replaceAll("␣", " ")
            .replaceAll("{{project}}", path.join(site.root, folder));
          sources.set(`${folder}/${header[0]}`, text.split("\n"));
          site.write({ [`${folder}/${header[0]}`]: text });
        }
      }
      // An exit code is for a whole command. So the cases without a problem get theirs from a second command,
      // which checks only them and is mostly answered from the cache.
      const folders = runnable.map(({ folder }) => folder);
      const all = await site.check([], HOSTILE_ENVIRONMENT);
      const sound = folders.filter((folder) => !shareOf(all.report, folder).problems.length);
      const isMixed = sound.length > 0 && sound.length < folders.length;
      const ofSound = isMixed ? await site.check(sound, HOSTILE_ENVIRONMENT) : all;
      for (const folder of folders) {
        const { articles, ...share } = shareOf(all.report, folder);
        const { exit, report } = sound.includes(folder) ? ofSound : all;
        results.set(folder, { ...share, exit, report: { ok: report.ok, articles } });
      }
    });

    for (const { title, parts, folder, canRun } of cases) {
      test.skipIf(!canRun)(title, ({ expect }) => {
        expect.hasAssertions();
        const { lines } = parts.find(({ header }) => header[0] === "expect");
        for (const line of lines.filter(Boolean))
          assertLine(expect, line, results.get(folder), site, sources);
      });
    }
  });
}

/** Whether the case is one article, and expects nothing but what the report says of it. */
function canShare({ parts: [article, expected, ...more] }) {
  const isOfReport = (line) => !/^(?:file|absent|exists|says|page) /.test(line);
  return (
    !more.length &&
    /^[\w-]+\.mdx?$/.test(article.header.join(" ")) &&
    !article.lines.some((line) => /\{\{(?:port|project)\}\}|\.\.\//.test(line)) &&
    expected.header.join() === "expect" &&
    expected.lines.every(isOfReport)
  );
}

/** Runs together the cases that can share a command, and the others each by itself. */
export function runMixedCases(name) {
  runCasesTogether(name, [], { only: canShare });
  runCases(name, [], (each) => !canShare(each));
}
