// A new context for one scope. Nothing of this process's own realm is put within reach of its examples: what
// they call is made inside the context, and hands only their own values out.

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

/** It runs inside the context, as text, so it uses nothing from around it. */
function furnish(outside: Outside, globals: [string, boolean][], methods: string[]): Inside {
  const { defineProperty } = Object;
  const { apply } = Reflect;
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
  const withhold = (owner: object, name: string, enumerable: boolean): unknown =>
    defineProperty(owner, name, { get: giveUp, set: giveUp, enumerable, configurable: true });

  const console: Record<string, unknown> = {};
  for (const name of methods) {
    const stream = name === "warn" || name === "error" ? "stderr" : "stdout";
    const prints = stream === "stderr" || name === "log" || name === "info" || name === "debug";
    if (!prints) withhold(console, name, true);
    else
      console[name] = { [name]: (...args: unknown[]): void => guarded(() => outside.print(stream, args)) }[
        name
      ];
  }
  for (const [name, enumerable] of globals) withhold(globalThis, name, enumerable);
  defineProperty(globalThis, "console", { value: console, writable: true, configurable: true });
  defineProperty(globalThis, Symbol.toStringTag, { value: "global", configurable: true });
  // With one of Node's symbols, an object would be handed Node's own `inspect`.
  Symbol.for = new Proxy(Symbol.for, {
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
const LANGUAGE = new Set(Object.getOwnPropertyNames(blank()));
const GLOBALS = Object.getOwnPropertyNames(globalThis)
  .filter((name) => !LANGUAGE.has(name) || WITHHELD.includes(name))
  .map((name): [string, boolean] => [name, Object.prototype.propertyIsEnumerable.call(globalThis, name)]);
const METHODS = Object.keys(console);

export function newContext(outside: Outside): { context: object; inside: Inside } {
  const context = blank();
  return { context, inside: (FURNISH.runInContext(context) as typeof furnish)(outside, GLOBALS, METHODS) };
}
