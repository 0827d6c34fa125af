// The driver's streams. Everything is written synchronously, so output is never lost or out of order.
// Built-ins are fetched, not imported: importing one loads all that it could lazily need.
import { intercept } from "../../../process/guard/intercept.ts";

const fs = process.getBuiltinModule("node:fs");
const { readSync, writeSync, closeSync, openSync, createReadStream } = fs;
const { stringify, parse } = JSON;

const MARK = process.env.RUNPRESS_MARK;
delete process.env.RUNPRESS_MARK;
const REQUESTS = 3;
const IS_WINDOWS = process.platform === "win32";
const [REPORTS, ERROR_REPORTS] = IS_WINDOWS ? [1, 2] : [4, 5];

function writeAll(fd: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      // A child that inherited the pipe may have made it non-blocking.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function send(message: { event: string; [field: string]: unknown }): void {
  writeAll(REPORTS as number, `${MARK}${stringify(message)}\n`);
  if (message.event === "done") writeAll(ERROR_REPORTS as number, `${MARK}\n`);
  else if ("probe" in message)
    writeAll(ERROR_REPORTS as number, `${MARK}${message.event} ${message.probe}\n`);
}

/** Blocks until the engine has sent a line. It sends no more until that one is answered. */
export function receive<Message>(): Message {
  let line = Buffer.alloc(0);
  while (line[line.length - 1] !== 10) {
    const chunk = Buffer.allocUnsafe(65_536);
    const size = readSync(REQUESTS, chunk);
    if (size === 0) process.kill(process.pid, "SIGKILL");
    line = Buffer.concat([line, chunk.subarray(0, size)]);
  }
  return parse(line.toString());
}

function provide(name: "stdin" | "stdout" | "stderr", create: () => object): void {
  let stream: object | undefined;
  Object.defineProperty(process, name, {
    configurable: true,
    enumerable: true,
    get: () => (stream ??= create()),
  });
}

// Node's own streams for a pipe queue what does not fit. These are like the ones it gives for a file.
for (const [name, fd] of [
  ["stdout", 1],
  ["stderr", 2],
] as const) {
  provide(name, () => {
    const { Writable } = process.getBuiltinModule("node:stream");
    const write = (chunk: Buffer, _: unknown, done: () => void): void => {
      writeAll(fd, chunk);
      done();
    };
    const stream = new Writable({ write, highWaterMark: 2 ** 30 });
    // A pipeline ends its destination, and later examples still have to print.
    const end = (...args: unknown[]): unknown => {
      if (args[0] && typeof args[0] !== "function") stream.write(args[0]);
      process.nextTick(() => {
        for (const each of args) if (typeof each === "function") each();
        stream.emit("finish");
        stream.emit("close");
      });
      return stream;
    };
    return Object.assign(stream, { fd, end, destroy: () => stream, _isStdio: true });
  });
}

let input = 0;
let hasInput = false;

// On Windows, Node will not close descriptor 0, so calls that name it are given its successor.
if (IS_WINDOWS) {
  for (const name of ["fstat", "read", "readFile", "readv"].flatMap((each) => [each, `${each}Sync`])) {
    intercept(fs, name, (_, args, proceed) => {
      if (args[0] === 0) args[0] = input;
      return proceed();
    });
  }
}

/** Puts a file, or nothing, on descriptor 0. */
export function setInput(file: string | undefined): void {
  if (file || hasInput) {
    closeSync(input);
    // The lowest free descriptor is the one just closed.
    input = openSync(file ?? process.getBuiltinModule("node:os").devNull, "r");
  }
  hasInput = file !== undefined;
  provide("stdin", () => createReadStream("", { fd: 0, autoClose: false }));
}
