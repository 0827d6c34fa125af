// What follows from a claim being true or not. It is decided here for every form and every language.
import type { Problem } from "../../article/article.ts";
import type { Watched } from "../evidence.ts";
import type { Plan } from "../plan.ts";
import type { ExampleResult } from "../result.ts";

/** Why a claim that is not confirmed fails nothing, as the hint of its warning. */
export const EXCUSES = {
  varies:
    "The result differs from run to run, so this counts as a sample. Write `[..]` for the part that varies.",
  lenient:
    'It would fail but for `claims: "warn"`. Without that setting, `runpress check --update` mends it.',
  prose: "It may be prose, so it fails nothing. If it states the result, correct it.",
  nearly:
    "It is close to the real result, so it fails nothing. Write exactly that result to have it confirmed.",
  unseen: "Nothing is known of this statement's result. If it comes from a record, run `runpress record`.",
  unwatched:
    "This language reports only what a whole example prints. State that in one comment at the end, or in an `output` block.",
};

/** The problem of a claim that can only be a claim, and whose result varies. */
export function asVarying(problem: Problem, pattern: string): Problem {
  const sample = pattern.split("\n").find((line) => line.includes("[..]"));
  const hint = `Write \`[..]\` for the part that varies${sample ? `, as in \`${sample.trim()}\`` : ""}. \`runpress check --update\` does that.`;
  return { ...problem, message: `${problem.message}, and the result varies from run to run`, hint };
}

/** Counts the claims of one snippet. */
export class Tally {
  readonly result: ExampleResult;
  /** What further runs showed to vary, if there were any. */
  readonly repeated: Watched["repeated"];
  readonly #plan: Plan;

  constructor(plan: Plan, result: ExampleResult, watched: Watched | undefined) {
    this.result = result;
    this.repeated = watched?.repeated;
    this.#plan = plan;
  }

  /** For the forms that can only be claims. Without a problem, it is confirmed. */
  count(problem?: Problem): void {
    this.result.claims[problem ? "refuted" : "confirmed"]++;
    if (problem) this.result.problems.push(problem);
  }

  warn(problem: Problem, hint: string): void {
    this.result.claims.unconfirmed++;
    this.result.warnings.push({
      ...problem,
      message: `unconfirmed: ${problem.message}`,
      hint,
      updatable: undefined,
    });
  }

  /** Refutes a claim whose result might vary, which further runs have to show unless it is known to. */
  refute(problem: Problem, pattern?: string): void {
    this.count(pattern === undefined ? problem : asVarying(problem, pattern));
    this.result.wantsRepeats = true;
  }

  /** For a form that prose or a sample can take too. Returns whether it is refuted. */
  doubt(problem: Problem, excuse: string | undefined, varies: boolean): boolean {
    const hint =
      excuse ?? (varies ? EXCUSES.varies : this.#plan.claims === "warn" ? EXCUSES.lenient : undefined);
    if (hint) this.warn(problem, hint);
    else this.refute(problem);
    return !hint;
  }
}
