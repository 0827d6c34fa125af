// What probed statements call. See ../probes.ts.
import { withBuiltins } from "./builtins.ts";
import { send, writes } from "./channel.ts";

const { format, inspect, isDeepStrictEqual } = process.getBuiltinModule("node:util");

const MAX_OBSERVATIONS = 1000;

/** Node shows a control character as `\x1B`. Authors also write `\x1b`, `\u001B` and `\u001b`. */
function withOtherEscapes(shown: string): string[] {
  const spell = (prefix: string, lower: boolean): string =>
    shown.replace(/\\(?:\\|x([\dA-F]{2}))/g, (whole, digits?: string) =>
      digits ? prefix + (lower ? digits.toLowerCase() : digits) : whole,
    );
  return [spell("\\x", true), spell("\\u00", false), spell("\\u00", true)];
}

/** Node's way of showing a value, whole and abridged, and JSON if that is an exact spelling of it. */
function spellings(value: unknown): string[] {
  const oneLine = { breakLength: Infinity, compact: true };
  if (value instanceof Error) return [String(value), `[${value}]`];
  const shown = [
    inspect(value, { ...oneLine, depth: 8, maxArrayLength: 1000, maxStringLength: null }),
    inspect(value, oneLine),
  ];
  try {
    // Serialising runs getters, which an example may be counting.
    const json = /\[Getter|\[Function/.test(shown[0] as string) ? undefined : JSON.stringify(value);
    if (json && json.length < 100_000 && isDeepStrictEqual(JSON.parse(json), value)) shown.push(json);
  } catch {
    // It is circular, or holds a bigint.
  }
  return [...new Set([...shown, ...withOtherEscapes(shown[0] as string)])];
}

const probes = new Map<number, { evaluations: number; writesBefore: number; logged?: unknown[] }>();

export function begin(probe: number): number {
  const evaluations = (probes.get(probe)?.evaluations ?? 0) + 1;
  probes.set(probe, { evaluations, writesBefore: writes });
  if (evaluations <= MAX_OBSERVATIONS) send({ event: "probe", probe });
  return probe;
}

/** Passes on the arguments of a probed `console.log`. */
export function logged(probe: number, ...args: unknown[]): unknown[] {
  Object.assign(probes.get(probe) ?? {}, { logged: args });
  return args;
}

export function value<Value>(probe: number, result?: Value): Value | undefined {
  const state = probes.get(probe);
  if (!state || state.evaluations > MAX_OBSERVATIONS) return result;
  if (state.logged && writes === state.writesBefore + 1) {
    // All that it printed is its arguments, so `console.log("a") // => "a"` is as true as `// => a`.
    send({ event: "probe", probe });
    const quoted = state.logged.length === 1 ? withBuiltins(() => spellings(state.logged?.[0])) : [];
    send({ event: "value", probe, shown: [format(...state.logged), ...quoted] });
  } else {
    send({ event: "value", probe, shown: withBuiltins(() => spellings(result)) });
  }
  return result;
}
