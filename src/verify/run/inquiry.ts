// The runs of one scope. One run gives both what the page shows and the verdicts. Each further kind of run has a
// reason of its own below, and an ordinary scope has none of them.
import type { Observation, Outcome, Probe, Scope, Snippet } from "../../languages/language.ts";
import { isOptional } from "../claims/probes.ts";
import type { KeptOutcome, Watched } from "../evidence.ts";
import { describeFault } from "../judge/faults.ts";
import type { Plan } from "../plan.ts";
import type { ExampleResult } from "../result.ts";
import { type Attempt, findVariation, type Run } from "./variation.ts";

/** The names by which watched code reaches its driver. They show where an example prints its own source. */
const HOOKS = /\$runpress\.|runpress\.host\.|RunpressDriver|runpress\/probe/;

/** `throw error`, `if n > 1: raise Error`, but not the word in a comment. */
const THROWS = /^[^#]*?(?<!\/\/.*|;;.*)\b(?:throw|raise|panic)\b/;

const endingOf = ({ faults = [], stopped, exitCode }: Outcome = {}): string =>
  JSON.stringify([
    faults.map(({ name, message, at }) => [name, message, at && "line" in at && at.line]),
    stopped,
    exitCode,
  ]);

const printsOf = (outcomes: readonly Outcome[]): string =>
  JSON.stringify(outcomes.map((each) => [each.stdout, each.stderr, endingOf(each)]));

const valuesIn = (outcomes: readonly Outcome[]): Observation[] =>
  outcomes.flatMap(({ values }) => values ?? []);

function withProbes(scope: Scope, change: (probe: Probe) => Probe | never[]): Scope {
  return {
    ...scope,
    snippets: scope.snippets.map((snippet) => ({ ...snippet, probes: snippet.probes.flatMap(change) })),
  };
}

const catching = (scope: Scope, ids: readonly number[]): Scope =>
  withProbes(scope, (probe) => (ids.includes(probe.id) ? { ...probe, throws: "catch" } : probe));

/** The probes on statements that are said to throw and that did not end, outermost first. */
function thrownIn({ unfinished = [], values = [] }: Outcome, scope: Scope, withKnown: boolean): number[] {
  const known = values
    .filter(({ rethrown }) => rethrown && withKnown)
    .map(({ probe }) => probe)
    .reverse();
  const probes = scope.snippets.flatMap((snippet) => snippet.probes);
  return [...unfinished, ...known].filter((id) =>
    probes.some((probe) => probe.id === id && probe.throws === "watch"),
  );
}

/**
 * Inside a function or a `try`, a stated error is thrown on, since the example may catch it. If it ends the
 * example instead, the scope is run again with that error caught.
 */
async function goOnAfterErrors(first: Scope, run: Run): Promise<Attempt> {
  let attempt = { scope: first, outcomes: await run(first) };
  // A function that throws on purpose is to be left, so the claim belongs on the call.
  const leaves = ({ code, probes }: Snippet): Probe[] =>
    probes.filter(({ line, endsOn = line }) => THROWS.test(code.split("\n")[endsOn - 1] ?? ""));
  const tried = new Set(first.snippets.flatMap(leaves).map(({ id }) => id));
  while (true) {
    const { scope, outcomes } = attempt;
    const ended = scope.snippets.filter(
      ({ id, expects, interactive }) => outcomes[id]?.faults?.length && !expects && !interactive,
    );
    const picks = ended.flatMap(({ id }) =>
      thrownIn(outcomes[id] as Outcome, scope, true)
        .filter((probe) => !tried.has(probe))
        .slice(0, 1)
        .map((probe) => ({ id, probe })),
    );
    if (!picks.length) return attempt;
    for (const { probe } of picks) tried.add(probe);
    const next = await run(
      catching(
        scope,
        picks.map(({ probe }) => probe),
      ),
    );
    // An error that the example had caught itself makes no difference to how it ends. A statement that runs more
    // than once is a function's own behaviour, which its callers have to see.
    const runsOnce = (probe: number): boolean =>
      valuesIn(next).filter((each) => each.probe === probe).length === 1;
    const kept = picks
      .filter(({ id, probe }) => endingOf(next[id]) !== endingOf(outcomes[id]) && runsOnce(probe))
      .map(({ probe }) => probe);
    if (kept.length)
      attempt = {
        scope: catching(scope, kept),
        outcomes: kept.length === picks.length ? next : await run(catching(scope, kept)),
      };
  }
}

/** Watching must not be what fails an example. If it may be, the scope is run with only its `=>` comments watched. */
async function withoutDisturbance(
  plan: Plan,
  run: Run,
  fails: (id: number, outcome: Outcome) => boolean,
): Promise<Attempt> {
  const watched = await goOnAfterErrors(plan.scope, run);
  const isWatched = ({ probes }: Snippet): boolean =>
    probes.some((probe) => isOptional(probe) || probe.goesOn);
  const showsHooks = watched.outcomes.some(({ stdout = "", stderr = "" }) => HOOKS.test(stdout + stderr));
  const isSuspect = (outcome: Outcome, id: number): boolean => {
    const [fault] = outcome.faults ?? [];
    const causes = plan.scope.snippets.slice(fault?.phase === "compile" ? id : 0, id + 1);
    const { missingName, missingPackage } = plan.parts[id]?.example.language ?? {};
    // Only the `try` around a stated error can hide a name.
    const isMissing = fault && [missingName, missingPackage].some((each) => each?.test(describeFault(fault)));
    return (
      causes.some((each) => (isMissing ? each.probes.some(({ goesOn }) => goesOn) : isWatched(each))) &&
      fails(id, outcome)
    );
  };
  const suspects = [...watched.outcomes.keys()].filter((id) =>
    isSuspect(watched.outcomes[id] as Outcome, id),
  );
  if (!suspects.length && !(showsHooks && plan.scope.snippets.some(isWatched))) return watched;
  const plain = await goOnAfterErrors(
    withProbes(plan.scope, (probe) => (isOptional(probe) ? [] : { ...probe, goesOn: false })),
    run,
  );
  const mended = suspects.filter((id) => plain.outcomes[id] && !fails(id, plain.outcomes[id]));
  if (showsHooks || !mended.length) return showsHooks ? plain : watched;
  // An example that fails only now and then is not to be saved by a second try.
  const again = await run(watched.scope);
  return mended.every((id) => endingOf(again[id]) === endingOf(watched.outcomes[id])) ? plain : watched;
}

/** A language that cannot report an error and throw it on has it caught in a further run, only to learn what it is. */
async function nameHandledErrors({ scope, outcomes }: Attempt, run: Run): Promise<void> {
  const probes = outcomes.flatMap((outcome) =>
    outcome.faults?.length ? [] : thrownIn(outcome, scope, false),
  );
  for (const [id, { values = [] }] of probes.length ? (await run(catching(scope, probes))).entries() : []) {
    const named = values
      .filter(({ probe, thrown }) => thrown && probes.includes(probe))
      .map((each) => ({ ...each, rethrown: true }));
    const outcome = outcomes[id];
    if (outcome) outcome.values = [...(outcome.values ?? []), ...named];
  }
}

/** Showing these values runs the author's code, so it has a run of its own, which counts if it prints the same. */
async function showWithheld(
  { scope, outcomes }: Attempt,
  probes: readonly number[],
  run: Run,
): Promise<void> {
  const again = await run(
    withProbes(scope, (probe) => (probes.includes(probe.id) ? { ...probe, shows: undefined } : probe)),
  );
  const isWanted = ({ probe }: Observation): boolean => probes.includes(probe);
  const othersIn = (all: readonly Outcome[]): string =>
    JSON.stringify(
      valuesIn(all)
        .filter((each) => !isWanted(each))
        .map(({ shown }) => shown[0]?.replace(/0x[\da-f]+|@[\da-f]+/g, "")),
    );
  if (printsOf(again) !== printsOf(outcomes) || othersIn(again) !== othersIn(outcomes)) return;
  for (const [id, outcome] of outcomes.entries())
    outcome.values = [
      ...(outcome.values ?? []).filter((each) => !isWanted(each)),
      ...(again[id]?.values ?? []).filter(isWanted),
    ];
}

/** Two pipes do not tell which was written first, so where a claim needs that, the scope is run with one. */
async function interleave(plan: Plan, { scope, outcomes }: Attempt, run: Run): Promise<void> {
  const needsOrder = ({ stdout, stderr }: Outcome, id: number): boolean => {
    const { snippet, example } = plan.parts[id] ?? {};
    return Boolean(stdout && stderr && (snippet?.interactive || example?.announced || example?.nextBlock));
  };
  const merged = outcomes.some(needsOrder)
    ? await run({ ...scope, access: { ...scope.access, oneStream: true } })
    : [];
  const letters = (text = ""): string => [...text].sort().join("");
  for (const [id, outcome] of outcomes.entries()) {
    const text = merged[id]?.stdout;
    if (needsOrder(outcome, id) && letters(text) === letters(`${outcome.stdout}${outcome.stderr}`))
      (outcome as KeptOutcome).interleaved = text;
  }
}

/** The outcomes as they are stored: what only serves claims is set apart from what a page shows. */
function kept({ scope, outcomes }: Attempt, repeated: Watched["repeated"][] = []): KeptOutcome[] {
  const optional = new Set(
    scope.snippets.flatMap(({ probes }) => probes.filter(isOptional).map(({ id }) => id)),
  );
  const isShown = ({ probe, thrown, rethrown }: Observation): boolean =>
    thrown ? !rethrown : !optional.has(probe);
  const present = <Fields extends object>(fields: Fields): Partial<Fields> =>
    Object.fromEntries(
      Object.entries(fields).filter(([, value]) => (Array.isArray(value) ? value.length : value)),
    ) as Partial<Fields>;
  return outcomes.map(({ values = [], notComments = [], unfinished, printedValues, ...outcome }, id) => {
    const watched = present({
      asked: scope.snippets[id]?.probes.filter(isOptional).map((probe) => probe.id),
      values: values.filter((each) => !isShown(each)),
      notComments: notComments.filter((probe) => optional.has(probe)),
      unfinished: outcome.faults?.length ? thrownIn({ unfinished }, scope, false) : [],
      printedValues,
      repeated: repeated[id],
    });
    const own = {
      values: values.filter(isShown),
      notComments: notComments.filter((probe) => !optional.has(probe)),
    };
    return { ...outcome, ...present({ ...own, watched: Object.keys(watched).length ? watched : undefined }) };
  });
}

export interface Judges {
  /** Whether a snippet did not run as far as it was meant to. */
  fails(id: number, outcome: Outcome): boolean;
  judge(outcomes: KeptOutcome[]): ExampleResult[];
}

export async function gatherOutcomes(plan: Plan, run: Run, { fails, judge }: Judges): Promise<KeptOutcome[]> {
  const attempt = await withoutDisturbance(plan, run, fails);
  if (!plan.scope.snippets.some(({ watchesPrints }) => watchesPrints)) return kept(attempt);
  await nameHandledErrors(attempt, run);
  await interleave(plan, attempt, run);
  let results = judge(kept(attempt));
  const withheld = results.flatMap((result) => result.withheld ?? []);
  if (withheld.length) {
    await showWithheld(attempt, withheld, run);
    attempt.scope = withProbes(attempt.scope, (probe) =>
      withheld.includes(probe.id) ? { ...probe, shows: undefined } : probe,
    );
    results = judge(kept(attempt));
  }
  return kept(
    attempt,
    results.some(({ wantsRepeats }) => wantsRepeats) ? await findVariation(attempt, run) : [],
  );
}
