// `runpress/api`: verification from a script or a test, and what it takes to add a language. It loads no Astro.
import { findSomeArticles } from "./article/find.ts";
import type { UserConfig } from "./languages/configured.ts";
import { type Report, reportOf } from "./report/json.ts";
import { formatProblem } from "./report/problem.ts";
import { summaryOf } from "./report/summary.ts";
import { type ArticleResult, strictly } from "./verify/result.ts";
import { Verifier } from "./verify/verifier.ts";

export { MissingToolchain, UsageError } from "./errors.ts";
export { type CommandOptions, commandLanguage } from "./languages/command/index.ts";
export { type DriverOptions, type DriverRequest, driverSession } from "./languages/common/driver.ts";
export type {
  Context,
  Download,
  Engine,
  Fault,
  Language,
  Observation,
  Outcome,
  PackageSet,
  Scope,
  Session,
  Snippet,
  Step,
  Toolchain,
  TranscriptSyntax,
} from "./languages/language.ts";
export type { UserConfig };
export type { ArticleReport, ExampleReport, ProblemReport, Report } from "./report/json.ts";

/** Gives an editor the type of `runpress.config.mjs`. */
export function defineConfig(config: UserConfig): UserConfig {
  return config;
}

export interface CheckOptions {
  /** The project's folder. The default is the current one. */
  root?: string;
  /** Settings to use instead of the project's `runpress.config.mjs`. */
  config?: UserConfig;
  /** Ignore the cache and records. */
  fresh?: boolean;
  /** Each warning is a problem. */
  strict?: boolean;
}

async function verify(paths: string | readonly string[], options: CheckOptions): Promise<ArticleResult[]> {
  const { root = process.cwd(), config, fresh, strict } = options;
  const onWarning = (message: string): void => process.emitWarning(message, "RunpressWarning");
  const verifier = await Verifier.open({ root, config, events: { onWarning } });
  try {
    const articles = findSomeArticles(verifier.root, [paths].flat(), verifier.config.exclude);
    const results = await verifier.verify(articles, { fresh });
    return strict ? results.map(strictly) : results;
  } finally {
    await verifier.close();
  }
}

/**
 * Verifies files and folders as `runpress check` does, and resolves with the report that `--json` prints.
 * It rejects, with a `UsageError`, only for a wrong path or config.
 */
export async function check(
  paths: string | readonly string[] = [],
  options: CheckOptions = {},
): Promise<Report> {
  return reportOf(await verify(paths, options));
}

/** Like `check`, but rejects if there is a problem, with the terminal's report as the message. */
export async function assertExamples(
  paths: string | readonly string[] = [],
  options: CheckOptions = {},
): Promise<Report> {
  const results = await verify(paths, options);
  const format = { root: options.root ?? process.cwd(), colour: false };
  const problems = results.flatMap((result) =>
    result.problems.map((problem) => formatProblem(problem, format)),
  );
  const warnings = results.flatMap((result) => result.warnings);
  if (problems.length)
    throw new Error([summaryOf(results, problems.length, warnings.length), ...problems].join("\n\n"));
  return reportOf(results);
}
