/** Long enough for the rest of a run, and short enough that `dev` notices when the network is back. */
const MEMORY_OF_FAILURE = 30_000;

/** Slow work that many scopes need. Each job is done once, and a failed one is not tried again at once. */
export class Jobs {
  readonly #started = new Map<string, Promise<unknown>>();

  once<Result>(name: string, job: () => Promise<Result>): Promise<Result> {
    const known = this.#started.get(name);
    if (known) return known as Promise<Result>;
    const running = job();
    this.#started.set(name, running);
    running.catch(() => setTimeout(() => this.#started.delete(name), MEMORY_OF_FAILURE).unref());
    return running;
  }
}
