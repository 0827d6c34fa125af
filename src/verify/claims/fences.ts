// Judges the plain fence after an example: as a pin if it is announced, and else only if it is nearly the output.
import { diffWords } from "diff";
import type { Source } from "../../article/article.ts";
import { linesOf, placeIn, sourceOf } from "../../article/source.ts";
import type { KeptOutcome } from "../evidence.ts";
import type { Part, Plan } from "../plan.ts";
import type { Pasted } from "../result.ts";
import { isLiteral, syntaxOf } from "./literals.ts";
import { compareOutput } from "./mismatch.ts";
import { isNearly } from "./nearly.ts";
import { hasValue, type Observed, textSubject, valueSubject } from "./observed.ts";
import { outputLines } from "./pin.ts";
import { ruleFor, type Subject } from "./rules.ts";
import { EXCUSES, type Tally } from "./tally.ts";
import { joinOutput } from "./transcript.ts";
import { readsClock } from "./varying.ts";

/** How much of two texts has to be the same for one to be taken for a paste of the other. */
const ALIKE = 0.7;

/** Without the command that ran the example, which a pasted session starts with. */
function withoutCommand(body: Source): Source {
  const [first, ...rest] = linesOf(body);
  return first && rest.length && /^[$%>] \S/.test(first.text) ? sourceOf(body.file, rest) : body;
}

/** A terminal also shows each line that is typed, after the prompt that asks for it. */
function withoutTyped(written: string, stdin = ""): string {
  let [text, from] = [`${written}\n`, 0];
  for (const line of stdin.split("\n").filter(Boolean)) {
    const at = text.indexOf(`${line}\n`, from);
    if (at >= 0) [text, from] = [text.slice(0, at) + text.slice(at + line.length + 1), at];
  }
  return text.trimEnd();
}

function isAlike(written: string, output: string): boolean {
  const [own = "", real = ""] = [written, output].map((text) =>
    outputLines(text)
      .join("\n")
      .toLowerCase()
      .replace(/\d+(?:\.\d+)?/g, "0"),
  );
  const common = diffWords(own, real, { maxEditLength: 500 })?.filter(
    ({ added, removed }) => !added && !removed,
  );
  const length = common?.reduce((sum, { value }) => sum + value.length, 0) ?? 0;
  return length / Math.max(own.length, real.length) >= ALIKE;
}

/** What the example printed, in the order of a terminal, or else its last value if that is plain data. */
function resultOf(
  part: Part,
  outcome: KeptOutcome,
  observed: Observed,
): { pasted: Pasted; subjects: Subject[] } {
  const { stdout = "", stderr = "", interleaved, tables, watched } = outcome;
  const streams = (["stdout", "stderr"] as const).filter((name) => outcome[name]?.trim());
  if (streams.length) {
    const text =
      streams.length > 1 ? (interleaved ?? joinOutput([stdout, stderr])) : stdout.trim() ? stdout : stderr;
    const isOrdered = streams.length === 1 || interleaved !== undefined;
    return {
      pasted: { streams, text },
      subjects: [...(isOrdered ? [textSubject(text, watched?.printedValues)] : []), { tables }],
    };
  }
  const syntax = syntaxOf(part.example.language);
  const [last] = observed.evaluations(part.endProbe);
  const isData = last && hasValue(last, syntax) && last.shown.some((each) => isLiteral(each, syntax, each));
  return {
    pasted: { streams, text: isData ? (last.shown[0] as string) : "" },
    subjects: isData ? [valueSubject(last) as Subject] : [],
  };
}

export function judgePasted(
  plan: Plan,
  part: Part,
  outcome: KeptOutcome,
  observed: Observed,
  tally: Tally,
): void {
  const { result } = tally;
  const { announced, nextBlock, language, markers } = part.example;
  const whole = announced?.body ?? nextBlock;
  // Dots alone match any output, and are no more than an ellipsis here.
  if (!whole || (!announced && !/[\p{L}\p{N}]/u.test(whole.text))) return;
  const syntax = syntaxOf(language);
  const body = withoutCommand(whole);
  const { pasted, subjects } = resultOf(part, outcome, observed);
  const isValue = !pasted.streams.length;
  const texts = isValue
    ? [body.text.trim().replace(/^(?:=+>|Result:)\s*/, "")]
    : [whole.text, body.text, withoutTyped(body.text, markers.stdin)];
  const problem = compareOutput(body, pasted.text, { subject: isValue ? "value" : "output" });
  if (announced) result.pasted = pasted;
  const isPinned = !problem && subjects.some(({ text }) => text !== undefined);
  if (
    isPinned ||
    texts.some((text) =>
      subjects.some((subject) => ruleFor(text.trimEnd(), subject, { syntax, keepsLines: true })),
    )
  ) {
    tally.count();
    return;
  }
  const mismatch = problem ?? {
    kind: "mismatch",
    ...placeIn(body),
    message: "the order of the output on its two streams is not known",
  };
  const streams = [
    pasted.text,
    result.stdout,
    result.stderr,
    joinOutput([result.stderr, result.stdout]),
  ].filter((text) => text.trim());
  if (!announced) {
    const hint = "This block is nearly the output. If it is meant to be, name its fence `output`.";
    if (streams.some((text) => isAlike(body.text, text))) tally.warn(mismatch, hint);
    return;
  }
  const [last] = observed.evaluations(part.endProbe);
  if (isValue && last?.withheld) result.withheld = [...(result.withheld ?? []), part.endProbe];
  const others = [
    ...subjects,
    ...streams.map((text) => textSubject(text)),
    ...(isValue && last ? [valueSubject(last) ?? {}] : []),
  ];
  const isUnseen = isValue && language?.values && (last?.withheld || !observed.asked.has(part.endProbe));
  const excuse = [
    isUnseen && EXCUSES.unseen,
    (result.errors.length || result.exitCode) && "The example ends with an error, which this block may show.",
    (streams.some((text) => !compareOutput(body, text, { subject: "output" })) ||
      others.some((each) => isNearly((isValue ? texts[0] : body.text) as string, each, syntax))) &&
      EXCUSES.nearly,
  ].find(Boolean);
  const { output, probes } = tally.repeated ?? {};
  const varies = Boolean(output || probes?.includes(part.endProbe)) || readsClock(plan, part, 1, Infinity);
  const silent = {
    ...mismatch,
    ...placeIn(body),
    message: "the example prints nothing",
    updatable: false,
    hint: "Make the example print this, or write `text skip` on the fence to keep it as it is.",
  };
  if (tally.doubt(pasted.text ? mismatch : silent, excuse || undefined, varies) && pasted.text)
    result.pasted = { ...pasted, stale: body };
}
