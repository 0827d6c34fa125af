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

/** Removes the locks whose articles are gone. A file that is not a lock is never touched. */
export async function removeOrphans(root: string): Promise<LockChange[]> {
  const folder = path.join(root, LOCKS_FOLDER);
  const changes: LockChange[] = [];
  for (const name of attempt(() => fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) ??
    []) {
    const article = projectPath(folder, path.join(folder, name))
      .replace(/\.json$/, "")
      .replaceAll("__/", "../");
    if (fs.existsSync(path.join(root, article)) || !(await readLock(root, article).catch(() => [])).length)
      continue;
    writeLock(root, article, []);
    changes.push({ file: lockFile(article), isRemoved: true, moves: [] });
  }
  return changes;
}
