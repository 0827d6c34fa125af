// Runs one scope after another, each in a new context. It only ever reports a pass: whatever else happens, it
// says that it gave up, and the scope is run in a process of its own.
import { type Binding, Bindings, wrap } from "./bindings.ts";
import { receive, send } from "./channel.ts";
import { type Inside, newContext } from "./context.ts";
import type { Wrapped } from "./protocol.ts";
import { begin, printing, startExample, startScope, value } from "./values.ts";

const { format, inspect } = process.getBuiltinModule("node:util");
const { Script } = process.getBuiltinModule("node:vm");

/** The accessors and proxies that stand in for what Node has would be shown differently in a process. */
const BETRAYS = /\[Getter|\bProxy ?[[(]/;

const HOOKS = { begin, value };

class ContextScope {
  gaveUp = false;
  readonly #bindings = new Bindings();
  readonly #context: object;
  readonly #inside: Inside;
  #watchesPrints = false;
  #answer: { value: unknown; text: string } | undefined;

  constructor() {
    const { context, inside } = newContext({
      giveUp: () => {
        this.gaveUp = true;
      },
      print: (stream, args) => {
        if (this.#watchesPrints) printing(args);
        process[stream].write(`${this.#checked(Reflect.apply(format, undefined, args))}\n`);
      },
      hook: (name, args) => this.#hook(name, args),
    });
    this.#context = context;
    this.#inside = inside;
    startScope(inside.parseJson, (text) => this.#checked(text));
  }

  /** Returns the answer for a transcript. */
  async run(request: Wrapped): Promise<string> {
    this.#watchesPrints = request.watchesPrints ?? false;
    startExample();
    const environment = this.#bindings.environmentOf(request);
    const factory = new Script(wrap(request, environment)).runInContext(this.#context);
    const start = factory(this.#inside.hooks(environment.fixed, environment.live));
    this.#answer = undefined as { value: unknown; text: string } | undefined;
    const result = Reflect.apply(start, request.isModule ? undefined : this.#inside.newObject(), []);
    // Nothing but promises can be pending, and they are all done by the next turn.
    await new Promise(setImmediate);
    if (request.isModule && !/^Promise \{\s*undefined/.test(inspect(result))) this.gaveUp = true;
    if (this.#answer?.value !== undefined) this.#inside.remember(this.#answer.value);
    return this.#answer?.text ?? "undefined";
  }

  #checked(text: string): string {
    if (BETRAYS.test(text)) this.gaveUp = true;
    return text;
  }

  #hook(name: string, args: unknown[]): void {
    const [first] = args;
    if (name === "keep") this.#bindings.keep(first as [string, Binding][]);
    else if (name === "echo")
      this.#answer = { value: first, text: this.#checked(inspect(first, { showProxy: true })) };
    else Reflect.apply(HOOKS[name as "value"], undefined, args);
  }
}

let scope: ContextScope | undefined;
process.on("unhandledRejection", () => {
  if (scope) scope.gaveUp = true;
});

while (true) {
  const requests = receive<Wrapped[]>();
  scope = new ContextScope();
  for (const request of requests) {
    send({ event: "running" });
    let echo: string | undefined;
    try {
      echo = await scope.run(request);
    } catch {
      scope.gaveUp = true;
      // What it left pending must not run in the next scope's time.
      await new Promise(setImmediate);
    }
    send({ event: "done", complete: !scope.gaveUp, echo: request.interactive ? echo : undefined });
    if (scope.gaveUp) break;
  }
}
