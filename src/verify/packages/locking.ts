// Brings locks up to date without running an example.
import fs from "node:fs";
import path from "node:path";
import type { Problem } from "../../article/article.ts";
import { MissingToolchain } from "../../errors.ts";
import { attempt, projectPath } from "../../files.ts";
import { LOCKS_FOLDER, type LockedSet, lockFile, readLock, writeLock } from "../../packages/lock.ts";
import { Provider } from "../../packages/provider.ts";
import { faultProblem, fenceOf } from "../judge/faults.ts";
import type { Part, Plan } from "../plan.ts";
import type { Verifier } from "../verifier.ts";
import { supplyArticle, supplyOf } from "./supply.ts";
import { planVersions } from "./versions.ts";

export interface LockChange {
  /** The lock, relative to the project. */
  file: string;
  isRemoved: boolean;
  /** Such as `zod 3.23.8 -> 3.25.76`. */
  moves: string[];
}

function problemsOf(plan: Plan): Problem[] {
  const { faults = [], failure } = supplyOf(plan.scope) ?? {};
  const part = plan.parts[0] as Part;
  if (!failure) return faults.map((fault) => faultProblem(plan, part, fault));
  if (!(failure instanceof MissingToolchain)) throw failure;
  const { message, hint } = failure;
  return [{ kind: "toolchain", ...fenceOf(plan, part.example), message, hint, missing: true }];
}

function movesBetween(before: readonly LockedSet[], after: readonly LockedSet[]): string[] {
  const [old, now] = [before, after].map((sets) => sets.flatMap(({ packages }) => packages));
  const versions = (name: string, packages = now): string =>
    [...new Set(packages?.flatMap((each) => (each.name === name ? each.version : [])))].join(", ");
  return [...new Set(now?.map(({ name }) => name))]
    .filter((name) => versions(name, old) && versions(name, old) !== versions(name))
    .map((name) => `${name} ${versions(name, old)} -> ${versions(name)}`);
}

export async function lockArticles(
  verifier: Verifier,
  paths: readonly string[],
  update: boolean,
): Promise<{ changes: LockChange[]; problems: Problem[] }> {
  const { root, config, context } = verifier;
  const provider = new Provider(context, { update });
  const [changes, problems]: [LockChange[], Problem[]] = [[], []];
  for (const each of paths) {
    const article = await verifier.read(each);
    const file = lockFile(article.file);
    const text = (): string | undefined => attempt(() => fs.readFileSync(path.join(root, file), "utf8"));
    const before = text();
    const { plans, packages, ...supplied } = await supplyArticle(
      article,
      planVersions(article, config, root),
      provider,
      true,
    );
    const flaws = [article, ...article.examples].flatMap((owner) => owner.problems);
    const found = [...flaws, ...supplied.problems, ...plans.flatMap(problemsOf)];
    problems.push(...new Map(found.map((problem) => [JSON.stringify(problem), problem])).values());
    if (text() !== before)
      changes.push({ file, isRemoved: !text(), moves: movesBetween(packages.stored, packages.sets) });
  }
  return { changes, problems };
}

/** The articles that have a lock and are gone. A file that is not a lock does not count. */
async function orphans(root: string): Promise<string[]> {
  const folder = path.join(root, LOCKS_FOLDER);
  const names = attempt(() => fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) ?? [];
  const gone = names
    .map((name) =>
      projectPath(folder, path.join(folder, name))
        .replace(/\.json$/, "")
        .replaceAll("__/", "../"),
    )
    .filter((article) => !fs.existsSync(path.join(root, article)));
  const locks = await Promise.all(gone.map((article) => readLock(root, article).catch(() => [])));
  return gone.filter((_, index) => locks[index]?.length);
}

export async function removeOrphans(root: string): Promise<LockChange[]> {
  const articles = await orphans(root);
  for (const article of articles) writeLock(root, article, []);
  return articles.map((article) => ({ file: lockFile(article), isRemoved: true, moves: [] }));
}

/** A renamed article would otherwise move to other versions unnoticed. */
export async function orphanWarnings(root: string): Promise<Problem[]> {
  return (await orphans(root)).map((article) => ({
    kind: "article",
    file: lockFile(article),
    line: 1,
    column: 1,
    message: `this is the lock of ${article}, which is gone`,
    hint: "If the article was renamed, move its lock to the new name to keep its versions. Otherwise `runpress lock` removes it.",
  }));
}
