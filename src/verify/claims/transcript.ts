// Judges one entry of a transcript.
import type { TranscriptEntry, Problem, Source } from "../../article/article.ts";
import { linesOf, sourceOf } from "../../article/source.ts";
import { isComment } from "../../article/transcript.ts";
import type { Language, TranscriptSyntax } from "../../languages/language.ts";
import type { KeptOutcome } from "../evidence.ts";
import { describeFault } from "../judge/faults.ts";
import { insideQuotes, syntaxOf } from "./literals.ts";
import { withRemark } from "./remarks.ts";
import { ruleFor, type Subject } from "./rules.ts";
import { isNearly } from "./nearly.ts";
import { textSubject } from "./observed.ts";
import { asVarying } from "./tally.ts";
import { readsClock, withoutTimings, withVaryingHidden } from "./varying.ts";
import { compareOutput } from "./mismatch.ts";
import { firstDifference, outputLines } from "./pin.ts";
import type { Part, Plan } from "../plan.ts";
import type { Answer } from "../result.ts";

/** Joins pieces of output so that each starts on a line of its own. */
export function joinOutput(pieces: readonly (string | undefined)[]): string {
  return pieces.map((piece) => (!piece || piece.endsWith("\n") ? (piece ?? "") : `${piece}\n`)).join("");
}

/** The answer without the comments that follow it after a blank line, which introduce the next entry. */
export function withoutRemarks(answer: Source, language: Language): Source | undefined {
  const lines = linesOf(answer);
  const lastOwn = lines.findLastIndex(({ text }) => text.trim() && !isComment(text, language));
  const blank = lines.findIndex(({ text }, index) => index > lastOwn && !text.trim());
  if (blank < 0) return answer;
  return blank === 0 ? undefined : sourceOf(answer.file, lines.slice(0, blank));
}

function fitsPin(written: string, actual: string): boolean {
  return !firstDifference(outputLines(written), outputLines(actual));
}

/** The answer without the comments below it, or the text of those comments if it is nothing else. */
function statedIn(answer: string, language: Language): string {
  const lines = answer.split("\n");
  const own = lines.slice(0, lines.findLastIndex((line) => line.trim() && !isComment(line, language)) + 1);
  return (
    own.length ? own : lines.map((line) => line.replace(/^\s*([^\w\s])\1*\s*(?:=>|->|[⇒→=])?\s?/, ""))
  ).join("\n");
}

/** Whether an answer that is not the real one letter by letter is true by a rule, or nearly so. */
function compareAsValue(
  answer: string,
  reals: readonly string[],
  outcome: KeptOutcome,
  language: Language,
): "true" | "nearly" | undefined {
  const syntax = syntaxOf(language);
  const { normalize = (text: string): string => text, accepts } = language.transcript as TranscriptSyntax;
  const text = normalize(statedIn(answer, language)).trimEnd();
  const echo = normalize(outcome.echo ?? "").trim();
  // Given twice, the echo counts as a value whatever its shape, as with `res0: List[Int] = List(1)`.
  const values = [...(outcome.watched?.printedValues ?? []), [echo, echo]];
  const subjects = reals.map((real) => textSubject(normalize(real).trimEnd(), values));
  // A language with customs of its own says what dots mean: to doctest they are text, unless a directive is given.
  const reading = { syntax, keepsLines: true, keepsDots: accepts !== undefined };
  const texts = [text, withRemark(text, syntax)?.value ?? text];
  // A prompt shows a string in quotes and printed text without, so quotes count here.
  const isTrue = (subject: Subject): boolean =>
    texts.some((each) => ruleFor(each, subject, reading) && insideQuotes(each) !== subject.text);
  if (subjects.some(isTrue)) return "true";
  const mayBeNear = ({ text: real = "" }: Subject): boolean =>
    (/[\])}>]$/.test(real) || withRemark(text, syntax, "loosely")?.value === real) &&
    !(accepts && text.includes("..."));
  return subjects.some((subject) => mayBeNear(subject) && isNearly(text, subject, syntax))
    ? "nearly"
    : undefined;
}

export function judgeEntry(
  plan: Plan,
  part: Part,
  outcome: KeptOutcome,
): { answer: Answer; mismatch?: Problem } {
  const language = part.example.language as Language;
  const syntax = language.transcript as TranscriptSyntax;
  const entry = part.example.entries?.[part.entry as number] as TranscriptEntry;
  if (syntax.skips?.(entry.code.text))
    return { answer: { text: "(not run)", isError: false, matches: true } };
  const faults = outcome.faults ?? [];
  const errors = faults.map((fault) => fault.shown ?? describeFault(fault));
  const apart = joinOutput([outcome.stdout, outcome.stderr]);
  const printed = outcome.interleaved ?? apart;
  const text = joinOutput([printed, outcome.echo, ...errors]).replace(/\n$/, "");

  const isProject = plan.scope.settings.project;
  if (isProject && !faults.length && syntax.isStoodInFor?.(entry.code.text))
    return { answer: { text, isError: false, matches: true, isRemark: true } };

  const own = entry.answer && withoutRemarks(entry.answer, language);
  const normalize = syntax.normalize?.bind(syntax);
  const compare = (written: Source, actual: string): Problem | undefined =>
    compareOutput(written, actual, { subject: "answer", normalize });
  const echoes = outcome.echo?.trim() === syntax.emptyEcho ? [outcome.echo, ""] : [outcome.echo];
  const readings = new Set(
    [printed, apart].flatMap((each) => echoes.map((echo) => joinOutput([each, echo, ...errors]))),
  );
  const fits = (written: Source): boolean => [...readings].some((each) => !compare(written, each));
  const mismatch = !own || fits(own) || fits(entry.answer as Source) ? undefined : compare(own, text);
  const isSilent =
    own?.text.split("\n").every((line) => isComment(line, language) && !/=>|->|[⇒→]/.test(line)) &&
    [...readings].some((each) => !each.trim());
  if (mismatch && isSilent)
    return { answer: { text, isError: false, matches: true, keepsWritten: true, isRemark: true } };
  const likeness =
    mismatch && own && !faults.length
      ? compareAsValue(own.text, [...readings], outcome, language)
      : undefined;
  if (likeness === "true") return { answer: { text, isError: false, matches: true, keepsWritten: true } };
  // Wildcards alone never excuse a failure: the answer has to show one.
  const namesIt = (written: string): boolean =>
    faults.some(({ name }) => name && written.split(/[\s:]/).includes(name));
  const isError =
    faults.length > 0 && own !== undefined && (syntax.error.test(own.text) || namesIt(own.text));
  const refused = mismatch || (faults.length > 0 && !isError);
  if (
    refused &&
    own &&
    syntax.accepts?.({ code: entry.code.text, written: own.text, outcome, fits: fitsPin })
  )
    return { answer: { text, isError: faults.length > 0, matches: true } };
  if (likeness === "nearly") return { answer: { text, isError: false, matches: true, nearly: mismatch } };
  // An error other than the one that is written is a crash, and no update may accept it.
  const hint = "Mend the entry, or if this error is the point, write it as the answer yourself.";
  const problem =
    mismatch && faults.length && part.snippet.expects !== "exit"
      ? { ...mismatch, updatable: false, hint }
      : mismatch;
  const onClock =
    own && readsClock(plan, part, 1, Infinity) ? withVaryingHidden([text, own.text]) : undefined;
  const pattern = problem?.updatable ? (outcome.watched?.repeated?.patterns?.output ?? onClock) : undefined;
  const mended = withoutTimings(pattern ?? text, plan, language);
  return {
    answer: { text, isError, matches: !mismatch, mended },
    mismatch: problem && pattern ? asVarying(problem, pattern) : problem,
  };
}
