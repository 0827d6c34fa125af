// What the workers of all languages share. A worker serves one job, and is then thrown away.
import { type Failure, type Job, OUTPUT_LIMIT, type Report, type Step } from "../../protocol.ts";

/** `exit`: the code has asked to end the session, as `.quit` does. */
export type Ending = Failure | "exit" | undefined;

export interface Engine {
  /** Shown to the reader where it may differ from the one that verified the page. */
  version?: string;
  /** Is told of all the steps before the first. */
  prepare?(job: Job): void;
  perform(step: Step, index: number): Promise<Ending> | Ending;
}

const { stringify } = JSON;
let post: (text: string) => void;
let isMuted = true;
const room = { ...OUTPUT_LIMIT };

/** Reports go out at once, since the next statement may never end. After a flood, none does. */
export function report(message: Report): void {
  if (isMuted || room.reports < 0) return;
  const length = "text" in message ? message.text.length : stringify(message).length;
  const fits = length <= room.characters;
  if (fits) post(stringify(message));
  else if ("text" in message) post(stringify({ ...message, text: message.text.slice(0, room.characters) }));
  room.characters -= length;
  room.reports = fits ? room.reports - 1 : -1;
  if (room.reports < 0) post('{"type":"flood"}');
}

/** Takes names out of the global scope, wherever in its prototypes they are. */
export function removeGlobals(isUnwanted: (name: string) => boolean): void {
  for (let owner = globalThis; owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    for (const name of Object.getOwnPropertyNames(owner).filter(isUnwanted))
      Reflect.deleteProperty(owner, name);
}

async function work(engine: Engine, job: Job): Promise<void> {
  engine.prepare?.(job);
  for (let step = 0; step < job.steps.length; step++) {
    isMuted = step < job.firstOwn;
    post(`{"type":"step","step":${step}}`);
    // An earlier example may be one that is meant to fail, and a transcript goes on after an error.
    const ending = await engine.perform(job.steps[step] as Step, step);
    if (ending === "exit" && !isMuted) break;
    isMuted &&= Boolean(job.steps[step]?.fails);
    if (typeof ending === "object") report({ type: "failure", ...ending });
  }
  post('{"type":"done"}');
}

/** `start` gets the runtime's files by name, since a worker can fetch nothing. */
export function serve(start: (files: Record<string, Blob>) => Engine | Promise<Engine>): void {
  const begin = async ({ data, ports: [port] }: MessageEvent): Promise<void> => {
    if (!port) return;
    post = port.postMessage.bind(port);
    // With these, code could swamp its frame or multiply. The network is shut by the frame's policy.
    removeGlobals((name) => /^(postMessage|importScripts|close|Worker|BroadcastChannel)$/.test(name));
    const giveUp = (error: unknown): void => post(stringify({ type: "unavailable", text: String(error) }));
    try {
      const engine = await start(data);
      port.onmessage = ({ data: job }) => work(engine, job).catch(giveUp);
      post(stringify({ type: "ready", version: engine.version }));
    } catch (error) {
      giveUp(error);
    }
  };
  addEventListener("message", begin, { once: true });
}
