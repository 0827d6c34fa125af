// The common way to run a scope: one long-lived driver process, written in the language itself.
import { isStackOverflow } from "../../errors.ts";
import type { Child } from "../../process/child.ts";
import type { Limits, Message, Reply } from "../../process/exchange.ts";
import type { Launch } from "../../process/sandbox.ts";
import type { Workspace } from "../../process/workspace.ts";
import type {
  Context,
  Fault,
  Figure,
  Outcome,
  Scope,
  Session,
  Snippet,
  StatementResult,
} from "../language.ts";
import { Observations } from "./observations.ts";
import { answerOutline, type Outline } from "./subjects.ts";

/** What a driver is sent unless its language says otherwise: the snippet, with its input as a file. */
export type DriverRequest = Omit<Snippet, "stdin"> & { stdinFile?: string };

export interface DriverOptions {
  /** How to start the driver. It is called again after an example has ended the process. */
  launch(workspace: Workspace): Omit<Launch, "workspace" | "access">;
  /** The line to send, as text or as a value for JSON. The default is the request itself. */
  encode?(request: DriverRequest, workspace: Workspace): unknown;
  /** Gets the messages that `converse` does not know, with what has been printed so far. */
  onMessage?(message: Message, printed: Reply): void;
}

/** A probe in a hot loop could report without end. Drivers stop at this many evaluations of one probe. */
export const MAX_OBSERVATIONS = 1000;

export function limitsFor(context: Context, snippet: Snippet): Limits {
  const { output, memory } = context.config.limits;
  return { timeout: snippet.timeout, output, memory };
}

export function requestFor({ stdin, ...snippet }: Snippet, workspace: Workspace): DriverRequest {
  return stdin === undefined ? snippet : { ...snippet, stdinFile: workspace.post(stdin) };
}

function silence({ exitCode, stderr }: Reply): Fault {
  const lastWords = stderr.trim().split("\n").at(-1);
  return {
    phase: "unreported",
    message: `the process ended with exit code ${exitCode} and no report on the example${lastWords ? `: ${lastWords}` : ""}`,
    hint: "Did this example or an earlier one close descriptors that it had not opened, or end the process from the background? If not, see `runpress doctor`.",
  };
}

/**
 * Sends one request and gathers the driver's messages into an outcome. By `event`:
 * - `running`, `compiling`: start and pause the example's clock. Nothing counts until the first `running`.
 * - `outline` `{comments, sites, guarded}`: asks which site each probe is about. The driver then reads one line,
 *   which `answerOutline` describes.
 * - `text` `{probe}`: that probe is not a comment.
 * - `probe` `{probe}`, then `value` `{probe, shown}`: around each evaluation of a probed statement, with
 *   the streams flushed. What is printed between the two is the statement's own. To mark standard error
 *   likewise, write the mark and `probe 3` or `value 3` there. `value` may have any field of an `Observation`.
 * - `printing` `{shown}`: a value other than a string is about to be printed. Without `shown`, its text is the
 *   rest of the line that is printed next.
 * - `result` `{line, text}`: one of `Outcome.results`.
 * - `figure` `{data, density, title}`: one of `Outcome.figures`.
 * - `input` `{files}`: files that the scope depends on, added to `inputs`.
 * - `ending`: the example may now end the process, with any fields of the `Outcome` that hold if it does.
 *   Without this or `done`, exit code 0 is not believed. No exit code is without `running`.
 * - `done`: the end, with any other fields of the `Outcome`, such as `faults` and `echo`.
 * Others go to `onMessage`.
 */
export function converse(
  child: Child,
  request: unknown,
  limits: Limits,
  inputs: Set<string>,
  onMessage?: (message: Message, printed: Reply) => void,
): Promise<Outcome> {
  child.send(request);
  return outcomeFrom(child, limits, inputs, onMessage);
}

/** The same for a request that has been sent. */
export async function outcomeFrom(
  child: Child,
  limits: Limits,
  inputs: Set<string>,
  onMessage?: (message: Message, printed: Reply) => void,
): Promise<Outcome> {
  const observations = new Observations();
  let ending: Message | undefined;
  let began = false;
  const results: StatementResult[] = [];
  const figures: Figure[] = [];
  const { done, ...reply } = await child.reply(limits, (message, printed) => {
    began ||= message.event === "running";
    if (message.event === "input") for (const file of message.files as string[]) inputs.add(file);
    else if (message.event === "result")
      results.push({ line: Number(message.line), text: String(message.text) });
    else if (message.event === "figure") figures.push(message as Message & Figure);
    else if (message.event === "ending") ending = began ? { ...ending, ...message } : undefined;
    else if (!observations.hear(message, printed)) onMessage?.(message, printed);
  });
  const isExplained = reply.stopped || (began && reply.exitCode);
  const { event: _, ...reported } = done ?? ending ?? (isExplained ? {} : { faults: [silence(reply)] });
  return { ...observations.conclude(), results, figures, ...reported, ...reply };
}

/** Answers a driver's `outline` messages about the snippet, and passes on the others. */
export function answeringOutlines(
  child: Child,
  snippet: Snippet,
  others?: DriverOptions["onMessage"],
): DriverOptions["onMessage"] {
  return (message, printed) =>
    message.event === "outline"
      ? child.send(answerOutline(snippet, message as Message & Outline))
      : others?.(message, printed);
}

/** A session for a language whose driver speaks the messages of `converse`. */
export function driverSession(context: Context, scope: Scope, options: DriverOptions): Session {
  const workspace = context.sandbox.workspace();
  const inputs = new Set<string>();
  let child: Child | undefined;
  return {
    workspace,
    async perform(snippet) {
      if (snippet.action === "save") {
        workspace.save(snippet.file as string, snippet.code);
        return {};
      }
      child ??= context.sandbox.start({
        requests: "fd3",
        ...options.launch(workspace),
        workspace,
        access: scope.access,
      });
      const request = requestFor(snippet, workspace);
      let line: unknown;
      try {
        line = options.encode?.(request, workspace) ?? request;
      } catch (error) {
        if (!isStackOverflow(error)) throw error;
        const message = "the code is nested too deeply to be parsed";
        return { faults: [{ phase: "limit", message, hint: 'Flatten it, or mark the block `skip="why"`.' }] };
      }
      const onMessage = answeringOutlines(child, snippet, options.onMessage);
      const outcome = await converse(child, line, limitsFor(context, snippet), inputs, onMessage);
      if (outcome.exitCode !== undefined) {
        await child.kill();
        child = undefined;
      }
      return outcome;
    },
    async close() {
      await child?.kill();
      await workspace.remove();
      return [...inputs];
    },
  };
}
