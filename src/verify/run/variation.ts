// Before a claim is refuted, its scope is run some more to see whether the result varies. How often depends on
// the scope's text alone, so that no verdict depends on the machine's speed.
import { setTimeout as delay } from "node:timers/promises";
import type { Outcome, Scope } from "../../languages/language.ts";
import { resultText } from "../claims/observed.ts";
import { joinOutput } from "../claims/transcript.ts";
import { withVaryingHidden } from "../claims/varying.ts";
import type { Watched } from "../evidence.ts";

export type Run = (scope: Scope) => Promise<Outcome[]>;

/** A scope as it was run, and what came of that. */
export interface Attempt {
  scope: Scope;
  outcomes: Outcome[];
}

const CLOCK = /(?<!up|vali|candi)date|(?<!run)time(?!s\b|out)|\bnow\b|clock|instant\b|calendar/i;
const CHANCE =
  /rand|shuffle|sample|choice|thread|race\b|concurren|parallel|\bgo func|select \{|\bmap\[|Hash(?:Map|Set)::/i;
/** A clock may be read to the second. */
const TICK = 1100;

/** The further runs, each with the words of code that calls for it. A `setting` is one that Runpress keeps fixed. */
const REPEATS: { words: RegExp; times: number; setting?: Record<string, string> }[] = [
  { words: /^/, times: 1 },
  { words: /\bset\b|\{|hash/i, times: 2 },
  { words: CHANCE, times: 7 },
  { words: CLOCK, times: 1, setting: { TZ: "Pacific/Chatham" } },
  { words: CLOCK, times: 1, setting: { TZ: "Pacific/Pago_Pago" } },
  { words: /locale|Intl\./i, times: 1, setting: { LC_ALL: "de_DE.UTF-8" } },
];

/** Each result of a run that a claim can state: a probe's by its id, and each snippet's `output`. */
function resultsIn(outcomes: readonly Outcome[], { snippets }: Scope): Map<string, string> {
  const byProbe = Map.groupBy(
    outcomes.flatMap(({ values }) => values ?? []),
    ({ probe }) => probe,
  );
  return new Map([
    ...[...byProbe].map(
      ([probe, all]) =>
        [
          String(probe),
          resultText(all, ({ printed, shown, printedError }) => printed ?? (shown[0] || printedError)),
        ] as const,
    ),
    ...outcomes.map(
      ({ stdout, stderr, echo }, id) =>
        [
          `output ${id}`,
          joinOutput(snippets[id]?.interactive ? [stdout, stderr, echo] : [stdout || stderr]).trimEnd(),
        ] as const,
    ),
  ]);
}

export async function findVariation({ scope, outcomes }: Attempt, run: Run): Promise<Watched["repeated"][]> {
  const code = scope.snippets.map((snippet) => snippet.code).join("\n");
  const ending = ({ faults = [], stopped, exitCode }: Outcome = {}): string =>
    JSON.stringify([faults.length, stopped, exitCode]);
  // Python's sets of strings have an order for each seed, and a reader's seed is random.
  const isSeeded = scope.snippets.some(({ language }) => language === "python");
  const runs: { results: Map<string, string>; isSetting: boolean }[] = [];
  if (CLOCK.test(code)) await delay(TICK);
  for (const { times, setting } of REPEATS.filter(
    ({ words, times }) => words.test(code) && (times !== 2 || isSeeded),
  )) {
    for (let count = 0; count < times; count++) {
      const env = {
        ...scope.access.env,
        ...setting,
        ...(isSeeded && { PYTHONHASHSEED: String(runs.length + 1) }),
      };
      const again = await run({ ...scope, access: { ...scope.access, env } });
      // A run that ends in another way, say at a limit, tells nothing from there on.
      const end = outcomes.findIndex((outcome, id) => ending(outcome) !== ending(again[id]));
      runs.push({
        results: resultsIn(end < 0 ? again : again.slice(0, end), scope),
        isSetting: setting !== undefined,
      });
    }
  }
  const first = resultsIn(outcomes, scope);
  const others = (key: string, withSettings: boolean): string[] =>
    runs
      .flatMap(({ results, isSetting }) => ((withSettings || !isSetting) && results.get(key)) || [])
      .filter((text) => text !== first.get(key));
  const patternOf = (key: string, name = key): [string, string][] =>
    others(key, false).length
      ? [[name, withVaryingHidden([first.get(key) ?? "", ...others(key, false)])]]
      : [];
  return scope.snippets.map(({ id, probes }) => ({
    probes: probes.map((probe) => probe.id).filter((probe) => others(String(probe), true).length),
    output: others(`output ${id}`, true).length > 0,
    patterns: Object.fromEntries([
      ...probes.flatMap((probe) => patternOf(String(probe.id))),
      ...patternOf(`output ${id}`, "output"),
    ]),
  }));
}
