import { findSomeArticles } from "../article/find.ts";
import { exitCodeOf } from "../report/json.ts";
import { formatProblem } from "../report/problem.ts";
import { createReporter } from "../report/reporter.ts";
import { count, inertLine, wantsColour } from "../report/style.ts";
import { lockArticles, removeOrphans } from "../verify/packages/locking.ts";
import { Verifier } from "../verify/verifier.ts";
import { parseOptions } from "./options.ts";

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseOptions("lock", args, { update: { type: "boolean" } }, Infinity);
  const root = process.cwd();
  const verifier = await Verifier.open({ root, events: createReporter({ root }).events });
  try {
    const paths = findSomeArticles(verifier.root, positionals, verifier.config.exclude);
    const { changes, problems } = await lockArticles(verifier, paths, values.update ?? false);
    if (!positionals.length) changes.push(...(await removeOrphans(verifier.root)));
    const lines = changes.flatMap(({ file, isRemoved, moves }) => [
      `${isRemoved ? "removed" : "wrote"} ${file}`,
      ...moves.map((move) => `  ${move}`),
    ]);
    const colour = wantsColour(process.stdout);
    const advice = changes.some(({ moves }) => moves.length)
      ? " Run `runpress check` to see whether the articles still hold."
      : "";
    const closing = `${count(changes.length, "lock")} changed${problems.length ? `, ${count(problems.length, "problem")}` : ""}.${advice}`;
    const report = [
      ...lines.map(inertLine),
      ...problems.map((each) => `\n${formatProblem(each, { root, colour })}\n`),
      closing,
    ];
    process.stdout.write(`${report.join("\n")}\n`);
    return exitCodeOf(problems);
  } finally {
    await verifier.close();
  }
}
