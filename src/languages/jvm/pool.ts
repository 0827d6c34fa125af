import type { Access } from "../../process/sandbox.ts";
import type { Context } from "../language.ts";
import { Host } from "./host.ts";
import type { Runtime } from "./runtime.ts";

export interface Lease {
  host: Host;
  /** Ends the scope, and keeps the host if it is clean. */
  release(): Promise<void>;
}

/** Long enough for a command that has finished to close the pool first. */
const LULL = 200;
/** Beyond one for each scope that runs at once, enough to keep each of the four languages warm. */
const SPARE_HOSTS = 3;

/** The warm hosts of all four languages. */
export class Pool {
  readonly #context: Context;
  readonly #all = new Set<Host>();
  /** The one that was used longest ago comes first. */
  #idle: { key: string; host: Host }[] = [];
  readonly #lost = new Map<string, { runtime: Runtime; access: Access }>();
  #lull: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(context: Context) {
    this.#context = context;
  }

  acquire(runtime: Runtime, access: Access): Lease {
    const key = this.#keyFor(runtime, access);
    const warm = this.#idle.findLast((each) => each.key === key && each.host.alive);
    this.#idle = this.#idle.filter((each) => each !== warm);
    const host = warm?.host ?? this.#start(runtime, access);
    const release = async (): Promise<void> => {
      if (await host.recycle()) {
        await this.#park(key, host);
      } else {
        this.#lost.set(key, { runtime, access });
        await this.#discard(host);
      }
      clearTimeout(this.#lull);
      this.#lull = setTimeout(() => this.#replaceLost(), LULL).unref();
    };
    return { host, release };
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#idle = [];
    await Promise.all([...this.#all].map((host) => this.#discard(host)));
  }

  #keyFor(runtime: Runtime, access: Access): string {
    return runtime.adapterJar + this.#context.sandbox.keyFor(access);
  }

  #start(runtime: Runtime, access: Access): Host {
    const host = new Host(this.#context, runtime, access);
    this.#all.add(host);
    return host;
  }

  /** In `dev` the same article is likely to run again, and should not wait for a JVM to start. */
  #replaceLost(): void {
    const isBusy = this.#all.size > this.#idle.length;
    if (this.#closed || isBusy) return;
    for (const { runtime, access } of this.#lost.values()) {
      const key = this.#keyFor(runtime, access);
      if (!this.#idle.some((each) => each.key === key)) void this.#park(key, this.#start(runtime, access));
    }
    this.#lost.clear();
  }

  async #park(key: string, host: Host): Promise<void> {
    this.#idle.push({ key, host });
    const room = this.#closed ? 0 : this.#context.config.concurrency + SPARE_HOSTS;
    const evicted = this.#idle.splice(0, Math.max(0, this.#idle.length - room));
    await Promise.all(evicted.map((each) => this.#discard(each.host)));
  }

  #discard(host: Host): Promise<void> {
    this.#all.delete(host);
    return host.discard();
  }
}
