// The loader's thread on an older Node. See older-hooks.ts.
import type { MessagePort } from "node:worker_threads";

export interface Question {
  id: number;
  hook: "resolve" | "load";
  subject: string;
  context: object;
}

/** The hook's result, its error, or the arguments that it passed on to Node's own hook. */
export interface Answer {
  id: number;
  error?: unknown;
  passed?: unknown[];
}

type Hook = (
  subject: string,
  context: { parentURL?: string },
  next: (...args: unknown[]) => unknown,
) => unknown;

/** A package's own JavaScript needs no help, and may ask while the main thread is blocked. */
const INSTALLED = /\/node_modules\/.*\.[cm]?js$/;

const waiting = new Map<number, (answer: Answer) => void>();
let port: MessagePort;
let count = 0;

export function initialize(given: MessagePort): void {
  port = given.on("message", (answer: Answer) => waiting.get(answer.id)?.(answer));
}

const passOn =
  (hook: Question["hook"]): Hook =>
  async (subject, context, next) => {
    const asker =
      hook === "load" ? subject : subject.startsWith("runpress-") ? "" : (context.parentURL ?? "");
    if (INSTALLED.test(asker)) return next(subject, context);
    const id = ++count;
    port.postMessage({ id, hook, subject, context });
    const { error, passed, ...result } = await new Promise<Answer>((done) => waiting.set(id, done));
    waiting.delete(id);
    if (error) throw error;
    return passed ? next(...passed) : result;
  };

export const resolve: Hook = passOn("resolve");
export const load: Hook = passOn("load");
