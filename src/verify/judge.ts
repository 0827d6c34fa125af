// Outcomes -> results. It is the same whether the outcomes are fresh, cached or recorded.
import type { Example, Problem } from "../article/article.ts";
import { placeIn } from "../article/source.ts";
import type { Config } from "../config/schema.ts";
import type { Fault, Observation, Outcome, Position } from "../languages/language.ts";
import { downloadOf } from "./download.ts";
import { blocksScope, judgePart, type Verdict } from "./expectations.ts";
import { describeFault } from "./faults.ts";
import { compareOutput, quote, UPDATABLE } from "./mismatch.ts";
import type { Part, Plan } from "./plan.ts";
import type { Candidate } from "./probes.ts";
import type { ExampleResult, ExpectedError, Origin, Status } from "./result.ts";
import { joinOutput } from "./transcript.ts";
import { judgeValue } from "./values.ts";

/** What is known of a scope. There is an outcome for each snippet up to the one that stopped it. */
export interface Evidence {
  outcomes: Outcome[];
  versions: string[];
  source: Origin;
}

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
    answers: [],
    versions: [],
    problems: [...example.problems],
  };
}

/** From a position in a part to one in its example, which differ in a transcript. */
function inExample<Located extends Position>(part: Part, located: Located): Located {
  if (part.source === part.example.code) return located;
  const { line, column } = placeIn(part.source, located);
  const index = part.example.code.starts.findIndex((start) => start.line === line);
  return { ...located, line: index + 1, column: column - (part.example.code.starts[index]?.column ?? 1) + 1 };
}

function expectedError(part: Part, { phase, name, message, at, length }: Fault): ExpectedError {
  const error: ExpectedError = { phase: phase === "runtime" ? phase : "compile", name, message };
  if (!at || !("snippet" in at) || at.snippet !== part.snippet.id || at.line === undefined) return error;
  return { ...error, ...inExample(part, { line: at.line, column: at.column ?? 1 }), length };
}

function addOutcome(result: ExampleResult, part: Part, outcome: Outcome, verdict: Verdict): void {
  const shift = result.stdout.length;
  for (const table of outcome.tables ?? [])
    result.tables.push({ ...table, start: table.start + shift, end: table.end + shift });
  result.stdout +=
    part.entry === undefined ? (outcome.stdout ?? "") : joinOutput([outcome.stdout, outcome.echo]);
  result.stderr += outcome.stderr ?? "";
  result.exitCode ??= outcome.exitCode;
  result.hovers = result.hovers.concat((outcome.hovers ?? []).map((hover) => inExample(part, hover)));
  result.errors.push(...verdict.expected.map((fault) => expectedError(part, fault)));
  result.problems.push(...verdict.problems);
  if (verdict.answer) result.answers.push(verdict.answer);
}

function judgeProbe(
  result: ExampleResult,
  part: Part,
  candidate: Candidate,
  seen: Observation[] | undefined,
): Problem | undefined {
  const at = { kind: "mismatch" as const, ...placeIn(part.source, candidate) };
  if (!seen) {
    const hint =
      "Put it right after a statement that has a value and that runs to its end, or drop the `=>`.";
    return {
      ...at,
      length: candidate.valueColumn - candidate.column,
      message: "this value comment was never evaluated",
      hint,
    };
  }
  const value = judgeValue(candidate, seen);
  const placed = inExample(part, value);
  result.values.push({ ...placed, valueColumn: value.valueColumn + placed.column - value.column });
  if (value.matches) return undefined;
  const subject = seen.some(({ printed }) => printed !== undefined) ? "this prints" : "the value is";
  return {
    ...at,
    length: candidate.valueColumn - candidate.column + candidate.written.length + 1,
    message: `${subject} ${quote(value.actual)}, not ${quote(value.written)}`,
    ...UPDATABLE,
    diff: { expected: value.written, actual: value.actual },
  };
}

/** The comment on a statement that threw as expected may name the error: `f(); // => TypeError`. */
function thrownValue({ snippet, candidates }: Part, { expected }: Verdict, outcome: Outcome): Outcome[] {
  const fault = expected.find(({ phase }) => phase === "runtime");
  const isAnswered = (id: number): boolean =>
    Boolean(outcome.values?.some(({ probe }) => probe === id) || outcome.notComments?.includes(id));
  const line =
    fault?.at && "snippet" in fault.at && fault.at.snippet === snippet.id ? (fault.at.line ?? 0) : 0;
  const probe = snippet.probes.find(
    ({ id }, index) => !isAnswered(id) && (candidates[index] as Candidate).line >= line,
  );
  if (!fault || !probe) return [];
  const names = [describeFault(fault), fault.name ?? fault.message];
  return [
    {
      values: [
        {
          probe: probe.id,
          shown: ["", "throws ", "Uncaught "].flatMap((lead) => names.map((name) => lead + name)),
        },
      ],
    },
  ];
}

/** A comment inside a function is evaluated when a later example calls it, so these are judged last. */
function judgeProbes(done: Map<Part, ExampleResult>, outcomes: readonly Outcome[], complete: boolean): void {
  const seen = Map.groupBy(
    outcomes.flatMap(({ values }) => values ?? []),
    ({ probe }) => probe,
  );
  const text = new Set(outcomes.flatMap(({ notComments }) => notComments ?? []));
  for (const [part, result] of done) {
    for (const [index, { id }] of part.snippet.probes.entries()) {
      if (text.has(id) || (!complete && !seen.has(id))) continue;
      const problem = judgeProbe(result, part, part.candidates[index] as Candidate, seen.get(id));
      if (problem) result.problems.push(problem);
    }
  }
}

export function judgeScope(
  plan: Plan,
  { outcomes, versions, source }: Evidence,
  limits: Config["limits"],
): ExampleResult[] {
  const results = new Map(plan.examples.map((example) => [example, emptyResult(example, "blocked")]));
  const done = new Map<Part, ExampleResult>();
  const thrown: Outcome[] = [];
  let stoppedAt: ExampleResult | undefined;
  for (const [id, outcome] of outcomes.entries()) {
    const part = plan.parts[id] as Part;
    const verdict = judgePart(plan, part, outcome, limits);
    if (part.snippet.action === "save" && !verdict.problems.length) continue;
    // A file that cannot be saved fails the example that was to come next.
    const isExample = ({ snippet }: Part): boolean => snippet.action !== "save";
    const owner = isExample(part) ? part : (plan.parts.slice(id).find(isExample) as Part);
    const result = results.get(owner.example) as ExampleResult;
    Object.assign(result, { status: "passed", source, versions });
    addOutcome(result, part, outcome, verdict);
    if (blocksScope(verdict)) {
      stoppedAt = result;
      break;
    }
    done.set(part, result);
    thrown.push(...thrownValue(part, verdict, outcome));
    if (part.snippet.action === "run") result.download = () => downloadOf(plan, outcomes, id);
  }
  judgeProbes(
    done,
    [...outcomes, ...thrown],
    !stoppedAt && plan.examples.every(({ mode }) => mode !== "broken"),
  );

  for (const result of results.values()) {
    for (const pin of result.status === "passed" && result !== stoppedAt ? result.example.pins : []) {
      const subject = pin.stream === "stdout" ? "output" : "standard error";
      const problem = compareOutput(pin.body, result[pin.stream], { subject, unordered: pin.unordered });
      if (problem) result.problems.push(problem);
    }
    if (result.problems.length) Object.assign(result, { status: "failed", download: undefined });
  }
  return [...results.values()];
}
