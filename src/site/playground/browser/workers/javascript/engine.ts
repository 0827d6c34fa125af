import { restoreBuiltins, withBuiltins } from "../../../../../languages/typescript/driver/builtins.ts";
import type { Failure, Place, Step } from "../../../protocol.ts";
import { type Engine, removeGlobals, report } from "../host.ts";
import { type Compiled, compile, type Refused } from "./compile.ts";
import { createConsole } from "./console.ts";
import { inspect, whenShown } from "./inspect.ts";
import { live } from "./lifetime.ts";
import { type Bindings, FOLDER, Scope } from "./scope.ts";
import { FRAME, tidyStacks } from "./stacks.ts";

/** A worker's other lower-case globals, such as `name` and `origin`, would hide a reader's mistake. */
const AS_IN_NODE =
  /^([A-Z].*|globalThis|undefined|eval|is(NaN|Finite)|parse(Int|Float)|(en|de)codeURI\w*|(un)?escape|atob|btoa|(set|clear)(Timeout|Interval)|queueMicrotask|structuredClone|console|crypto|performance|fetch|navigator)$/;
const NODE_ONLY =
  /^(process|require|Buffer|module|exports|__dirname|__filename|setImmediate) is not defined$/;
const ONE_LINE = { breakLength: Infinity, compact: true, depth: 8 };

function describe(thrown: unknown, step: Step): string {
  if (!(thrown instanceof Error)) return `Uncaught ${inspect(thrown)}`;
  const name = thrown.name === "Error" ? thrown.constructor.name || "Error" : thrown.name;
  const hint = NODE_ONLY.test(thrown.message) ? ". Only Node has it, and this runs in your browser." : "";
  return `${step.interactive ? "Uncaught " : ""}${name}${thrown.message && `: ${thrown.message}`}${hint}`;
}

export function startEngine(stripTypes: (code: string) => string): Engine {
  const scope = new Scope((name, code) =>
    compile({ action: "run", code, args: [], name, isModule: true }, stripTypes, false),
  );
  const bindings: Bindings = new Map();
  const stepsByFile = new Map<string, number>();
  let allCompiled: (Compiled | Refused | undefined)[] = [];
  removeGlobals((name) => !AS_IN_NODE.test(name));
  globalThis.console = createConsole() as Console;
  tidyStacks();

  function placesOf(thrown: unknown): Place[] {
    const stack = thrown instanceof Error ? String(thrown.stack) : "";
    // Where `tidyStacks` has had no say, the line that wraps the code still counts.
    const shift = stack.includes("\n    at ") ? 0 : 1;
    return [...stack.matchAll(FRAME)].flatMap(([, file = "", line]) => {
      const step = stepsByFile.get(file);
      return step === undefined ? [] : { step, line: Number(line) - shift };
    });
  }

  async function run(step: Step, index: number, compiled: Compiled): Promise<Failure | undefined> {
    // The entries of a transcript share a name.
    const file = FOLDER + encodeURI(step.name ?? "") + (step.interactive ? `?${index}` : "");
    stepsByFile.set(file, index);
    let fallback: number | undefined;
    scope.onImport = (line) => {
      fallback = line;
    };
    let answer: unknown;
    const hooks = {
      echo(value: unknown): void {
        answer = value;
      },
      value(line: number, value: unknown): unknown {
        const show = (): string => (value instanceof Error ? String(value) : inspect(value, ONE_LINE));
        whenShown(show, (text) => report({ type: "value", step: index, line, text }));
        return value;
      },
      result(line: number, value: unknown, name?: string): void {
        if (value === undefined && !name) return;
        const show = (): string => (value instanceof Error ? `[${value}]` : inspect(value));
        whenShown(show, (text) =>
          report({ type: "value", step: index, line, text: name ? `${name} = ${text}` : text }),
        );
      },
      throwing(line: number, value: unknown): unknown {
        fallback = line;
        return value;
      },
    };
    const crash = await live(async () => {
      // An earlier example may have replaced built-in methods with ones that are wrong on purpose.
      const giveBack = restoreBuiltins();
      let start: () => unknown;
      try {
        await scope.link(compiled, file, bindings);
        start = scope.instantiate(compiled, file, bindings, hooks);
      } finally {
        giveBack();
      }
      await start();
      if (!step.interactive) return;
      if (answer !== undefined) Object.assign(globalThis, { _: answer });
      whenShown(
        () => inspect(answer),
        (text) => report({ type: "stdout", text: `${text}\n` }),
      );
    });
    if (!crash) return undefined;
    const places = withBuiltins(() => placesOf(crash.thrown));
    if (fallback) places.push({ step: index, line: fallback });
    return { text: describe(crash.thrown, step), places };
  }

  return {
    prepare({ steps, firstOwn }) {
      allCompiled = steps.map((step, index) =>
        step.action === "run" ? compile(step, stripTypes, index >= firstOwn) : undefined,
      );
      for (const each of allCompiled)
        for (const name of each && "assigns" in each ? each.assigns : []) scope.assigned.add(name);
    },
    perform(step, index) {
      const compiled = allCompiled[index];
      if (!compiled) return void scope.save(step.file as string, step.code);
      if (step.interactive && step.code.trim() === ".exit") return "exit";
      if ("error" in compiled)
        return { text: compiled.error, places: [{ step: index, line: compiled.line }] };
      return run(step, index, compiled);
    },
  };
}
