// What a download puts around an example, so that in one file it behaves as it did when it was verified.
import { MUTED, mutedRange, type Wrapper } from "../common/script.ts";
import type { Download, Step } from "../language.ts";

/** Without any of these, nothing is left to run once an example's last line has. */
const ASYNCHRONOUS =
  /\b(?:set(?:Timeout|Interval|Immediate)|queueMicrotask|Promise|async|await|import|require|process|fetch|crypto|AbortSignal|\w*Stream|\w+Channel)\b/;

export interface Stage {
  /** Goes at the top of the program. */
  header: string[];
  /** The lines to put before and after each step. */
  around: Map<Step, { before: string[]; after: string[]; waits?: boolean }>;
  /** A script cannot await, so what follows a step that `waits` is in a callback, which this closes. */
  enclose: string | undefined;
  files: Download["files"];
}

interface Circumstances {
  isModule: boolean;
  /** How to name Node's `process`, which an example may have declared again. */
  process: string;
  /** Whether a step calls anything outside its functions. */
  acts(step: Step): boolean;
}

function inputSwitch(process: string): string {
  return `// Each example reads a file of its own as its standard input.
function readInputFrom(file) {
  const fs = ${process}.getBuiltinModule("node:fs");
  fs.closeSync(0);
  fs.openSync(file);
  let stream;
  const get = () => (stream ??= fs.createReadStream("", { fd: 0, autoClose: false }));
  Object.defineProperty(${process}, "stdin", { get, configurable: true });
}`;
}

export function stageOf(steps: readonly Step[], { isModule, process, acts }: Circumstances): Stage {
  const around: Stage["around"] = new Map(steps.map((step) => [step, { before: [], after: [] }]));
  const stage: Stage = { header: [], around, enclose: isModule ? undefined : "}));", files: [] };
  const wrap = (first: Step, last: Step, [before, after]: Wrapper): void => {
    if (before) around.get(first)?.before.unshift(before);
    if (after) around.get(last)?.after.push(after);
  };
  const earlier = steps.filter(({ isEarlier }) => isEarlier);
  const isAsynchronous = steps.some(({ snippet }) => ASYNCHRONOUS.test(snippet.code));
  const switchesInput =
    earlier.some(({ snippet }) => snippet.stdin !== undefined) &&
    steps.filter(({ snippet }) => snippet.stdin !== undefined).length > 1;
  if (switchesInput) stage.header.push(inputSwitch(process));
  if (steps.some(({ snippet }) => /\.listen\(/.test(snippet.code)))
    stage.header.push(`// As on the page, a server does not keep the program running. Remove the next line if it should.
${process}.getBuiltinModule("node:diagnostics_channel").subscribe("tracing:net.server.listen:asyncEnd", ({ server }) => server.unref());`);

  for (const step of steps) {
    const { args, stdin } = step.snippet;
    if (isAsynchronous && step !== steps.at(-1) && acts(step)) {
      const wait = isModule
        ? `await new Promise((resume) => ${process}.once("beforeExit", () => setImmediate(resume)));`
        : `${process}.once("beforeExit", () => setImmediate(() => {`;
      wrap(step, step, ["", `// Wait until all that this has started is done.\n${wait}`]);
      Object.assign(around.get(step) ?? {}, { waits: true });
      const capture = `${process}.setUncaughtExceptionCaptureCallback`;
      if (step.outcome.faults?.length) wrap(step, step, [`${capture}(() => {});`, `${capture}(null);`]);
    }
    if (step.isEarlier && args.length) {
      const given = `argumentsBefore${step.snippet.id}`;
      const splice = (list: string): string => `${process}.argv.splice(2, Infinity, ...${list});`;
      wrap(step, step, [`const ${given} = ${splice(JSON.stringify(args))}`, splice(given)]);
    }
    if (switchesInput && stdin !== undefined) {
      const name = `input-${stage.files.length + 1}.txt`;
      stage.files.push({ name, text: stdin });
      wrap(step, step, [`readInputFrom("${name}");`, ""]);
    }
  }
  const muted = mutedRange(steps);
  if (muted)
    wrap(...muted, [
      `// ${MUTED}\n${process}.stdout.write = (...parts) => (parts.find((part) => typeof part === "function")?.(), true);`,
      `delete ${process}.stdout.write;`,
    ]);
  return stage;
}
