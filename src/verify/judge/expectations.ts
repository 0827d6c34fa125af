// Decides whether what happened to one snippet is what its markers say should happen.
import os from "node:os";
import type { Problem } from "../../article/article.ts";
import { placeIn } from "../../article/source.ts";
import type { Config } from "../../config/schema.ts";
import { formatDuration, formatSize } from "../../config/units.ts";
import type { Fault, Outcome } from "../../languages/language.ts";
import type { KeptOutcome } from "../evidence.ts";
import { describeFault, faultProblem, fenceOf, placeOfPart } from "./faults.ts";
import { quote } from "../claims/mismatch.ts";
import type { Part, Plan } from "../plan.ts";
import type { Answer } from "../result.ts";
import { judgeEntry } from "../claims/transcript.ts";

export interface Verdict {
  problems: Problem[];
  /** The faults that were meant to happen. */
  expected: Fault[];
  answer?: Answer;
}

/** After anything but a mismatch, the snippet has not done all that it was to do. */
export function isFailure({ problems }: Verdict): boolean {
  return problems.some(({ kind }) => kind !== "mismatch");
}

function limitProblem(
  plan: Plan,
  part: Part,
  stopped: NonNullable<Outcome["stopped"]>,
  limits: Config["limits"],
): Problem {
  const at = fenceOf(plan, part.example);
  if (stopped === "timeout") {
    const message = `the example was stopped at its time limit of ${formatDuration(part.snippet.timeout)}`;
    const cause =
      part.example.language?.id === "shell"
        ? "Look for an endless loop, and mark a server `background`."
        : "Look for an endless loop or a timer that is never cleared.";
    const more = Math.max(30, Math.ceil(part.snippet.timeout / 500));
    const hint = `${cause} If it is just slow, give it more: \`timeout=${more}s\`.`;
    return { kind: "timeout", ...at, message, hint };
  }
  const limit =
    stopped === "processes"
      ? `limit of ${limits.processes} processes`
      : `${stopped} limit of ${formatSize(limits[stopped])}`;
  const message = `the example was stopped at the ${limit}`;
  const remedy = { output: "Print less", memory: "Hold less", disk: "Write less", processes: "Start fewer" };
  const hint = `${remedy[stopped]}, or raise \`limits.${stopped}\` in runpress.config.mjs.`;
  return { kind: "limit", ...at, message, hint };
}

function mentions(fault: Fault, text: string): boolean {
  // A number is a whole error code or a whole number in the message: 232 is not TS2322.
  if (/^\d+$/.test(text)) return describeFault(fault).match(/\d+/g)?.includes(text) ?? false;
  return describeFault(fault).includes(text);
}

function unmet(plan: Plan, part: Part, message: string, hint: string): Verdict {
  return { problems: [{ kind: "mismatch", ...fenceOf(plan, part.example), message, hint }], expected: [] };
}

function judgeExpectedFault(plan: Plan, part: Part, faults: Fault[], marker: "fails" | "throws"): Verdict {
  const text = part.example.markers[marker] as string;
  const promise = `the example should ${marker === "fails" ? "fail to compile" : "throw"}${text && ` with ${quote(text)}`}`;
  const [first] = faults;
  if (!first) {
    if (part.example.markers.mayThrow) return { problems: [], expected: [] };
    const instead = marker === "fails" ? "it compiles" : "it ran to its end";
    const written = text ? `\`${marker}\`` : "the marker that says so";
    return unmet(plan, part, `${promise}, but ${instead}`, `Mend the example, or remove ${written}.`);
  }
  if (faults.some((fault) => mentions(fault, text))) return { problems: [], expected: faults };
  const hint = `Mend the example, or put part of the real error in \`${marker}\`.`;
  return unmet(plan, part, `${promise}, but its error is ${quote(describeFault(first))}`, hint);
}

function judgeTwoslash(plan: Plan, part: Part, faults: Fault[]): Verdict {
  const { errors = [], ignored = [] } = part.example.twoslash ?? {};
  const codeOf = ({ name = "" }: Fault): number => Number(name.replace(/^TS/, "") || Number.NaN);
  const expected = faults.filter((fault) => errors.includes(codeOf(fault)));
  const isIgnored = (code: number): boolean =>
    ignored === true ? !Number.isNaN(code) : ignored.includes(code);
  const problems = faults
    .filter((fault) => !expected.includes(fault) && !isIgnored(codeOf(fault)))
    .map((fault) => {
      const hint =
        fault.name && `If the error is the point of the example, add \`// @errors: ${codeOf(fault)}\`.`;
      return faultProblem(plan, part, { hint, ...fault });
    });
  for (const code of errors.filter((each) => !expected.some((fault) => codeOf(fault) === each))) {
    const lines = part.source.text.split("\n");
    const line = lines.findIndex((text) => text.includes("@errors") && text.includes(String(code))) + 1;
    const hint = "Mend the example, or take the code out of `@errors`.";
    problems.push({
      kind: "mismatch",
      ...placeIn(part.source, { line }),
      message: `the declared error ${code} does not occur`,
      hint,
    });
  }
  return { problems, expected };
}

function judgeExit(plan: Plan, part: Part, { exitCode = 0, stderr = "" }: Outcome): Verdict {
  const wanted = part.snippet.expects === "exit" ? part.example.markers.exit : undefined;
  if (exitCode === (wanted ?? 0)) return { problems: [], expected: [] };
  if (wanted !== undefined) {
    const message = `the example should end with exit code ${wanted}, but ended with ${exitCode}`;
    return unmet(plan, part, message, "Mend the example, or change `exit`.");
  }
  const signal = Object.entries(os.constants.signals).find(([, number]) => 128 + number === exitCode)?.[0];
  const lastWords = signal ?? stderr.trim().split("\n").at(-1);
  const message = `the example ended with exit code ${exitCode}${lastWords ? `: ${quote(lastWords)}` : ""}`;
  const hint = `If that is intended, mark it \`exit=${exitCode}\`.`;
  return { problems: [{ kind: "runtime", ...placeOfPart(plan, part), message, hint }], expected: [] };
}

export function judgePart(plan: Plan, part: Part, outcome: KeptOutcome, limits: Config["limits"]): Verdict {
  const failed = (faults: Fault[]): Verdict => ({
    problems: faults.map((fault) => faultProblem(plan, part, fault)),
    expected: [],
  });
  const { expects, action } = part.snippet;
  const faults = outcome.faults ?? [];
  const allAre = (phase: Fault["phase"]): boolean => faults.every((fault) => fault.phase === phase);

  if (outcome.stopped) return { problems: [limitProblem(plan, part, outcome.stopped, limits)], expected: [] };
  if (action === "save" || faults.some(({ phase }) => phase === "dependency" || phase === "limit"))
    return failed(faults);
  // A failing shell command is both a fault and an exit code.
  const endedAsSaid = expects === "exit" && allAre("runtime") && outcome.exitCode !== undefined;
  if (part.entry !== undefined) {
    const { answer, mismatch } = judgeEntry(plan, part, outcome);
    // A fence name that implies `repl` can still carry `throws`, which is then about the last entry.
    if (expects === "throw" && allAre("runtime") && !mismatch)
      return { ...judgeExpectedFault(plan, part, faults, "throws"), expected: [], answer };
    if (faults.length && !answer.isError && !endedAsSaid) return { ...failed(faults), answer };
    const ending = answer.isError && expects !== "exit" ? [] : judgeExit(plan, part, outcome).problems;
    return { problems: mismatch ? [mismatch, ...ending] : ending, expected: [], answer };
  }
  const crashed = !faults.length && Boolean(outcome.exitCode);
  if (expects === "compile-error" && allAre("compile") && !crashed)
    return judgeExpectedFault(plan, part, faults, "fails");
  if (expects === "throw" && allAre("runtime") && !crashed)
    return judgeExpectedFault(plan, part, faults, "throws");
  if (part.snippet.warns && faults.every(({ name }) => name === "warning")) {
    const message = "the compiler should warn of this example, but it does not";
    return faults.length
      ? { problems: [], expected: faults }
      : unmet(plan, part, message, "Mend the example, or remove `:warn`.");
  }
  if (part.example.twoslash) return judgeTwoslash(plan, part, faults);
  return faults.length && !endedAsSaid ? failed(faults) : judgeExit(plan, part, outcome);
}
