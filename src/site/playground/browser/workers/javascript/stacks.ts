// Makes errors' stacks read as Node's do, with the author's frames alone and without the line that wraps the code.
import { withBuiltins } from "../../../../../languages/typescript/driver/builtins.ts";
import { FOLDER } from "./scope.ts";

export const FRAME: RegExp = /(\/example\/.*?):(\d+)(?=:\d+\)?$)/gm;
/** A frame in Firefox and Safari: `name@place`. */
const WITH_AT_SIGN = /^([^@\n]*)@(.*)$/;

function stackOf(error: Error, frames: string[]): string {
  const texts = frames.filter((text) => text.includes(FOLDER) || !text.includes("blob:"));
  const own = texts.slice(0, texts.findLastIndex((text) => text.includes(FOLDER)) + 1).slice(0, 10);
  const lines = own.map((text) =>
    text
      .replace(FRAME, (_, file, line) => `${file}:${line - 1}`)
      .replace(/^(async )?eval \((.*)\)$/, "$1$2")
      .replace(".eval (", ".<anonymous> ("),
  );
  return [Error.prototype.toString.call(error), ...lines].join("\n    at ");
}

/** Other engines than V8 leave the name and the message out of a stack, and Node's formatter looks for them there. */
function reworded(error: Error, stack: unknown): unknown {
  if (typeof stack !== "string" || (stack && !WITH_AT_SIGN.test(stack.split("\n", 1)[0] as string)))
    return stack;
  if (stack.startsWith(String(error.name))) return stack;
  const frames = stack
    .split("\n")
    .map((line) =>
      line.replace(WITH_AT_SIGN, (_, name, place) => (/^[\w$.]+$/.test(name) ? `${name} (${place})` : place)),
    );
  return stackOf(error, frames);
}

export function tidyStacks(): void {
  Error.stackTraceLimit = 100;
  Error.prepareStackTrace = (error, frames) => withBuiltins(() => stackOf(error, frames.map(String)));
  if (new Error("probe").stack?.startsWith("Error: probe")) return;
  // In Firefox every error has its stack from this getter.
  const inherited = Object.getOwnPropertyDescriptor(Error.prototype, "stack");
  if (inherited?.get)
    Object.defineProperty(Error.prototype, "stack", {
      ...inherited,
      get() {
        return withBuiltins(() => reworded(this, inherited.get?.call(this)));
      },
    });
  // A stack of the error's own, as `Error.captureStackTrace` gives it, is reworded when the error is shown.
  Object.defineProperty(Error.prototype, Symbol.for("nodejs.util.inspect.custom"), {
    value() {
      if (Object.hasOwn(this, "stack")) Reflect.set(this, "stack", reworded(this, this.stack));
      return this;
    },
  });
}
