// What probed statements call. See ../probes.ts.
import { withBuiltins } from "./builtins.ts";
import { send } from "./channel.ts";
import { failureOf } from "./failure.ts";
import { isInert, spellings } from "./spellings.ts";

const { format, inspect } = process.getBuiltinModule("node:util");

const MAX_OBSERVATIONS = 1000;
const MAX_PRINTED_VALUES = 200;

/** What differs where the examples run in a context. */
let realm = { parseJson: JSON.parse as (text: string) => unknown, check: (shown: string): string => shown };
let probes: ({ evaluations: number; shows?: string } | undefined)[] = [];
let printedValues = 0;

/** For a process that serves many scopes. `check` is told how each value is shown. */
export function startScope(parseJson: typeof realm.parseJson, check: typeof realm.check): void {
  realm = { parseJson, check };
  probes = [];
}

export function startExample(): void {
  printedValues = 0;
}

const spelt = (value: unknown): string[] => spellings(value, realm.parseJson).map(realm.check);

export function begin(probe: number, shows?: string): number {
  probes[probe] ??= { evaluations: 0, shows };
  if (++probes[probe].evaluations <= MAX_OBSERVATIONS) send({ event: "probe", probe });
  return probe;
}

export function value<Value>(probe: number, given?: Value): Value | undefined {
  const { evaluations = Infinity, shows } = probes[probe] ?? {};
  if (evaluations > MAX_OBSERVATIONS) return given;
  const fields = withBuiltins(() => {
    if (shows === "nothing") return { shown: [""] };
    return shows === "safe" && !isInert(given) ? { withheld: true } : { shown: spelt(given) };
  });
  send({ event: "value", probe, ...fields });
  return given;
}

/** Reports the arguments of a `console.log`, so that a claim can spell them as values. */
export function printing(args: readonly unknown[]): void {
  const [first] = args;
  if (typeof first === "string" && (args.length === 1 || /%[sdifjoOc]/.test(first))) return;
  withBuiltins(() => {
    for (const each of Array.from(args)) {
      if (++printedValues > MAX_PRINTED_VALUES || !isInert(each)) continue;
      const shown = typeof each === "string" ? [each, JSON.stringify(each)] : [format(each), ...spelt(each)];
      send({ event: "printing", shown: [...new Set(shown)] });
    }
  });
}

export function threw(probe: number, error: unknown, rethrown?: boolean): void {
  const { name, message } = failureOf(error);
  const names = name ? [name, ...name.split(/[ [\]]+/).filter(Boolean)] : [];
  for (let kind = error; Object(kind) === kind; kind = Object.getPrototypeOf(kind))
    names.push(String((kind as object).constructor?.name));
  send({ event: "value", probe, thrown: { names: [...new Set(names)], message }, rethrown });
}

/** A top-level statement's value, as the REPL shows it. */
export function result(line: number, value: unknown, name?: string): void {
  if (value === undefined && !name) return;
  // An error's stack would show the driver's frames.
  const shown = withBuiltins(() =>
    value instanceof Error ? `[${value}]` : inspect(value, { showProxy: true }),
  );
  send({ event: "result", line, text: name ? `${name} = ${shown}` : shown });
}
