// The quick way to run a scope that needs nothing of Node's: in a new context, inside a process that is kept.
import { debuglog } from "node:util";
import type { Child } from "../../process/child.ts";
import { NO_ACCESS } from "../../process/sandbox.ts";
import type { Workspace } from "../../process/workspace.ts";
import { limitsFor, outcomeFrom } from "../common/driver.ts";
import type { Context, Outcome, Scope, Snippet } from "../language.ts";
import type { Wrapped } from "./driver/protocol.ts";
import { driverFile } from "./driver-file.ts";

/**
 * Code with one of these words could tell a context from a process without touching a global: by modules, by
 * callers, by reflection, or by a prototype that Node's `inspect` knows only in its own realm. A word in a string
 * or a comment counts too, which costs nothing but time. All else is noticed as it happens, in driver/context.ts.
 */
const TELLS =
  /\b(?:import|require|module|exports|__filename|__dirname|globalThis|eval|Function|callee|caller|arguments)\b|\$runpress|[pP]rototype|__proto__|\bcreate\b|\bconstruct\b|\bgetOwnProperty|\bownKeys\b|__lookup/;
/** A scope that takes longer gains nothing by being spared a process. */
const PATIENCE = 500;
/** Contexts are collected late, so a process is replaced before they add up. */
const SCOPES_EACH = 400;

const debug = debuglog("runpress");

interface Worker {
  child: Child;
  workspace: Workspace;
  scopes: number;
}

/** Whether a context is worth a try, as far as the scope's text tells. */
export function suitsContext({ snippets, access, packages }: Scope, { config }: Context): boolean {
  const isPlain = ({ action, code, expects, probes, values }: Snippet): boolean =>
    action !== "run" || (!expects && !values && !TELLS.test(code) && !probes.some(({ throws }) => throws));
  const isUsual = !packages?.node && !Object.keys(access.env).length && !access.oneStream;
  return config.isolation === "context" && isUsual && snippets.every(isPlain);
}

export class ContextPool {
  readonly #context: Context;
  readonly #idle: Worker[] = [];
  readonly #all = new Set<Worker>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** Has a process ready, so that it starts while the compiler is at work. */
  warm(): void {
    if (!this.#all.size) this.#idle.push(this.#start());
  }

  /** The outcome of each request, or nothing if any of them did anything but pass. */
  async attempt(requests: readonly [Snippet, Wrapped][]): Promise<Map<number, Outcome> | undefined> {
    const worker = this.#idle.pop() ?? this.#start();
    const outcomes = new Map<number, Outcome>();
    // One line for the whole scope, so that the driver never waits between examples.
    worker.child.send(requests.map(([, request]) => request));
    for (const [snippet] of requests) {
      const limits = {
        ...limitsFor(this.#context, snippet),
        timeout: Math.min(snippet.timeout, PATIENCE),
        isInert: true,
      };
      const { complete, ...reply }: Outcome & { complete?: boolean } = await outcomeFrom(
        worker.child,
        limits,
        new Set(),
      );
      if (!complete || reply.stopped) break;
      outcomes.set(snippet.id, reply);
    }
    if (worker.child.alive && ++worker.scopes < SCOPES_EACH) this.#idle.push(worker);
    else await this.#discard(worker);
    debug(outcomes.size === requests.length ? "a scope passed in a context" : "a scope gave up its context");
    return outcomes.size === requests.length ? outcomes : undefined;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((worker) => this.#discard(worker)));
  }

  #start(): Worker {
    const { sandbox } = this.#context;
    const workspace = sandbox.workspace();
    const launch = { command: process.execPath, args: [driverFile("pooled")], workspace, access: NO_ACCESS };
    const worker = { child: sandbox.start({ ...launch, requests: "fd3" }), workspace, scopes: 0 };
    this.#all.add(worker);
    return worker;
  }

  async #discard(worker: Worker): Promise<void> {
    this.#all.delete(worker);
    await worker.child.kill();
    await worker.workspace.remove();
  }
}
