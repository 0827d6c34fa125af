// Whether an example can run in a browser, and with which of the code before it.
import { type Dependencies, needed } from "../../../languages/common/needed.ts";
import type { Snippet, Step } from "../../../languages/language.ts";
import type { ExampleResult } from "../../../verify/result.ts";
import type { Step as BrowserStep, Runtime } from "../protocol.ts";

/** What is known of an example that ran. */
export interface Traits extends Dependencies {
  snippet: Snippet;
  /** All that it used is there in a browser. */
  isPortable: boolean;
  /** What its runtime has to be told of it. */
  details?: Pick<BrowserStep, "name" | "isModule">;
}

export interface Offer {
  runtime: Runtime;
  /** The examples that run, in order. The last are the example's own. */
  runs: Traits[];
  /** Those of them that the example as it stands can do without. */
  spare: Set<Traits>;
}

export interface Subject {
  result: ExampleResult;
  /** The saved files and the examples that ran, as Download gets them. */
  steps: readonly Step[];
  /** Its scope's working folder may hold files that none of the steps makes. */
  hasDataFiles: boolean;
}

/** A statement that is said to throw is survived in the verified run alone. */
export const survivesThrow = ({ outcome }: Step): boolean =>
  outcome.values?.some((each) => "thrown" in each) ?? false;

/**
 * Nothing if the example needs one that is not portable. The reader may go on to use any earlier name, so the
 * other examples are kept as spares, as far as they can run.
 */
export function offerOf(runtime: Runtime, all: readonly Traits[], { result }: Subject): Offer | undefined {
  // The entries of a transcript stand or fall together.
  const firstOwn = all.length - (result.example.entries?.length || 1);
  // A prelude is what every example takes for granted, whether or not it names any of it.
  const isPrelude = ({ snippet }: Traits): boolean =>
    result.example.preludes?.some(({ text }) => text === snippet.code) ?? false;
  const examples = all.map((each, index) =>
    index < firstOwn && !isPrelude(each) ? each : { ...each, hasEffects: true },
  );
  const required = new Set(needed(examples));
  if (required.values().some(({ isPortable }) => !isPortable)) return undefined;
  const lost = new Set<string>();
  const runs = examples.filter(({ isPortable, uses, declares }) => {
    const canRun = isPortable && !uses.some((name) => lost.has(name));
    for (const name of declares) lost[canRun ? "delete" : "add"](name);
    return canRun;
  });
  return { runtime, runs, spare: new Set(runs.filter((each) => !required.has(each))) };
}
