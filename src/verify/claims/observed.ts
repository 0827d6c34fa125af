// All that a scope's probes reported, whichever snippet it came from.
import type { Fault, Observation, Outcome, ValueSyntax } from "../../languages/language.ts";
import type { KeptOutcome } from "../evidence.ts";
import { describeFault } from "../judge/faults.ts";
import type { Part } from "../plan.ts";
import { isOptional } from "./probes.ts";
import type { Subject } from "./rules.ts";
import { screenText } from "./screen.ts";

export function textSubject(printed: string, values: readonly (readonly string[])[] = []): Subject {
  return { text: screenText(printed).replace(/\n$/, ""), values };
}

/** What one evaluation printed. Its standard error counts only if it printed nothing else. */
export function printSubject({
  printed,
  printedError,
  printedValues = [],
  notText,
  shown,
}: Observation): Subject | undefined {
  const subject = textSubject(printed ?? printedError ?? "", printedValues);
  // Ruby's `p` returns the value that it prints.
  const isValue =
    !printedValues.length && (notText || (shown[0] === subject.text && /[\]})]$/.test(shown[0] ?? "")));
  if (!printed && !printedError) return undefined;
  return isValue ? { ...subject, values: [[subject.text as string, ...(notText ? [] : shown)]] } : subject;
}

export function valueSubject({ shown, unordered, type, rows }: Observation): Subject | undefined {
  if (rows) return { tables: [rows] };
  return shown[0] ? { spellings: shown.map(screenText), unordered, type } : undefined;
}

/** Whether the statement has a value to speak of: not `undefined`, and not a function that it defines. */
export const hasValue = ({ shown: [first] }: Observation, syntax: ValueSyntax): boolean =>
  Boolean(first) && !syntax.nothing?.test(first as string);

/** The text to show for these evaluations, in a message or on the page. */
export function resultText(
  observations: readonly Observation[],
  of: (each: Observation) => string | undefined,
): string {
  const texts = observations.map((each) => screenText(of(each) ?? "").replace(/\n+$/, ""));
  return new Set(texts).size === 1 ? (texts[0] as string) : texts.join(", ");
}

/** A language may leave it to the example's fault to say what a statement threw. */
export function thrownValues({ snippet }: Part, expected: readonly Fault[], outcome: KeptOutcome): Outcome {
  const fault = outcome.faults?.find(({ phase }) => phase === "runtime");
  if (!fault) return {};
  const thrown = { names: fault.name ? [fault.name] : [], message: fault.message };
  const values = (outcome.watched?.unfinished ?? []).map(
    (probe): Observation => ({ probe, shown: [], thrown, rethrown: true }),
  );
  // In an example that is meant to throw, the next `=>` may name the error in any way: `f(); // => Boom: too hot`.
  const line =
    fault.at && "snippet" in fault.at && fault.at.snippet === snippet.id ? (fault.at.line ?? 0) : 0;
  const answered = new Set([
    ...(outcome.values ?? []).map(({ probe }) => probe),
    ...(outcome.notComments ?? []),
  ]);
  const probe = snippet.probes.find(
    (each) => !isOptional(each) && !answered.has(each.id) && each.line >= line,
  );
  if (!probe || !expected.includes(fault)) return { values };
  const shown = ["", "Uncaught "].flatMap((lead) =>
    [describeFault(fault), fault.name ?? fault.message].map((name) => lead + name),
  );
  return {
    values: [...values, probe.throws ? { probe: probe.id, shown: [], thrown } : { probe: probe.id, shown }],
  };
}

export class Observed {
  readonly notComments: ReadonlySet<number>;
  readonly asked: ReadonlySet<number>;
  readonly #byProbe: Map<number, Observation[]>;

  constructor(outcomes: readonly KeptOutcome[]) {
    this.notComments = new Set(
      outcomes.flatMap(({ notComments = [], watched }) => [...notComments, ...(watched?.notComments ?? [])]),
    );
    this.asked = new Set(outcomes.flatMap(({ watched }) => watched?.asked ?? []));
    // An error after which the example went on is always among its own values.
    const all = outcomes.flatMap(({ values = [], watched }) => [
      ...values,
      ...(watched?.values ?? []).map((each) => ({ ...each, rethrown: true })),
    ]);
    this.#byProbe = Map.groupBy(all, ({ probe }) => probe);
  }

  /** The times that the statement ran to its end. */
  evaluations(probe: number): Observation[] {
    return this.#byProbe.get(probe)?.filter(({ shown, withheld }) => shown.length || withheld) ?? [];
  }

  errors(probe: number): Observation[] {
    return this.#byProbe.get(probe)?.filter(({ thrown }) => thrown) ?? [];
  }
}
