// Runs the examples of one scope, in a process of its own.
import { type Binding, Bindings, wrap } from "./bindings.ts";
import { restoreBuiltins, withBuiltins } from "./builtins.ts";
import { receive, send, setInput } from "./channel.ts";
import { failureOf } from "./failure.ts";
import { Lifetime } from "./lifetime.ts";
import type { Import, Request } from "./protocol.ts";
import { isComplete } from "./reads.ts";
import { tidyStacks } from "./stacks.ts";

const { Module, createRequire, isBuiltin } = process.getBuiltinModule("node:module");
const { dirname } = process.getBuiltinModule("node:path");
const { pathToFileURL } = process.getBuiltinModule("node:url");
const { inspect } = process.getBuiltinModule("node:util");
const { Script } = process.getBuiltinModule("node:vm");

// An example may replace the global one with a fake.
const { setImmediate } = globalThis;
const work = process.cwd();
const bindings = new Bindings();
const unwatchedPrints = ["log", "info", "debug", "warn", "error"];
let modules: typeof import("./modules.ts") | undefined;

// Programs that an example forks are not drivers.
process.execArgv = [];
tidyStacks(work);

const { assert } = console;
// A failed assertion only prints, so its author is told.
console.assert = {
  assert(holds?: unknown, ...message: unknown[]): void {
    if (!holds) send({ event: "assertion", stack: new Error().stack });
    Reflect.apply(assert, console, [holds, ...message]);
  },
}.assert;

function load(
  { filename }: Request,
  specifier: unknown,
  options?: ImportCallOptions,
): Promise<Record<string, unknown>> {
  const text = String(specifier);
  return import(modules && !isBuiltin(text) ? modules.onBehalfOf(filename, text) : text, options);
}

async function link(request: Request, { specifier, attributes, names }: Import): Promise<void> {
  const namespace = await load(request, specifier, { with: attributes });
  for (const { local, imported, optional } of names) {
    if (imported && !optional && !(imported in namespace)) {
      throw new SyntaxError(
        `The requested module '${specifier}' does not provide an export named '${imported}'`,
      );
    }
    const get = (): unknown => (imported ? namespace[imported] : namespace);
    const set = (): never => {
      throw new TypeError("Assignment to constant variable.");
    };
    bindings.set(local, {
      get,
      set,
      live: imported !== undefined && !isBuiltin(specifier) && typeof get() !== "function",
    });
  }
}

/** What reports values. It is loaded only for a scope that needs it. */
async function reporters({ body, watchesPrints }: Request): Promise<object> {
  if (!watchesPrints && !/\$runpress\.(?:begin|result)/.test(body)) return {};
  const values = await import("./values.ts");
  values.startExample();
  // Node's console announces each call on these channels, so it need not be replaced to be watched.
  for (const name of watchesPrints ? unwatchedPrints.splice(0) : [])
    process
      .getBuiltinModule("node:diagnostics_channel")
      .subscribe(`console.${name}`, (args) => values.printing(args as unknown[]));
  return values;
}

async function prepare(request: Request, echo: (value: unknown) => void): Promise<() => unknown> {
  const { filename, lookup } = request;
  const environment = bindings.environmentOf(request);
  const hooks = {
    ...environment,
    ...(await reporters(request)),
    echo,
    keep: (declared: [string, Binding][]) => withBuiltins(() => bindings.keep(declared)),
    load: (specifier: unknown, options?: ImportCallOptions) => load(request, specifier, options),
    meta: {
      dirname: dirname(filename),
      filename,
      main: true,
      resolve: (specifier: string) => modules?.resolveOnBehalfOf(filename, specifier),
      url: pathToFileURL(filename).href,
    },
  };
  const module = Object.assign(new Module("."), { filename, path: dirname(filename), paths: lookup.folders });
  const require = Object.assign(createRequire(filename), { main: module });
  const factory = new Script(wrap(request, environment), { filename, lineOffset: -1 }).runInThisContext();
  return factory(hooks, require, module, module.exports, filename, dirname(filename)).bind(
    request.isModule ? undefined : module.exports,
  );
}

/** Whether it might load anything but a built-in, or name a file of the project. */
function reachesOut({ imports, uses, body, lookup }: Request): boolean {
  const dynamic =
    ["require", "createRequire", "eval"].some((name) => uses.includes(name)) ||
    /\$runpress\.(load|meta)/.test(body);
  return (
    dynamic ||
    body.includes(lookup.root) ||
    imports.some(({ specifier }) => !isBuiltin(specifier) || /^(node:)?(module|vm)$/.test(specifier))
  );
}

async function run(request: Request): Promise<void> {
  const giveBackBuiltins = restoreBuiltins();
  let answer: unknown;
  const lifetime = new Lifetime(request.last, () => {
    const { failures } = lifetime;
    const answers = request.interactive && !failures.length;
    if (answers && answer !== undefined)
      Object.defineProperty(globalThis, "_", { value: answer, configurable: true, writable: true });
    send({
      event: "done",
      complete: isComplete(),
      failures,
      echo: answers ? (echoed ?? "undefined") : undefined,
    });
    void run(receive());
  });
  let echoed: string | undefined;
  const echo = (value: unknown): void => {
    answer = value;
    echoed = inspect(value, { showProxy: true });
  };
  process.argv = [process.execPath, request.filename, ...request.args];
  setInput(request.stdinFile);
  if (reachesOut(request)) modules ??= await import("./modules.ts");
  modules?.serve(request, work);

  send({ event: "running" });
  let at: Import["at"] | undefined;
  let start: () => unknown;
  try {
    for (const entry of request.imports) {
      at = entry.at;
      await link(request, entry);
    }
    at = undefined;
    start = await prepare(request, echo);
  } catch (error) {
    return lifetime.crash({ ...failureOf(error), at, syntax: !at });
  } finally {
    giveBackBuiltins();
  }
  const begin = async (): Promise<void> => {
    try {
      await start();
    } catch (error) {
      lifetime.uncaught("uncaughtException", error, "uncaughtException");
    }
    lifetime.returned = true;
  };
  // A module starts from a microtask and a script does not, which shows in the order of `nextTick` callbacks.
  setImmediate(() => (request.isModule ? queueMicrotask(begin) : void begin()));
  setImmediate(() => lifetime.letTimersLead());
}

void run(receive());
