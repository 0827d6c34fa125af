// A scope runs again to see whether a result varies. These are the last compiles, so that it need not compile again.
import fs from "node:fs";
import path from "node:path";
import { digest } from "../../files.ts";
import type { Reply } from "../../process/exchange.ts";
import type { Sandbox } from "../../process/sandbox.ts";
import type { Scope } from "../language.ts";

const KEPT = 200;

export class RecentCompiles {
  readonly #sandbox: Sandbox;
  readonly #replies = new Map<string, Reply>();
  /** An article has new settings each time it is read, and by then the files that it includes may have changed. */
  readonly #readings = new WeakMap<Scope["settings"], number>();
  #count = 0;
  #folder: string | undefined;

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
  }

  /** Calls `compile`, which may write `program`, unless the same reading of an article has had this `job`. */
  async recall(scope: Scope, job: unknown, program: string, compile: () => Promise<Reply>): Promise<Reply> {
    if (!this.#readings.has(scope.settings)) this.#readings.set(scope.settings, ++this.#count);
    const key = digest(
      JSON.stringify([this.#readings.get(scope.settings), scope.packages, scope.access.sealed, job]),
    );
    this.#folder ??= this.#sandbox.workspace().work;
    const copy = path.join(this.#folder, key);
    const known = this.#replies.get(key);
    if (known && fs.existsSync(copy)) fs.linkSync(copy, program);
    if (known) return known;

    const reply = await compile();
    if (reply.stopped || this.#replies.has(key)) return reply;
    if (fs.existsSync(program)) fs.linkSync(program, copy);
    this.#replies.set(key, reply);
    for (const oldest of [...this.#replies.keys()].slice(0, -KEPT)) {
      this.#replies.delete(oldest);
      fs.rmSync(path.join(this.#folder, oldest), { force: true });
    }
    return reply;
  }
}
