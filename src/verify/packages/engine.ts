// Puts a scope's packages around any engine: in its toolchain, and in the store before the scope is opened.
import path from "node:path";
import { refusedSession } from "../../languages/common/refused.ts";
import type { Context, Engine, Scope, Toolchain } from "../../languages/language.ts";
import { PackageError } from "../../packages/ecosystem.ts";
import { supplyOf } from "./supply.ts";
import { blame } from "./wants.ts";

export function withPackages(engine: Engine, context: Context): Engine {
  return {
    async toolchain(scope?: Scope): Promise<Toolchain> {
      const supply = scope && supplyOf(scope);
      if (!supply) return engine.toolchain(scope);
      if (supply.faults.length) return { versions: [], fingerprint: "refused" };
      if (supply.failure) throw supply.failure;
      const { versions, fingerprint } = await engine.toolchain(scope);
      const sets = supply.provided.flatMap(({ set }) => set ?? []);
      const declared = supply.provided
        .filter(({ want }) => want.ecosystem !== "node")
        .flatMap((each) => each.declared.map(({ name, version }) => `${name} ${version}`));
      const runtimes = scope.snippets.some(({ action }) => action === "run")
        ? sets.flatMap(({ runtime }) => runtime?.version ?? [])
        : [];
      return {
        versions: [...new Set([...versions, ...runtimes, ...declared])],
        // A set's name is a digest of all that is in it.
        fingerprint: JSON.stringify([
          fingerprint,
          sets.map(({ folder, runtime }) => [path.basename(folder), runtime?.fingerprint]),
        ]),
      };
    },
    lookups: (scope) => (supplyOf(scope)?.faults.length ? undefined : engine.lookups?.(scope)),
    // An engine may begin to compile here, for which the packages have to be there.
    prepare: (scopes) => engine.prepare?.(scopes.filter((scope) => !supplyOf(scope))),
    async open(scope) {
      const { faults = [], provided = [] } = supplyOf(scope) ?? {};
      if (faults.length) return refusedSession(context, faults);
      for (const { install, want } of provided) {
        try {
          await install();
        } catch (error) {
          if (error instanceof PackageError) return refusedSession(context, [blame(error, want)]);
          throw error;
        }
      }
      return engine.open(scope);
    },
    close: () => engine.close?.(),
  };
}
