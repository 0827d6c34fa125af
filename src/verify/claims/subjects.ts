// What a claim in a comment is about: its statement's value, what that printed, or what the statements above printed.
import { type Claim, codeOf } from "./claim.ts";
import { hasValue, printSubject, resultText, textSubject, valueSubject } from "./observed.ts";
import { outputLines } from "./pin.ts";
import { speaksOfOutput } from "./probes.ts";
import type { Subject } from "./rules.ts";

/** A subject, with the words for a message about it. */
export interface Candidate {
  subjects: Subject[];
  says: "the value is" | "this prints" | "the example prints";
  actual: string;
}

function valueCandidate({ evaluations }: Claim): Candidate[] {
  const times = evaluations.flatMap((each) => valueSubject(each) ?? []);
  if (!times.length || times.length < evaluations.length) return [];
  return [
    {
      subjects: times.length > 1 ? [{ times }] : times,
      says: "the value is",
      actual: resultText(evaluations, ({ shown }) => shown[0]),
    },
  ];
}

function printCandidate({ evaluations, length }: Claim): Candidate[] {
  const times = evaluations.map((each) => printSubject(each) ?? { text: "" });
  const joined = (stream: "printed" | "printedError"): string =>
    evaluations.map((each) => each[stream] ?? "").join("");
  const [out, error] = [joined("printed"), joined("printedError")];
  if (!out && !error) return [];
  const values = times.flatMap((each) => each.values ?? []);
  // The two streams do not tell which was written first.
  const subjects = [...new Set([out || error, out + error, error + out])].map((text) =>
    textSubject(text, values),
  );
  const texts = times.map(({ text }) => text);
  const listed =
    length === 1 && !texts.some((text) => text?.includes("\n")) ? texts.join(", ") : subjects[0]?.text;
  const actual = new Set(texts).size === 1 ? texts[0] : listed;
  return [
    {
      subjects: times.length > 1 ? [...subjects, { times }] : subjects,
      says: "this prints",
      actual: actual ?? "",
    },
  ];
}

function runCandidates({ evaluations, outcome, atEnd, starts }: Claim): Candidate[] {
  const { stdout = "", stderr = "", tables = [], interleaved, watched } = outcome;
  const { offset, printed = "" } = evaluations.at(-1) ?? {};
  const end = atEnd ? stdout.length : offset === undefined ? 0 : offset + printed.length;
  const texts = [
    ...starts.map((start) => stdout.slice(start, end)),
    stdout.slice(0, end),
    ...(atEnd ? [interleaved ?? (stdout ? "" : stderr)] : []),
  ];
  const candidates = [...new Set(texts)].filter(Boolean).map((text): Candidate => {
    const subject = textSubject(text, watched?.printedValues);
    return { subjects: [subject], says: "the example prints", actual: subject.text as string };
  });
  if (atEnd && tables.length) candidates.at(-1)?.subjects.push({ tables });
  return candidates;
}

const isPlainData = ({ evaluations, syntax }: Claim): boolean =>
  evaluations.some(
    (each) => each.withheld || (hasValue(each, syntax) && !syntax.opaque?.test(each.shown[0] as string)),
  );

/** The claim is true if it is true of one of these. */
export function candidatesFor(claim: Claim): Candidate[] {
  const { form, evaluations, syntax, atEnd } = claim;
  const { kind, says, isString } = form;
  const [value, print] = [valueCandidate(claim), printCandidate(claim)];
  const isEmpty = evaluations.every(({ shown: [first = ""] }) => syntax.absent?.includes(first));
  const isEchoed = syntax.echoesAbsent && !says && kind !== "label";
  const ownValue = print.length && isEmpty && !isEchoed ? [] : value;
  if (says === "returns") return ownValue;
  if (isString) return print;
  // A language that watches no statement still tells what the whole example printed.
  const isAboutRun = speaksOfOutput(claim) || (!claim.language.values && !evaluations.length);
  // Only a statement that has nothing else to show can be told by what others printed.
  const mayBeOthers = (says === "prints" && claim.alone) || print.length || !isPlainData(claim);
  const run = isAboutRun && (claim.alone || atEnd) && mayBeOthers ? runCandidates(claim) : [];
  // Beside a value, what goes to standard error is only a warning.
  const isWarning = evaluations.every((each) => !each.printed && hasValue(each, syntax));
  if (says === "prints") return [...print, ...(print.length && !isWarning ? [] : value), ...run];
  return [...(isWarning ? [...ownValue, ...print] : [...print, ...ownValue]), ...run];
}

/** The candidate that a claim which is not true was most likely meant to state, if it has anything to be about. */
export function likeliest(claim: Claim, candidates: readonly Candidate[]): Candidate | undefined {
  const { form, evaluations, syntax, alone, apart, length } = claim;
  const isValued = form.kind === "value" || evaluations.some((each) => hasValue(each, syntax));
  const own = candidates.find(({ says }) => says === "this prints" || (says === "the value is" && isValued));
  const isSummary =
    !claim.language.values ||
    (alone && (apart || (own ? length > 1 : form.says === "prints" || !evaluations.length)));
  const distance = ({ actual }: Candidate): number => Math.abs(actual.split("\n").length - length);
  return candidates
    .filter((each) => each === own || (isSummary && each.says === "the example prints"))
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** What the claim is not about, though its author may have meant it. `written` is the claim's text. */
export function nearMissesFor(claim: Claim, written: string): Subject[] {
  const { form, evaluations, syntax, outcome, atEnd } = claim;
  const { kind, says } = form;
  const [value, print] = [valueCandidate(claim), printCandidate(claim)];
  const isValued = evaluations.some((each) => hasValue(each, syntax));
  const own = [
    ...(says === "prints" && !isValued ? [] : value),
    ...(says === "returns" && isValued ? [] : print),
  ];
  // What a print's own argument printed comes before the print's line.
  const lastLine = /console\./.test(codeOf(claim)) ? print[0]?.actual.split("\n").at(-1) : undefined;
  if (lastLine && lastLine !== print[0]?.actual)
    own.push({ ...(print[0] as Candidate), subjects: [textSubject(lastLine)] });
  const errors = textSubject(evaluations.map(({ printedError = "" }) => printedError).join(""));
  const mayPrintLater = (says === "prints" || isValued) && !isPlainData(claim);
  const isSummary = atEnd && claim.alone && says !== "returns";
  if (kind === "plain" || !(print.length || mayPrintLater || (isSummary && kind !== "value")))
    return [...own.flatMap(({ subjects }) => subjects), errors];
  // A stretch of the output that ends with what the statement printed, or any that it may have printed later.
  const [lines, last] = [
    outputLines(`${outcome.stdout ?? ""}${outcome.stderr ?? ""}`).slice(0, 2000),
    outputLines(print[0]?.actual ?? ""),
  ];
  const length = written.split("\n").length;
  const ends = [...lines.keys()].filter(
    (end) => end + 1 >= length && length > last.length && (!last.length || lines[end] === last.at(-1)),
  );
  const stretches = [
    ...ends.map((end) => lines.slice(end + 1 - length, end + 1)),
    ...(atEnd && (kind !== "value" || !print.length) ? [lines] : []),
  ];
  const others = [...new Set(stretches.map((each) => each.join("\n")))].map((text) => textSubject(text));
  return [
    ...own.flatMap(({ subjects }) => subjects),
    errors,
    ...others,
    { tables: atEnd ? outcome.tables : [] },
  ];
}
