import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import type { Readable, Writable } from "node:stream";
import { Exchange, type Limits, type Message, type Reply } from "./exchange.ts";
import { FrameReader } from "./frames.ts";
import { type Janitor, killGroup } from "./janitor.ts";
import type { Pipes } from "./pipes.ts";

export interface ChildOptions {
  command: string;
  args: readonly string[];
  cwd: string;
  env: Record<string, string>;
  requests?: "stdin" | "fd3";
  stdin?: string;
}

/** How long the output may stay open after the process has ended, held by something that escaped its group. */
const LINGER = 500;

/**
 * A running process, either a plain command or a driver. A driver reads one request a line and answers with
 * messages: the text of `RUNPRESS_MARK`, JSON and a newline, in one write to standard output. It ends each
 * answer with `{"event":"done"}` there and with the mark and a newline on standard error. Descriptors 4 and 5
 * are spare copies of the two streams, for when an example closes or redirects them.
 */
export class Child {
  /** Resolves with the exit code, or 128 plus the signal's number, once all output has been read. */
  readonly ended: Promise<number>;
  readonly #process: ChildProcess;
  readonly #requests: Writable | undefined;
  #exchange = new Exchange();
  #alive = true;

  constructor(options: ChildOptions, janitor: Janitor, pipes: Pipes) {
    const mark = `\x1e${randomBytes(8).toString("hex")}`;
    const [out, err] = [pipes.take(), pipes.take()];
    const stdin = options.stdin === undefined ? "ignore" : fs.openSync(options.stdin, "r");
    const spares = options.requests === "fd3" && out && err ? [out.write, err.write] : [];
    this.#process = spawn(options.command, options.args, {
      cwd: options.cwd,
      env: options.requests ? { ...options.env, RUNPRESS_MARK: mark } : options.env,
      detached: process.platform !== "win32",
      stdio: [
        options.requests === "stdin" ? "pipe" : stdin,
        out?.write ?? "pipe",
        err?.write ?? "pipe",
        options.requests === "fd3" ? "pipe" : "ignore",
        ...spares,
      ],
    });
    for (const given of [stdin, out?.write, err?.write]) if (typeof given === "number") fs.closeSync(given);
    if (this.#process.pid) janitor.adopt(this.#process.pid);
    this.#requests = (this.#process.stdio[options.requests === "stdin" ? 0 : 3] ?? undefined) as
      | Writable
      | undefined;
    // A write to a process that has died fails; its exit is reported instead.
    this.#requests?.on("error", () => {});

    const open = (fd: number): Readable => new net.Socket({ fd, readable: true, writable: false });
    const streams = [
      this.#listen("stdout", out ? open(out.read) : (this.#process.stdout as Readable), mark),
      this.#listen("stderr", err ? open(err.read) : (this.#process.stderr as Readable), mark),
    ];
    this.ended = this.#awaitEnd(streams, janitor);
  }

  get alive(): boolean {
    return this.#alive;
  }

  /** Writes one line to a driver: text as it is, anything else as JSON. */
  send(request: unknown): void {
    this.#requests?.write(`${typeof request === "string" ? request : JSON.stringify(request)}\n`);
  }

  /**
   * Waits for a driver's `done` or the end of the process, within the limits. Past one the process is killed.
   * `onMessage` gets each message with how much has been printed so far.
   */
  async reply(limits: Limits, onMessage?: (message: Message, printed: Reply) => void): Promise<Reply> {
    const reply = await this.#exchange.supervise(
      limits,
      this.#process.pid,
      () => void this.kill(),
      onMessage,
    );
    this.#exchange = this.#exchange.next();
    return reply;
  }

  /** Ends the process and all that it started. */
  async kill(): Promise<void> {
    if (this.#alive && this.#process.pid) killGroup(this.#process.pid);
    await this.ended;
  }

  #listen(name: "stdout" | "stderr", stream: Readable, mark: string): Readable {
    const reader = new FrameReader(
      mark,
      (text) => this.#exchange.text(name, text),
      (frame) => this.#exchange.frame(name, frame),
    );
    return stream
      .setEncoding("utf8")
      .on("data", (chunk: string) => reader.push(chunk))
      .on("error", () => {})
      .on("close", () => reader.flush());
  }

  async #awaitEnd(streams: Readable[], janitor: Janitor): Promise<number> {
    const closed = streams.map((stream) => new Promise((done) => stream.once("close", done)));
    const code = await new Promise<number>((done) => {
      this.#process.once("exit", (status, signal) =>
        done(status ?? 128 + os.constants.signals[signal ?? "SIGKILL"]),
      );
      this.#process.on("error", (error) => {
        this.#exchange.text("stderr", `${error.message}\n`);
        done(127);
      });
    });
    this.#alive = false;
    if (this.#process.pid) janitor.release(this.#process.pid);
    // The extra turn reads what is waiting, should the timer fire first after a long pause of this process.
    const giveUp = (): void => void setImmediate(() => streams.map((stream) => stream.destroy()));
    const linger = setTimeout(giveUp, LINGER);
    await Promise.all(closed);
    clearTimeout(linger);
    this.#requests?.destroy();
    this.#exchange.exit(code);
    return code;
  }
}
