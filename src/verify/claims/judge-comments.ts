// Judges the claims in a snippet's comments.
import type { Problem } from "../../article/article.ts";
import type { Language } from "../../languages/language.ts";
import type { KeptOutcome } from "../evidence.ts";
import { inExample, type Part, type Plan } from "../plan.ts";
import type { ValueComment } from "../result.ts";
import { type Claim, codeOf, problemAt, states } from "./claim.ts";
import type { Row } from "./comments.ts";
import { isProse, mayBeProse, statedValue } from "./excuses.ts";
import { extentOf, textOf } from "./extent.ts";
import { syntaxOf } from "./literals.ts";
import { contrast, quote, UPDATABLE } from "./mismatch.ts";
import { isNearly } from "./nearly.ts";
import type { Observed } from "./observed.ts";
import { Layout } from "./placement.ts";
import { PRINTS } from "./probes.ts";
import { type Candidate, candidatesFor, likeliest, nearMissesFor } from "./subjects.ts";
import { EXCUSES, type Tally } from "./tally.ts";
import { judgeThrown } from "./judge-thrown.ts";
import { readsClock, withVaryingHidden } from "./varying.ts";

/** Names the first line that differs, if there are several. */
function describe({ says, actual }: Candidate, written: string): string {
  const [reals, owns] = [actual.split("\n"), written.split("\n")];
  const at = reals.findIndex((line, index) => line.trim() !== owns[index]?.trim());
  if (at < 1 || says === "the value is") return `${says} ${contrast(actual, written).join(", not ")}`;
  const difference =
    at < owns.length
      ? contrast(reals[at] as string, owns[at] as string).join(", not ")
      : `${quote(reals[at] as string)}, which is not written here`;
  return `as line ${at + 1}, ${says} ${difference}`;
}

/** The rows that make the claim true, if some do. */
function trueRows(claim: Claim, candidates: readonly Candidate[]): Row[] | undefined {
  const holds = (rows: Row[], says?: Candidate["says"]): boolean =>
    candidates.some((each) => (says ?? each.says) === each.says && states(claim, rows, each.subjects));
  // What it printed and then its value may each have a line.
  const isBoth = (rows: Row[]): boolean =>
    claim.repeats && holds(rows.slice(0, -1), "this prints") && holds(rows.slice(-1), "the value is");
  // In `print("Result:", 5)  # Result: 5`, the label is part of the output.
  const { head, lead } = claim;
  const isPrinted = ([first, ...rest]: Row[]): boolean =>
    first === head &&
    lead !== "" &&
    holds([{ ...head, indent: 0, text: lead + " ".repeat(head.indent) + head.text }, ...rest], "this prints");
  return claim.rows
    .map((_, index) => claim.rows.slice(0, index + 1))
    .slice(claim.length - 1)
    .find((rows) => holds(rows) || isBoth(rows) || isPrinted(rows));
}

/** Notes the real result of a claim, for the page to fill in or for `--update` to write. */
function keep(
  { result }: Tally,
  claim: Claim,
  rows: readonly Row[],
  { says, actual }: Candidate,
  matches: boolean,
): void {
  const { line, column, valueColumn } = rows[0] as Row;
  const placed = inExample(claim.part, { line, column });
  const written = textOf(rows);
  const { shown = [], type } = claim.evaluations[0] ?? {};
  const answer = claim.syntax.answer?.(written);
  const value: ValueComment = {
    ...placed,
    valueColumn: placed.column + valueColumn - column,
    written,
    actual,
    matches,
    extraLines: rows.length - 1,
  };
  result.values.push({
    ...value,
    close: claim.close,
    isPrinted: says !== "the value is",
    lead:
      answer &&
      (answer.fits(shown, type) ? answer.lead : answer.lead.replace(/:.*=$/, type ? `: ${type} =` : " =")),
    repeatsLead: claim.repeats || claim.form.isFirm || line > claim.line,
  });
}

/** The claim has no subject that is known. */
function reportUnknown(claim: Claim, isUnseen: boolean, tally: Tally): void {
  const { printed, shown: [value] = [] } = claim.evaluations[0] ?? {};
  const unwatched = claim.language.values ? undefined : EXCUSES.unwatched;
  const hint = "Put it right after a statement that has a value and that runs to its end, or drop the `=>`.";
  const real = `this prints ${printed ? quote(printed.trimEnd()) : "nothing while it runs"}, and returns ${value ? quote(value) : "nothing"}`;
  if (claim.form.kind === "value")
    tally.count(problemAt(claim, "this value comment was never evaluated", unwatched ?? hint));
  else if (isUnseen)
    tally.warn(problemAt(claim, "this result could not be observed"), unwatched ?? EXCUSES.unseen);
  else
    tally.warn(
      problemAt(claim, claim.evaluations.length ? real : "this statement is never run"),
      EXCUSES.prose,
    );
}

/** Returns the rows that the claim takes up, or none if it is prose. */
function judgeUntrue(plan: Plan, claim: Claim, candidates: readonly Candidate[], tally: Tally): Row[] {
  const { form, evaluations, syntax, endsOn = claim.line } = claim;
  const meant = likeliest(claim, candidates);
  // Output with a blank line in it goes on below that line.
  const lines = !claim.head.text && meant?.actual.includes("\n\n") ? meant.actual.split("\n").length : 0;
  const rows = claim.rows.slice(0, Math.max(claim.length, lines));
  const { text, written } = statedValue(claim, rows);
  const subjects = [...candidates.flatMap((each) => each.subjects), ...nearMissesFor(claim, text)];
  const texts = claim.rows
    .slice(0, rows.length + 20)
    .map((_, index) => textOf(claim.rows.slice(0, index + 1)));
  const isNear = [text, ...texts.slice(rows.length)].some((each) =>
    subjects.some((it) => isNearly(each, it, syntax)),
  );
  const isWithheld = evaluations.some(({ withheld }) => withheld);
  const isUnseen = isWithheld || !claim.isWatched;
  if (isWithheld) tally.result.withheld = [...(tally.result.withheld ?? []), claim.id];
  const isUnreached =
    claim.isWatched && !evaluations.length && form.says === "prints" && PRINTS.test(codeOf(claim));
  if (isProse(claim, rows, meant, isNear || isUnseen || isUnreached)) return [];
  if (!meant) {
    reportUnknown(claim, isUnseen, tally);
    return rows;
  }
  const problem: Problem = {
    ...problemAt(claim, describe(meant, isNear ? text : written)),
    ...UPDATABLE,
    diff: { expected: written, actual: meant.actual },
  };
  const isWhole = meant.says === "the example prints";
  const onClock = readsClock(plan, claim.part, isWhole ? 1 : endsOn, endsOn);
  const { probes = [], output, patterns = {} } = tally.repeated ?? {};
  if (isNear) tally.warn(problem, EXCUSES.nearly);
  else if (form.kind === "value" && claim.isRemote) {
    const message = `other comments stand between this value comment and the last statement, whose result is ${quote(meant.actual)}`;
    tally.count(
      problemAt(
        claim,
        message,
        "Put it right after its statement. If that one is commented out, drop the `=>`.",
      ),
    );
  } else if (form.kind === "value" || (form.isFirm && meant.says === "this prints")) {
    const pattern =
      patterns[isWhole ? "output" : claim.id] ??
      (onClock ? withVaryingHidden([meant.actual, written]) : undefined);
    tally.refute(problem, pattern);
    keep(tally, claim, rows, { ...meant, actual: pattern ?? meant.actual }, false);
  } else {
    const unseen = isUnseen && claim.language.values ? EXCUSES.unseen : undefined;
    const excuse = unseen ?? (mayBeProse(claim, rows, meant) ? EXCUSES.prose : undefined);
    if (tally.doubt(problem, excuse, onClock || Boolean(isWhole ? output : probes.includes(claim.id))))
      keep(tally, claim, rows, meant, false);
  }
  return rows;
}

function judgeResult(plan: Plan, claim: Claim, tally: Tally): Row[] {
  const { form } = claim;
  const candidates = candidatesFor(claim);
  const [first] = candidates;
  const rows = form.says === "throws" ? undefined : trueRows(claim, candidates);
  if (rows) {
    // Words that happen to be a statement's value are no claim. Words that it printed are.
    if (form.kind === "plain" && first?.says !== "this prints" && !statedValue(claim, rows).isValue)
      return [];
    if (form.kind === "value") keep(tally, claim, rows, first as Candidate, true);
    tally.count();
    return rows;
  }
  const isEmpty = !textOf(claim.rows.slice(0, claim.length));
  if (isEmpty && form.kind !== "value") return [];
  if (isEmpty && first && !(claim.isRemote && claim.apart)) {
    keep(tally, claim, [claim.head], first, true);
    return [claim.head];
  }
  return (
    judgeThrown(claim, [], tally) ??
    (form.says === "throws" ? [] : judgeUntrue(plan, claim, candidates, tally))
  );
}

export interface Step {
  part: Part;
  outcome: KeptOutcome;
  /** It ran as far as it was meant to. If not, only what was evaluated is judged. */
  ended: boolean;
}

/** Unless the scope is `whole`, a value comment that was never evaluated may only have been blocked. */
export function judgeComments(
  plan: Plan,
  { part, outcome, ended }: Step,
  observed: Observed,
  tally: Tally,
  whole: boolean,
): void {
  const language = part.example.language as Language;
  const comments = part.comments.filter(({ id }) => !observed.notComments.has(id));
  const alone = new Map(comments.flatMap((each) => (each.alone ? [[each.line, each]] : [])));
  const layout = new Layout(part.source.text, comments);
  // Where code does not compile, nobody knows which statement a comment is about.
  const refused = ended ? [] : (outcome.faults ?? []).filter(({ phase }) => phase !== "runtime");
  const end = Math.min(...refused.map(({ at }) => (at && "line" in at && at.line) || 0));
  const claimed = new Set<number>();
  let covered = 0;
  for (const comment of comments.filter(({ line }) => line < end)) {
    const { id, form, line } = comment;
    const [evaluations, errors] = [observed.evaluations(id), observed.errors(id)];
    const isValue = form.kind === "value";
    const isWatched = isValue ? evaluations.length > 0 : observed.asked.has(id);
    const isDue = evaluations.length || errors.length || (isValue && language.values ? whole : ended);
    if (!isDue || (form.kind === "plain" && !isWatched) || (claimed.has(line) && (comment.alone || !isValue)))
      continue;
    const placement = layout.of(comment);
    if (!isValue && !placement.endsOn) continue;
    const claim: Claim = {
      ...comment,
      ...placement,
      ...extentOf(comment, alone, language),
      ...{ part, language, syntax: syntaxOf(language), outcome, evaluations, isWatched },
      atEnd: placement.atEnd && ended && (language.values !== undefined || !claimed.size),
      starts: [observed.evaluations(comment.runProbe ?? -1).at(-1)?.offset ?? covered, covered],
      isRemote: placement.between.some((each) => !claimed.has(each)),
    };
    const last = ((errors.length && judgeThrown(claim, errors, tally)) || judgeResult(plan, claim, tally)).at(
      -1,
    );
    for (let each = line; each <= (last?.line ?? 0); each++) claimed.add(each);
    const { offset, printed = "" } = evaluations.at(-1) ?? {};
    if (last && offset !== undefined) covered = offset + printed.length;
  }
}
