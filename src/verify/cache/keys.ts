// What identifies a scope. Prose, pins, line numbers and the project's location are left out.
import type { Config } from "../../config/schema.ts";
import { digest, projectPath } from "../../files.ts";
import type { Language, Toolchain } from "../../languages/language.ts";
import { OPTIONAL } from "../../languages/table.ts";
import { supplyOf } from "../packages/supply.ts";
import type { Plan } from "../plan.ts";

const JVM_FAMILIES = ["groovy", "scala", "java", "clojure"];

/** The part of the site's config that the family's engine reads. */
function settingsOf({ family, scope, examples }: Plan, config: Config): unknown {
  if (family === "typescript") return config.typescript.compilerOptions;
  if (OPTIONAL.includes(examples[0]?.language as Language)) {
    const { command: _, ...site } = config[family as "c"];
    return [site, scope.settings[family as "c"] ?? null];
  }
  if (!JVM_FAMILIES.includes(family)) return null;
  return [config.jvm, scope.settings].map((choices) => [
    choices.dependencies ?? [],
    choices[family as "scala"] ?? null,
    ...(family === "scala" && (choices.scalacOptions ?? choices.scalacPlugins)
      ? [choices.scalacOptions, choices.scalacPlugins]
      : []),
    ...("classPath" in choices ? [choices.classPath] : []),
  ]);
}

/**
 * Part of the record format: records in users' repositories hold these digests, so what goes into one can
 * only change together with the format's version.
 */
export function recordKey(plan: Plan, config: Config): string {
  const snippets = plan.parts.map(({ snippet, example }) => [
    snippet.action,
    snippet.fence,
    snippet.code,
    snippet.file ?? null,
    snippet.includedFrom ?? null,
    snippet.interactive ?? false,
    snippet.expects ?? null,
    snippet.args,
    snippet.stdin ?? null,
    example.markers.timeout ?? null,
    snippet.types ?? false,
    Boolean(snippet.twoslash),
    ...(snippet.warns ? ["warns"] : []),
    ...(snippet.edition ? [{ edition: snippet.edition }] : []),
    ...(snippet.values ? ["values"] : []),
    ...(snippet.isPatch ? ["patch"] : []),
    ...(snippet.background ? [snippet.background] : []),
    ...(snippet.inline ? ["inline"] : []),
    ...(example.markers.show ? [{ show: example.markers.show }] : []),
  ]);
  const dataFiles = plan.article.dataFiles.map((file) => [file.name, file.digest]);
  const revisions = [
    ...new Set(plan.examples.map(({ language }) => (language as Language).revision ?? null)),
  ];
  return digest(
    JSON.stringify([
      plan.family,
      snippets,
      settingsOf(plan, config),
      plan.scope.access.network,
      revisions,
      ...dataFiles,
      ...(plan.scope.settings.project ? ["project"] : []),
      ...(supplyOf(plan.scope)?.identity ?? []),
    ]),
  );
}

export function cacheKey(plan: Plan, config: Config, root: string, toolchain: Toolchain): string {
  const { folder, access } = plan.scope;
  const { article: _, ...limits } = config.limits;
  return JSON.stringify([
    recordKey(plan, config),
    plan.parts.map(({ example }) => Object.entries(example.markers).sort()),
    plan.scope.snippets.map(({ isRefused }) => isRefused),
    projectPath(root, folder),
    access.env,
    access.read.map((each) => projectPath(root, each)),
    limits,
    config.sandbox,
    config.isolation,
    toolchain,
    process.platform,
    process.arch,
  ]);
}
