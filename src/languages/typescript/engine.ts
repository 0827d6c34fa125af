import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { inVersionRange } from "../../config/versions.ts";
import { digest } from "../../files.ts";
import { refusedSession } from "../common/refused.ts";
import type { Context, Engine, Scope, Session, Toolchain } from "../language.ts";
import type { BuiltScope } from "./build.ts";
import { ContextPool } from "./contexts.ts";
import { lookupsOf } from "./lookups.ts";
import type { Compiler } from "./types/compiler.ts";
import { nodeTypesFor } from "./types/options.ts";

const require = createRequire(import.meta.url);

/** The driver needs `process.getBuiltinModule`. */
const SUPPORTED = ">=20.16, <21 || >=22.3";

/** Checks with native TypeScript and runs on the article's Node, or else on Runpress's own. A cached run loads neither. */
export class NodeEngine implements Engine {
  readonly #context: Context;
  readonly #built = new WeakMap<Scope, Promise<BuiltScope>>();
  readonly #typescript: string = `TypeScript ${require("typescript/package.json").version}`;
  readonly #fingerprint: string;
  readonly #contexts: ContextPool;
  #compiler: Promise<Compiler> | undefined;

  constructor(context: Context) {
    this.#context = context;
    this.#contexts = new ContextPool(context);
    this.#fingerprint = digest(
      this.#typescript + fs.readFileSync(path.join(nodeTypesFor(context.root), "package.json")),
    );
  }

  toolchain(scope?: Scope): Toolchain {
    const examples = scope?.snippets.filter(({ action }) => action !== "save");
    const typed = examples?.some(({ language, types }) => language === "typescript" || types) ?? true;
    const usesNode =
      examples?.some(({ action, language }) => action === "run" || language !== "typescript") ?? true;
    const node = scope?.packages?.node?.runtime?.version ?? `Node ${process.versions.node}`;
    const versions = [typed && this.#typescript, usesNode && node].filter((each) => each !== false);
    return { versions, fingerprint: this.#fingerprint };
  }

  lookups(scope: Scope): string[] | undefined {
    return lookupsOf(this.#context, scope);
  }

  prepare(scopes: readonly Scope[]): void {
    // The compiler parses its standard library while the examples are being parsed here.
    if (scopes.some(({ snippets }) => snippets.some(({ language }) => language === "typescript")))
      void this.#compile();
    const all = import("./build.ts").then(({ buildScopes }) =>
      buildScopes(scopes, this.#context.root, this.#compile),
    );
    for (const [index, scope] of scopes.entries()) {
      const built = all.then((each) => each[index] as Promise<BuiltScope>);
      // Its session meets the failure.
      built.catch(() => {});
      this.#built.set(scope, built);
    }
  }

  async open(scope: Scope): Promise<Session> {
    const node = scope.packages?.node?.runtime?.version;
    if (node && !inVersionRange(node, SUPPORTED)) {
      const hint = "Name 20.16 or a later release of Node 20, or 22.3 or newer.";
      return refusedSession(this.#context, [
        { phase: "dependency", message: `examples cannot run on ${node}`, at: { setting: "node" }, hint },
      ]);
    }
    if (!this.#built.has(scope)) this.prepare([scope]);
    const built = this.#built.get(scope) as Promise<BuiltScope>;
    this.#built.delete(scope);
    const { NodeSession } = await import("./session.ts");
    return new NodeSession(this.#context, scope, built, this.#compile, this.#contexts);
  }

  async close(): Promise<void> {
    await this.#contexts.close();
    await (await this.#compiler)?.close();
  }

  readonly #compile = (): Promise<Compiler> => {
    const start = async (): Promise<Compiler> =>
      new (await import("./types/compiler.ts")).Compiler(this.#context);
    const replaceIfBroken = (compiler: Compiler): Compiler | Promise<Compiler> => {
      if (!compiler.broken) return compiler;
      void compiler.close();
      return start();
    };
    this.#compiler = this.#compiler?.then(replaceIfBroken) ?? start();
    return this.#compiler;
  };
}
