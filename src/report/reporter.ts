import type { Problem } from "../article/article.ts";
import type { ArticleResult } from "../verify/result.ts";
import type { Events } from "../verify/verifier.ts";
import { annotationOf } from "./github.ts";
import { exitCodeOf, reportOf } from "./json.ts";
import { formatProblem } from "./problem.ts";
import { inert, inertLine, painter, wantsColour } from "./style.ts";
import { briefTally, recordsNote, summaryOf } from "./summary.ts";

export interface Reporter {
  events: Events;
  /** Prints the problems, `others` too, and the closing line, and returns the exit code. */
  finish(results: readonly ArticleResult[], others?: readonly Problem[]): number;
}

/** The report goes to standard output; progress, warnings and notices go to standard error. */
export function createReporter({ root, json = false }: { root: string; json?: boolean }): Reporter {
  const { stdout, stderr } = process;
  const live = Boolean(stderr.isTTY) && process.env.TERM !== "dumb";
  const tint = painter(wantsColour(stderr));
  let progressShown = false;
  const aside = (line?: string): void => {
    if (progressShown) stderr.write("\r\x1b[K");
    progressShown = false;
    if (line) stderr.write(`${line}\n`);
  };

  const events: Events = {
    onWarning: (message) => aside(`${tint(["yellow", "bold"], "warning")}: ${inert(message)}`),
    onNotice: (message) => aside(tint("dim", inert(message))),
    onArticle(result, done, total) {
      const file = inertLine(result.article.file);
      if (live) {
        const line = [...`[${done}/${total}] ${file}`].slice(0, Math.max(20, stderr.columns - 2)).join("");
        stderr.write(`\r\x1b[K${done < total ? line : ""}`);
        progressShown = done < total;
      } else if (!json) {
        aside(`${result.problems.length ? "FAIL" : "ok  "} ${file} (${briefTally(result)})`);
      }
    },
  };

  const finish: Reporter["finish"] = (results, others = []) => {
    aside();
    const problems = [...results.flatMap((result) => result.problems), ...others];
    const note = recordsNote(results);
    // The runner reads commands from either stream, and with --json standard output is taken.
    const annotations =
      process.env.GITHUB_ACTIONS === "true"
        ? problems.map((problem) => `${annotationOf(problem, root)}\n`)
        : [];
    if (annotations.length) (json ? stderr : stdout).write(annotations.join(""));
    if (json) {
      aside(note && `note: ${note}`);
      stdout.write(`${JSON.stringify(reportOf(results), null, 2)}\n`);
      return exitCodeOf(problems);
    }
    const colour = wantsColour(stdout);
    const paint = painter(colour);
    for (const problem of problems) stdout.write(`\n${formatProblem(problem, { root, colour })}\n`);
    if (problems.length) stdout.write("\n");
    if (note) stdout.write(`${paint("bold", "note")}: ${note}\n`);
    stdout.write(
      `${paint([problems.length ? "red" : "green", "bold"], summaryOf(results, problems.length))}\n`,
    );
    return exitCodeOf(problems);
  };
  return { events, finish };
}
