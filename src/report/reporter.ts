import type { Problem } from "../article/article.ts";
import { type ArticleResult, strictly } from "../verify/result.ts";
import type { Events } from "../verify/verifier.ts";
import { adoptionNote } from "./adoption.ts";
import { annotationOf } from "./github.ts";
import { exitCodeOf, reportOf } from "./json.ts";
import { formatProblem, type Level } from "./problem.ts";
import { inert, inertLine, painter, wantsColour } from "./style.ts";
import { briefTally, languagesNote, recordsNote, summaryOf } from "./summary.ts";

export interface Reporter {
  events: Events;
  /**
   * Prints the warnings, the problems and the closing line, and returns the exit code. `others` and
   * `otherWarnings` belong to none of the articles.
   */
  finish(
    results: readonly ArticleResult[],
    others?: readonly Problem[],
    otherWarnings?: readonly Problem[],
  ): number;
}

export interface ReporterOptions {
  root: string;
  json?: boolean;
  /** Each warning is a problem. */
  strict?: boolean;
}

function verdictOf({ problems, warnings }: ArticleResult): string {
  if (problems.length) return "FAIL";
  return warnings.length ? "warn" : "ok  ";
}

/** The report goes to standard output; progress and notices go to standard error. */
export function createReporter({ root, json = false, strict = false }: ReporterOptions): Reporter {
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
        aside(`${verdictOf(strict ? strictly(result) : result)} ${file} (${briefTally(result)})`);
      }
    },
  };

  const finish: Reporter["finish"] = (given, others = [], otherWarnings = []) => {
    aside();
    const results = strict ? given.map(strictly) : given;
    const problems = [
      ...results.flatMap((result) => result.problems),
      ...others,
      ...(strict ? otherWarnings : []),
    ];
    const warnings = strict ? [] : [...results.flatMap((result) => result.warnings), ...otherWarnings];
    // Problems come last, where the eye is when the command ends.
    const all = [
      ...warnings.map((each): [Problem, Level] => [each, "warning"]),
      ...problems.map((each): [Problem, Level] => [each, "error"]),
    ];
    const note = recordsNote(results);
    // The runner reads commands from either stream, and with --json standard output is taken.
    const annotations =
      process.env.GITHUB_ACTIONS === "true"
        ? all.map(([each, level]) => `${annotationOf(each, root, level)}\n`)
        : [];
    if (annotations.length) (json ? stderr : stdout).write(annotations.join(""));
    if (json) {
      aside(note && `note: ${note}`);
      stdout.write(`${JSON.stringify(reportOf(results), null, 2)}\n`);
      return exitCodeOf(problems);
    }
    const colour = wantsColour(stdout);
    const paint = painter(colour);
    for (const [each, level] of all) stdout.write(`\n${formatProblem(each, { root, colour, level })}\n`);
    if (all.length) stdout.write("\n");
    for (const each of [note, languagesNote(results), adoptionNote(results)])
      if (each) stdout.write(`${paint("bold", "note")}: ${each}\n`);
    stdout.write(
      `${paint([problems.length ? "red" : "green", "bold"], summaryOf(results, problems.length, warnings.length))}\n`,
    );
    return exitCodeOf(problems);
  };
  return { events, finish };
}
