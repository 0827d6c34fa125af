// Outcomes -> results. It is the same whether the outcomes are fresh, cached or recorded.
import type { Example } from "../../article/article.ts";
import type { Config } from "../../config/schema.ts";
import type { Fault, Language, Outcome } from "../../languages/language.ts";
import { judgePasted } from "../claims/fences.ts";
import { compareOutput } from "../claims/mismatch.ts";
import { Observed, thrownValues } from "../claims/observed.ts";
import { EXCUSES, Tally } from "../claims/tally.ts";
import { joinOutput, withoutRemarks } from "../claims/transcript.ts";
import { judgeComments, type Step } from "../claims/judge-comments.ts";
import { withoutTimings } from "../claims/varying.ts";
import type { Evidence, KeptOutcome } from "../evidence.ts";
import { inExample, type Part, type Plan } from "../plan.ts";
import type { ExampleResult, ExpectedError, Status } from "../result.ts";
import { Aftermath } from "./aftermath.ts";
import { judgeCommentPins, reportText } from "./compiled.ts";
import { downloadOf, stepsUpTo } from "./download.ts";
import { isFailure, judgePart, type Verdict } from "./expectations.ts";
import { faultProblem } from "./faults.ts";
import { concludeInline } from "./inline.ts";
import { judgeShown } from "./shown.ts";

export function emptyResult(example: Example, status: Status): ExampleResult {
  return {
    example,
    status: example.problems.length ? "failed" : status,
    source: "run",
    stdout: "",
    stderr: "",
    tables: [],
    errors: [],
    values: [],
    hovers: [],
    results: [],
    shown: [],
    answers: [],
    versions: [],
    problems: [...example.problems],
    warnings: [],
    claims: { confirmed: 0, refuted: 0, unconfirmed: 0 },
  };
}

function expectedError(plan: Plan, part: Part, fault: Fault): ExpectedError {
  const { phase, name, message, at, length, report } = fault;
  const text = report ? { message: reportText(plan, part, report) } : { name, message };
  const error: ExpectedError = { phase: phase === "runtime" ? phase : "compile", ...text };
  if (!at || !("snippet" in at) || at.snippet !== part.snippet.id || at.line === undefined) return error;
  return { ...error, ...inExample(part, { line: at.line, column: at.column ?? 1 }), length };
}

function addOutcome(result: ExampleResult, plan: Plan, part: Part, outcome: Outcome, verdict: Verdict): void {
  const shift = result.stdout.length;
  for (const table of outcome.tables ?? [])
    result.tables.push({ ...table, start: table.start + shift, end: table.end + shift });
  result.stdout +=
    part.entry === undefined ? (outcome.stdout ?? "") : joinOutput([outcome.stdout, outcome.echo]);
  result.stderr += outcome.stderr ?? "";
  result.emitted ??= outcome.emitted;
  result.exitCode ??= outcome.exitCode;
  result.hovers = result.hovers.concat((outcome.hovers ?? []).map((hover) => inExample(part, hover)));
  result.results = result.results.concat(outcome.results ?? []);
  result.errors.push(...verdict.expected.map((fault) => expectedError(plan, part, fault)));
  result.warnings.push(...(outcome.warnings ?? []).map((fault) => faultProblem(plan, part, fault)));
  if (!verdict.answer) return;
  result.answers.push(verdict.answer);
  const { answer, code } = part.example.entries?.[part.entry as number] ?? {};
  const isWritten = answer && withoutRemarks(answer, part.example.language as Language);
  const isRun = code && part.snippet.action === "run";
  if (!isWritten || !isRun || isFailure(verdict) || verdict.answer.isRemark) return;
  const { matches, nearly } = verdict.answer;
  if (nearly) new Tally(plan, result, undefined).warn(nearly, EXCUSES.nearly);
  else result.claims[matches ? "confirmed" : "refuted"]++;
  result.wantsRepeats ||= verdict.problems.some(({ updatable }) => updatable);
}

/** A snippet that has been judged, but for its claims. */
type Judged = Step & { result: ExampleResult; thrown: Outcome };

class ScopeJudge {
  readonly results: Map<Example, ExampleResult>;
  readonly #plan: Plan;
  readonly #evidence: Evidence;
  readonly #limits: Config["limits"];
  readonly #aftermath = new Aftermath();
  readonly #steps: Judged[] = [];
  readonly #broken: Example[];
  /** The examples that came after a failure. */
  readonly #later = new Set<ExampleResult>();

  constructor(plan: Plan, evidence: Evidence, limits: Config["limits"]) {
    this.#plan = plan;
    this.#evidence = evidence;
    this.#limits = limits;
    this.results = new Map(plan.examples.map((example) => [example, emptyResult(example, "blocked")]));
    this.#broken = plan.examples.filter(({ mode }) => mode === "broken");
  }

  judgeSnippet(id: number, outcome: KeptOutcome): void {
    const { parts } = this.#plan;
    const part = parts[id] as Part;
    while ((this.#broken[0]?.fence.index ?? Infinity) < part.example.fence.index)
      this.#aftermath.lose([(this.#broken.shift() as Example).code.text]);
    const verdict = judgePart(this.#plan, part, outcome, this.#limits);
    const isExample = ({ snippet, isPrelude }: Part): boolean => snippet.action !== "save" && !isPrelude;
    if (!isExample(part) && !verdict.problems.length) return;
    // A file that cannot be saved, or a prelude that fails, fails the example that was to come next.
    const owner = parts.slice(id).find(isExample) as Part;
    const result = this.results.get(owner.example) as ExampleResult;
    const { source, versions, outcomes } = this.#evidence;
    if (!this.#steps.some((step) => step.result === result))
      Object.assign(result, { status: "passed", source, versions });
    if (this.#aftermath.hasFailed) this.#later.add(result);
    addOutcome(result, this.#plan, part, outcome, verdict);

    const problems = this.#ownProblems(part, outcome, verdict);
    result.problems.push(...problems);
    const isBlocked = verdict.problems.length > 0 && !problems.length;
    if (isBlocked) result.status = "blocked";
    const ended = !isBlocked && !isFailure(verdict);
    if (!ended) result.failure ??= { faults: outcome.faults ?? [], isOwn: isExample(part) };
    if (!ended) this.#lose(id, outcome);
    else if (part.snippet.action === "run") {
      result.download = () => downloadOf(this.#plan, outcomes, id);
      result.steps = () => stepsUpTo(this.#plan, outcomes, id);
    }
    this.#steps.push({ part, outcome, result, ended, thrown: thrownValues(part, verdict.expected, outcome) });
  }

  /** A comment inside a function is evaluated when a later example calls it, so this comes last. */
  judgeClaims(): void {
    const { outcomes } = this.#evidence;
    const observed = new Observed([...outcomes, ...this.#steps.map(({ thrown }) => thrown)]);
    const whole =
      !this.#aftermath.hasFailed && !this.#broken.length && outcomes.length === this.#plan.parts.length;
    for (const [result, steps] of Map.groupBy(this.#steps, (step) => step.result)) {
      const tallies = steps.map(({ outcome }) => new Tally(this.#plan, result, outcome.watched));
      for (const [index, step] of steps.entries())
        if (step.part.comments.length)
          judgeComments(this.#plan, step, observed, tallies[index] as Tally, whole);
      if (steps.some(({ ended }) => !ended)) continue;
      judgeShown(
        this.#plan,
        result,
        steps.map(({ outcome }) => outcome),
        this.#limits,
      );
      const tally = tallies.at(-1) as Tally;
      for (const problem of steps.flatMap((step) => judgeCommentPins(step.part, step.outcome)))
        tally.count(problem);
      for (const { body, stream, unordered } of result.example.pins) {
        const subject = stream === "stdout" ? "output" : "standard error";
        const problem = compareOutput(body, result[stream], { subject, unordered });
        tally.count(problem);
        if (problem)
          result.mended = {
            ...result.mended,
            [stream]: withoutTimings(result[stream], this.#plan, result.example.language as Language),
          };
      }
      const { part, outcome } = steps.at(-1) as Step;
      judgePasted(this.#plan, part, outcome, observed, tally);
    }
  }

  conclude(): ExampleResult[] {
    const hint = "An earlier example of its scope failed, which may be the cause. Mend that one first.";
    for (const result of this.#later)
      result.problems = result.problems.map((each) =>
        each.updatable ? { ...each, updatable: false, hint } : each,
      );
    for (const result of this.results.values()) {
      concludeInline(this.#plan, result);
      if (result.problems.length) result.status = "failed";
      if (result.status !== "passed") result.download = undefined;
    }
    return [...this.results.values()];
  }

  /** Without those that an earlier failure is to blame for. */
  #ownProblems(part: Part, outcome: KeptOutcome, verdict: Verdict): Verdict["problems"] {
    const faults = verdict.problems.length ? (outcome.faults ?? []) : [];
    const own = faults.filter((fault) => !this.#aftermath.explains(fault, part.example.language as Language));
    if (own.length < faults.length && !own.length) return [];
    const { problems } =
      own.length < faults.length
        ? judgePart(this.#plan, part, { ...outcome, faults: own }, this.#limits)
        : verdict;
    const isSetting = faults.some(({ phase }) => phase === "dependency");
    return isSetting ? problems.filter((problem) => this.#aftermath.isNew(problem)) : problems;
  }

  #lose(id: number, { declares, exitCode, stopped, faults = [] }: KeptOutcome): void {
    const { snippets } = this.#plan.scope;
    const { action, code } = snippets[id] as Part["snippet"];
    const endsProcess = exitCode !== undefined || stopped !== undefined;
    if (endsProcess) this.#aftermath.lose(snippets.slice(0, id + 1).map((each) => each.code));
    else this.#aftermath.lose(action === "check" && !snippets[id]?.file ? [] : (declares ?? [code]));
    // The imports of an example that began to run have had their effect.
    if (action === "run" && faults.some(({ phase }) => phase !== "runtime"))
      this.#aftermath.loseImports(declares);
  }
}

export function judgeScope(plan: Plan, evidence: Evidence, limits: Config["limits"]): ExampleResult[] {
  const judge = new ScopeJudge(plan, evidence, limits);
  for (const [id, outcome] of evidence.outcomes.entries()) judge.judgeSnippet(id, outcome);
  judge.judgeClaims();
  return judge.conclude();
}
