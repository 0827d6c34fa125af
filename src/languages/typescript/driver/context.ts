// A new context for one scope. Nothing of this process's own realm is put within reach of its examples: what
// they call is made inside the context, and hands only their own values out.
import { CAPTURED } from "./stacks.ts";

const { prepareStackTrace } = Error;
const { constants, createContext, Script } = process.getBuiltinModule("node:vm");

/** What the context's own functions call. None may return or throw an object. */
export interface Outside {
  /** The example has reached for something that a context lacks, or would get wrong. */
  giveUp(): void;
  print(stream: "stdout" | "stderr", args: unknown[]): void;
  hook(name: string, args: unknown[]): void;
}

export interface Inside {
  /** For `$runpress`. */
  hooks(fixed: object, live: object): object;
  newObject(): object;
  parseJson(text: string): unknown;
  /** Sets `_`, as the REPL does. */
  remember(value: unknown): void;
}

/** Built-ins that can leave work for after the scope, or run an example's code with this realm's objects. */
const WITHHELD = ["Atomics", "FinalizationRegistry", "Proxy", "SharedArrayBuffer", "WeakRef", "WebAssembly"];

/** How a process differs from a new context. */
interface Differences {
  /** The globals to withhold, and whether each is enumerable. */
  globals: [string, boolean][];
  /** The members of built-ins to withhold. */
  members: [owner: string, name: string][];
  /** `Error.stackTraceLimit`. */
  frames: number;
}

/** It runs inside the context, as text, so it uses nothing from around it. */
function furnish(outside: Outside, { globals, members, frames }: Differences): Inside {
  const { defineProperty } = Object;
  const { apply } = Reflect;
  const traps = Object.getOwnPropertyNames(Reflect);
  const giveUp = (): never => {
    outside.giveUp();
    throw new Error("this needs a process");
  };
  const guarded = (action: () => void): void => {
    try {
      action();
    } catch {
      giveUp();
    }
  };
  const withhold = (owner: object, name: PropertyKey, enumerable: boolean): object =>
    defineProperty(owner, name, { get: giveUp, set: giveUp, enumerable, configurable: true });

  /** Anything but `allowed` that is done to the stand-in gives up, so it need not look like what it stands for. */
  const standIn = <Target extends object>(target: Target, allowed: ProxyHandler<Target>): Target =>
    new Proxy(target, { ...Object.fromEntries(traps.map((trap) => [trap, giveUp])), ...allowed });

  const printers = Object.create(null);
  for (const name of ["log", "info", "debug", "warn", "error"]) {
    const stream = name === "warn" || name === "error" ? "stderr" : "stdout";
    printers[name] = standIn({ [name]: () => {} }[name] as () => void, {
      apply: (_target, _this, args) => guarded(() => outside.print(stream, args)),
    });
  }
  // Node's `inspect` looks past a proxy, and then asks for this.
  const named = withhold({}, Symbol.toStringTag, false);
  const console = standIn(named, { get: (_, name) => printers[name] ?? giveUp() });
  for (const [name, enumerable] of globals) withhold(globalThis, name, enumerable);
  for (const [owner, name] of members) withhold(globalThis[owner as "Object"], name, false);
  defineProperty(globalThis, "console", { value: console, writable: true, configurable: true });
  defineProperty(globalThis, Symbol.toStringTag, { value: "global", configurable: true });
  Error.stackTraceLimit = frames;
  // With one of Node's symbols, an object would be handed Node's own `inspect`.
  Symbol.for = standIn(Symbol.for, {
    apply: (target, _, [key]) =>
      typeof key !== "string" || key.startsWith("nodejs.") ? giveUp() : apply(target, Symbol, [key]),
  });

  const hook =
    (name: string, result: (args: unknown[]) => unknown = () => undefined) =>
    (...args: unknown[]): unknown => {
      guarded(() => outside.hook(name, args));
      return result(args);
    };
  return {
    hooks: (fixed, live) => ({
      fixed,
      live,
      begin: hook("begin", (args) => args[0]),
      value: hook("value", (args) => args[1]),
      echo: hook("echo"),
      keep: hook("keep"),
    }),
    newObject: () => ({}),
    parseJson: JSON.parse,
    remember: (value) => void defineProperty(globalThis, "_", { value, configurable: true, writable: true }),
  };
}

const FURNISH = new Script(`"use strict"; ((Proxy) => ${furnish})(Proxy)`);

const blank = (): object => createContext(constants.DONT_CONTEXTIFY);
const BARE = blank() as Record<string, object>;
const LANGUAGE = Object.getOwnPropertyNames(BARE);

/** What Node adds to a built-in, as it does `Error.prepareStackTrace`, and before version 24 `Symbol.dispose`. */
function addedTo(name: string): [string, string][] {
  const own = Reflect.get(globalThis, name);
  const keys = typeof own === "function" ? Object.getOwnPropertyNames(own) : [];
  return keys.filter((key) => !Object.hasOwn(BARE[name] as object, key)).map((key) => [name, key]);
}

const DIFFERENCES: Differences = {
  globals: Object.getOwnPropertyNames(globalThis)
    .filter((name) => !LANGUAGE.includes(name) || WITHHELD.includes(name))
    .map((name) => [name, Object.prototype.propertyIsEnumerable.call(globalThis, name)]),
  members: [
    ...LANGUAGE.filter((name) => !WITHHELD.includes(name)).flatMap(addedTo),
    // `RegExp.$1` and the other accessors tell of the last match, which in a process may have been Node's own.
    ...Object.entries(Object.getOwnPropertyDescriptors(RegExp))
      .filter(([, { get }]) => get)
      .map(([key]): [string, string] => ["RegExp", key]),
  ],
  frames: CAPTURED,
};

export function newContext(outside: Outside): { context: object; inside: Inside } {
  const context = blank();
  // V8 makes an error's `stack` when it is first read, in whatever way. Node then asks the context's
  // `Error.prepareStackTrace`, which is withheld, or this one if the example has replaced `Error`.
  Error.prepareStackTrace = (error, frames) => {
    outside.giveUp();
    return prepareStackTrace(error, frames);
  };
  return { context, inside: (FURNISH.runInContext(context) as typeof furnish)(outside, DIFFERENCES) };
}
