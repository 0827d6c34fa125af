// Runs compiled programs, and reads what they print into outcomes.
import os from "node:os";
import path from "node:path";
import type { Child } from "../../process/child.ts";
import type { Message } from "../../process/exchange.ts";
import type { Workspace } from "../../process/workspace.ts";
import { limitsFor } from "../common/driver.ts";
import { Observations } from "../common/observations.ts";
import type { Context, Observation, Outcome, Scope, Snippet } from "../language.ts";
import type { Built, Tools } from "./build.ts";
import type { Compiler, Crash, Dialect } from "./dialect.ts";
import { crashFault, withOwnPlaces } from "./faults.ts";
import { withOwnNames } from "./units.ts";

export interface Ran extends Outcome {
  /** The message with which a fragment ended. Without one, the process has. */
  done?: Message;
}

/** A program that a signal ended has thrown, even if it printed no report. */
function killedBy(exitCode = 0): Crash | undefined {
  const { SIGSEGV, SIGABRT, SIGFPE, SIGBUS, SIGILL, SIGTRAP } = os.constants.signals;
  const signals = Object.entries({ SIGSEGV, SIGABRT, SIGFPE, SIGBUS, SIGILL, SIGTRAP });
  const [name] = signals.find(([, number]) => 128 + number === exitCode) ?? [];
  return name ? { names: [name], message: "the program crashed", places: [], start: 0, end: 0 } : undefined;
}

const without = (text: string, { start, end }: Crash): string => text.slice(0, start) + text.slice(end);

export class Runner {
  readonly #context: Context;
  readonly #dialect: Dialect;
  readonly #compiler: Compiler;
  readonly #scope: Scope;
  readonly #workspace: Workspace;

  constructor({ context, dialect, compiler }: Tools, scope: Scope, workspace: Workspace) {
    this.#context = context;
    this.#dialect = dialect;
    this.#compiler = compiler;
    this.#scope = scope;
    this.#workspace = workspace;
  }

  start({ program, reports }: Built, args: readonly string[], stdin: string | undefined): Child {
    return this.#context.sandbox.start({
      command: program,
      args,
      workspace: this.#workspace,
      access: this.#scope.access,
      readable: [path.dirname(program), ...this.#compiler.readable],
      env: this.#compiler.env,
      requests: reports ? "fd3" : undefined,
      stdin,
    });
  }

  /** Waits for a fragment to end, or else the process. */
  async hear(child: Child, snippet: Snippet, built: Built): Promise<Ran> {
    const observations = new Observations();
    const limits = { ...limitsFor(this.#context, snippet), running: true };
    const reply = await child.reply(limits, (message, printed) => observations.hear(message, printed));
    const { values = [], ...watched } = observations.conclude();
    const stream = this.#scope.access.oneStream ? "stdout" : "stderr";
    const ran: Ran = { ...watched, ...reply };
    ran.values = values.map((observation) => this.#read(observation, ran));

    const hasThrown = !reply.stopped && Boolean(reply.done?.threw ?? reply.exitCode);
    const text = ran[stream] as string;
    const crash = hasThrown
      ? (this.#dialect.crash(text, reply.exitCode) ?? killedBy(reply.exitCode))
      : undefined;
    if (crash) {
      ran[stream] = without(text, crash);
      ran.faults = [crashFault(crash, built)];
      if (!crash.isExit) ran.exitCode = undefined;
    } else if (reply.done?.threw) ran.faults = [{ phase: "runtime", message: "the example crashed" }];
    else if (reply.done?.faults) ran.faults = reply.done.faults as Outcome["faults"];
    const program = (printed = ""): string =>
      withOwnPlaces(printed, built).replaceAll(built.program, "./example");
    return { ...ran, stdout: program(ran.stdout), stderr: program(ran.stderr) };
  }

  /** The report of a statement that threw is taken out of the output, and becomes what the statement threw. */
  #read({ threw, ...observation }: Observation & { threw?: boolean }, ran: Ran): Observation {
    const [stream, field] = this.#scope.access.oneStream
      ? (["stdout", "printed"] as const)
      : (["stderr", "printedError"] as const);
    const printed = observation[field] ?? "";
    const crash = threw ? this.#dialect.crash(printed) : undefined;
    if (crash) {
      ran[stream] = ran[stream]?.replace(printed.slice(crash.start, crash.end), "");
      observation[field] = without(printed, crash) || undefined;
    }
    const { names = ["crash"], message = "" } = crash ?? {};
    return {
      ...observation,
      shown: threw ? [] : observation.shown.map(withOwnNames),
      printed: observation.printed && withOwnNames(observation.printed),
      thrown: threw ? { names, message } : undefined,
    };
  }
}
