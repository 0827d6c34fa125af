// An article on polyfills replaces `Array.prototype.map` with one that logs, or that is wrong on purpose.
// The driver shares those prototypes, so it puts the originals back while it is at work.
// Only plain loops are used here, since any method may have been replaced.
import { keepLastMatch } from "./last-match.ts";

type Method = { owner: Record<string, unknown>; name: string; value: unknown };

const OWNERS: object[] = [
  Array.prototype,
  String.prototype,
  Function.prototype,
  Map.prototype,
  Set.prototype,
  Object,
];
const ORIGINALS: Method[] = OWNERS.flatMap((owner) =>
  Object.entries(Object.getOwnPropertyDescriptors(owner))
    .filter(([, { value, writable }]) => typeof value === "function" && writable)
    .map(([name, { value }]) => ({ owner: owner as Method["owner"], name, value })),
);
const { set } = Reflect;

/** Sets the methods, and returns those that were there instead. */
function install(methods: Method[]): Method[] {
  const displaced: Method[] = [];
  for (let index = 0; index < methods.length; index++) {
    const { owner, name, value } = methods[index] as Method;
    if (owner[name] === value) continue;
    displaced[displaced.length] = { owner, name, value: owner[name] };
    set(owner, name, value);
  }
  return displaced;
}

/** Restores the built-in methods, until the function that it returns gives the examples back what they had. */
export function restoreBuiltins(): () => void {
  const examples = install(ORIGINALS);
  const restoreLastMatch = keepLastMatch();
  return () => {
    restoreLastMatch();
    install(examples);
  };
}

export function withBuiltins<Value>(action: () => Value): Value {
  const giveBack = restoreBuiltins();
  try {
    return action();
  } finally {
    giveBack();
  }
}
