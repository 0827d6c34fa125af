import type { Problem } from "../article/article.ts";
import { findSomeArticles } from "../article/find.ts";
import { adoptionSummary } from "../report/adoption.ts";
import { createReporter } from "../report/reporter.ts";
import { count, inertLine } from "../report/style.ts";
import { type Adopted, adoptArticles } from "../verify/adopt/adopt.ts";
import { Verifier } from "../verify/verifier.ts";
import { parseOptions } from "./options.ts";

function problemsOf({ result: { article }, lost, refused }: Adopted): Problem[] {
  if (!refused) return lost;
  const message = `the markers were not written: ${refused}`;
  return [
    ...lost,
    { kind: "article", file: article.file, line: 1, column: 1, message, hint: "Run `runpress adopt` again." },
  ];
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseOptions("adopt", args, { "dry-run": { type: "boolean" } }, Infinity);
  const dryRun = values["dry-run"] ?? false;
  const root = process.cwd();
  const reporter = createReporter({ root });
  const { onArticle, ...quiet } = reporter.events;
  // In a log, a line for each article of each pass would say that all of them fail.
  const verifier = await Verifier.open({
    root,
    events: process.stderr.isTTY ? { ...quiet, onArticle } : quiet,
  });
  verifier.keepsLocks = dryRun;
  try {
    const paths = findSomeArticles(verifier.root, positionals, verifier.config.exclude);
    const onPass = (pass: number, articles: number): void =>
      quiet.onNotice?.(`pass ${pass}: ${count(articles, "article")}`);
    const adopted = await adoptArticles(verifier, paths, { dryRun, onPass });
    const print = (line: string): boolean => process.stdout.write(`${inertLine(line)}\n`);
    for (const { result, marks } of adopted)
      for (const [line, marker] of [...marks].sort(([a], [b]) => a - b))
        print(`${result.article.file}:${line} ${marker}`);
    const code = reporter.finish(
      adopted.map(({ result }) => result),
      adopted.flatMap(problemsOf),
    );
    print("");
    for (const line of adoptionSummary(adopted, dryRun)) print(line);
    return code;
  } finally {
    await verifier.close();
  }
}
