import type { Context, Engine, Language } from "../../languages/language.ts";
import { withPackages } from "../packages/engine.ts";
import { familyOf } from "../plan.ts";

/** Each family's engine, started when it is first needed and kept warm from then on. */
export class Engines {
  readonly #languages: readonly Language[];
  readonly #context: Context;
  readonly #started = new Map<string, Promise<Engine>>();

  constructor(languages: readonly Language[], context: Context) {
    this.#languages = languages;
    this.#context = context;
  }

  of(family: string): Promise<Engine> {
    let engine = this.#started.get(family);
    if (!engine) {
      // A user's language takes over a built-in one's id; within a family, the one it is named after leads.
      const language =
        this.#languages.findLast(({ id }) => id === family) ??
        this.#languages.find((each) => familyOf(each) === family);
      engine = Promise.resolve().then(async () =>
        withPackages(await (language as Language).start(this.#context), this.#context),
      );
      this.#started.set(family, engine);
    }
    return engine;
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#started.values()].map(async (engine) => (await engine).close?.()));
    this.#started.clear();
  }
}
