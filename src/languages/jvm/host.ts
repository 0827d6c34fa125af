import { debuglog } from "node:util";
import { MissingToolchain } from "../../errors.ts";
import type { Child } from "../../process/child.ts";
import type { Limits, Message } from "../../process/exchange.ts";
import type { Access } from "../../process/sandbox.ts";
import type { Workspace } from "../../process/workspace.ts";
import { answeringOutlines, converse } from "../common/driver.ts";
import { cacheFolder } from "../common/user-cache.ts";
import type { Context, Outcome, Snippet } from "../language.ts";
import type { Need } from "./coordinates.ts";
import { toolOf } from "./jdk.ts";
import { encode, startRequests } from "./requests.ts";
import { hostArguments, jdkPrograms, type Runtime } from "./runtime.ts";

/** An outcome, with what only the session needs to know. */
export type Answer = Outcome & { needs?: Need[] };

const debug = debuglog("runpress");

/** The host's frames in a stack trace that an example prints, with the reflection and the thread around them. */
const OWN_FRAMES =
  /(?:^\tat java\.base\/(?:jdk\.internal|java\.lang)\.reflect\..*\n)*(?:^\tat runpress\..*\n)+(?:^\tat java\.base\/java\.lang\.Thread\.run\(.*\n)?/gm;

const MEGABYTE = 2 ** 20;
/** The compilers need this much heap, however little examples are allowed. */
const SMALLEST_HEAP = 256 * MEGABYTE;
/** What a JVM holds outside its heap, mostly the compiler's classes and code. */
const OVERHEAD = 384 * MEGABYTE;

/** A confined JVM that serves one scope at a time, always in the same folders. */
export class Host {
  readonly workspace: Workspace;
  /** Resolves once its first process is ready, or has failed. */
  readonly started: Promise<unknown>;
  readonly #context: Context;
  readonly #runtime: Runtime;
  readonly #access: Access;
  readonly #heap: number;
  #child: Child | undefined;
  /** Settles once the process has an empty scope open. */
  #ready: Promise<Child> | undefined;

  constructor(context: Context, runtime: Runtime, access: Access) {
    this.workspace = context.sandbox.workspace();
    this.#context = context;
    this.#runtime = runtime;
    this.#access = access;
    this.#heap = Math.max(context.config.limits.memory, SMALLEST_HEAP);
    this.started = this.#await(this.#start()).catch(() => {});
  }

  get alive(): boolean {
    return this.#child?.alive ?? false;
  }

  /** After an example has ended the process, this starts another with the working folder as it is. */
  async perform(request: string, snippet: Snippet, inputs: Set<string>): Promise<Answer> {
    const child = await (this.#ready ?? this.#await(this.#start()));
    const limits = {
      ...this.#limits(),
      output: this.#context.config.limits.output,
      timeout: snippet.timeout,
    };
    const answer = await converse(child, request, limits, inputs, answeringOutlines(child, snippet));
    if (answer.exitCode !== undefined || answer.stopped) await this.stop();
    return this.#withoutOwnNames(answer);
  }

  /** Ends the scope. Returns whether the process was shown to be clean, and is ready for another. */
  async recycle(): Promise<boolean> {
    const child = await this.#ready?.catch(() => undefined);
    if (!child) return false;
    child.send(encode({ do: "close" }));
    const { done } = await child.reply({ ...this.#limits(), timeout: 10_000, running: true });
    const remains = (done?.remains as string[] | undefined) ?? ["no answer"];
    if (remains.length) {
      debug("a %s host is replaced because of %s", this.#runtime.dialect.label, remains.join(", "));
      return false;
    }
    try {
      this.workspace.clear();
    } catch {
      return false;
    }
    this.#await(this.#ask(child, [encode({ do: "open" })]));
    return true;
  }

  async stop(): Promise<void> {
    this.#ready = undefined;
    await this.#child?.kill();
  }

  async discard(): Promise<void> {
    await this.stop();
    await this.workspace.remove();
  }

  /** What an example prints should not depend on how it was wrapped and started. */
  #withoutOwnNames(answer: Answer): Answer {
    const { wrapper } = this.#runtime.dialect;
    const clean = (text: string): string =>
      (wrapper ? text.replace(wrapper, "") : text).replace(OWN_FRAMES, "");
    return JSON.parse(JSON.stringify(answer), (_, value) =>
      typeof value === "string" ? clean(value) : value,
    );
  }

  #await(ready: Promise<Child>): Promise<Child> {
    // Whoever needs the host next is told of a failure.
    ready.catch(() => {});
    this.#ready = ready;
    return ready;
  }

  #limits(): Limits {
    return { timeout: 120_000, output: MEGABYTE, memory: this.#heap + OVERHEAD };
  }

  async #start(): Promise<Child> {
    const { workspace } = this;
    const { sandbox } = this.#context;
    const { jdk, dialect } = this.#runtime;
    const args = hostArguments(this.#runtime, [
      "-Xms48m",
      `-Xmx${Math.ceil(this.#heap / MEGABYTE)}m`,
      `-Djava.io.tmpdir=${workspace.temp}`,
      `-Duser.home=${workspace.temp}`,
      `-Drunpress.confined=${sandbox.confinement.confined}`,
    ]);
    this.#child = sandbox.start({
      command: toolOf(jdk, "java"),
      args,
      workspace,
      access: this.#access,
      readable: [jdk.home, cacheFolder("jvm", "hosts"), cacheFolder("jvm", "jars")],
      path: [jdkPrograms(this.#runtime)],
      requests: "fd3",
    });
    return this.#ask(this.#child, startRequests(dialect));
  }

  /** Sends requests that have nothing to do with any article, so that a failure is the toolchain's. */
  async #ask(child: Child, requests: readonly string[]): Promise<Child> {
    for (const request of requests) {
      child.send(request);
      const { done, stdout, stderr } = await child.reply(this.#limits());
      const [fault] = (done?.faults ?? []) as Message[];
      if (done && !fault) continue;
      const { jdk, dialect } = this.#runtime;
      const reason = String(fault?.message ?? (stderr || stdout))
        .trim()
        .split("\n")
        .slice(0, 8)
        .join("\n");
      throw new MissingToolchain(
        `${dialect.label} does not start on JDK ${jdk.version}: ${reason}`,
        "The two may not work together. Choose another version of the language or another JDK.",
      );
    }
    return child;
  }
}
