// A worker inside a frame that has no origin and no network. Each serves one run.
import type { Job, Report } from "../../protocol.ts";
import FRAME from "./frame.html";

const fetched = new Map<string, Promise<Blob>>();
/** The bytes of each so far. */
const received = new Map<string, number>();

/** Fetches a file of the site once. A failure is not remembered. */
export function download(url: URL): Promise<Blob> {
  const request = async (): Promise<Blob> => {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url.pathname}: ${response.status}`);
    received.set(url.href, 0);
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        received.set(url.href, (received.get(url.href) ?? 0) + chunk.length);
        controller.enqueue(chunk);
      },
    });
    return new Response(response.body?.pipeThrough(counter)).blob();
  };
  const blob = fetched.get(url.href) ?? request();
  fetched.set(url.href, blob);
  blob.catch(() => fetched.delete(url.href));
  return blob;
}

/** For a worker to start, once its files are here. */
const PATIENCE = 90_000;

export class Sandbox {
  /** Resolves with the runtime's version, if it gives one. */
  readonly ready: Promise<string | undefined>;
  readonly #frame = document.createElement("iframe");
  readonly #channel = new MessageChannel();
  readonly #urls: URL[];
  #isClosed = false;

  /** `urls` are the worker's script and then its other files. */
  constructor(urls: URL[]) {
    this.#urls = urls;
    this.ready = this.#start(urls);
    this.ready.catch(() => this.close());
  }

  /** A client-side router may have taken the frame away with the rest of the page. */
  get isUsable(): boolean {
    return !this.#isClosed && this.#frame.isConnected;
  }

  get bytesReceived(): number {
    return this.#urls.reduce((sum, { href }) => sum + (received.get(href) ?? 0), 0);
  }

  run(job: Job, onReport: (report: Report) => void): void {
    this.#channel.port1.onmessage = ({ data }) => onReport(JSON.parse(data));
    this.#channel.port1.postMessage(job);
  }

  close(): void {
    this.#isClosed = true;
    this.#channel.port1.onmessage = null;
    this.#channel.port1.close();
    this.#frame.remove();
  }

  async #start(urls: URL[]): Promise<string | undefined> {
    const frame = this.#frame;
    frame.setAttribute("sandbox", "allow-scripts");
    frame.style.display = "none";
    frame.srcdoc = FRAME;
    const loaded = new Promise((done) => frame.addEventListener("load", done));
    document.body.append(frame);
    const [script, ...others] = await Promise.all(urls.map(download));
    const files = Object.fromEntries(others.map((blob, n) => [urls[n + 1]?.pathname.split("/").pop(), blob]));
    await loaded;
    frame.contentWindow?.postMessage({ script, files }, "*", [this.#channel.port2]);
    return new Promise((resolve, reject) => {
      setTimeout(reject, PATIENCE, new Error("the worker did not start"));
      this.#channel.port1.onmessage = ({ data }) => {
        const report: Report = JSON.parse(data);
        if (report.type === "ready") resolve(report.version);
        else reject(new Error("text" in report ? report.text : report.type));
      };
    });
  }
}

let spare: { key: string; sandbox: Sandbox } | undefined;

/** Starts a sandbox ahead of need, since Python takes seconds to. There is never more than one. */
export function warmUp(urls: URL[]): void {
  if (spare?.key === urls.join() && spare.sandbox.isUsable) return;
  spare?.sandbox.close();
  spare = { key: urls.join(), sandbox: new Sandbox(urls) };
}

export function takeSandbox(urls: URL[]): Sandbox {
  warmUp(urls);
  const { sandbox } = spare as NonNullable<typeof spare>;
  spare = undefined;
  return sandbox;
}
