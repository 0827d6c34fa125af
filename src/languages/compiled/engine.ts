import type { Context, Engine } from "../language.ts";
import { warmUp } from "./build.ts";
import type { Compiler, Dialect } from "./dialect.ts";
import { RecentCompiles } from "./recent.ts";
import { CompiledSession } from "./session.ts";
import { parserFor } from "./tree.ts";

export function compiledEngine(context: Context, dialect: Dialect): Engine {
  let found: Promise<Compiler> | undefined;
  let warm: Promise<void> | undefined;
  const recent = new RecentCompiles(context.sandbox);
  // A failure is not kept, since `dev` may outlive the installation of a compiler.
  const compiler = (): Promise<Compiler> => {
    found ??= dialect.find(context);
    found.catch(() => (found = undefined));
    return found;
  };
  return {
    async toolchain() {
      const { version, fingerprint } = await compiler();
      return { versions: [version], fingerprint };
    },
    lookups: async (scope) => ((await compiler()).usesProject ? undefined : [scope.folder]),
    async open(scope) {
      const ready = await compiler();
      warm ??= warmUp(context, ready, dialect.label);
      warm.catch(() => (warm = undefined));
      const [parse] = await Promise.all([parserFor(dialect.syntax.grammar), warm]);
      return new CompiledSession({ context, dialect, compiler: ready, recent }, scope, parse);
    },
  };
}
