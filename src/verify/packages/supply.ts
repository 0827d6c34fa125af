// Gives each scope of an article the packages and the toolchain that it asks for. Nothing is installed yet:
// a scope whose result is cached needs only its lock.
import path from "node:path";
import type { Article, Problem } from "../../article/article.ts";
import type { Fault, PackageSet, Scope } from "../../languages/language.ts";
import { PackageError } from "../../packages/ecosystem.ts";
import { lockFile } from "../../packages/lock.ts";
import { ArticlePackages, type Provided, type Provider } from "../../packages/provider.ts";
import { type EcosystemId, loadEcosystem } from "../../packages/table.ts";
import { faultProblem } from "../judge/faults.ts";
import type { Part, Plan } from "../plan.ts";
import { blame, type PlacedWant, reviewDependencies, wantsOf } from "./wants.ts";

/** What verification knows of a scope's packages, beyond what its language is told. */
export interface Supply {
  wants: PlacedWant[];
  provided: (Provided & { want: PlacedWant })[];
  /** Why the scope cannot run. */
  faults: Fault[];
  warnings: Fault[];
  /** What the machine lacks, or what went wrong with it. */
  failure?: unknown;
  /** The scope's part in a record's digest. It is the same on every machine, with or without the toolchain. */
  identity: unknown[];
}

export const supplyOf = (scope: Scope): Supply | undefined => (scope as Scope & { supply?: Supply }).supply;

export interface Supplied {
  article: Article;
  plans: Plan[];
  packages: ArticlePackages;
  problems: Problem[];
  warnings: Problem[];
  /** The absolute path of its lock, if it asks for anything. */
  inputs: string[];
}

function scopeWith(scope: Scope, supply: Supply): Scope & { supply: Supply } {
  const sets = supply.provided.flatMap(({ want, set }): [string, PackageSet][] =>
    set ? [[want.ecosystem, set]] : [],
  );
  if (!sets.length) return { ...scope, supply };
  const all = sets.map(([, set]) => set);
  const tools = {
    readable: all.flatMap(({ folder, readable }) => [folder, ...readable]),
    path: all.flatMap(({ bin }) => bin),
    env: Object.assign({}, ...all.map(({ env }) => env)),
    links: Object.assign({}, ...all.map(({ links }) => links)),
  };
  return { ...scope, supply, packages: Object.fromEntries(sets), access: { ...scope.access, tools } };
}

async function supplyFor(
  plan: Plan,
  packages: ArticlePackages,
  { context, policy }: Provider,
): Promise<Supply> {
  const { folder } = plan.scope;
  const isInProject = async (id: EcosystemId, name: string): Promise<boolean> => {
    const open = async () => (await loadEcosystem(id)).open(context, undefined, []);
    return Boolean((await open().catch(() => {}))?.projectVersion?.({ name, range: "" }, folder));
  };
  const { wants, faults, warnings } = await wantsOf(plan, isInProject);
  const supply: Supply = { wants, provided: [], faults, warnings, identity: [] };
  const movesPython = policy.latest === true || policy.latest?.includes("Python");
  for (const want of faults.length ? [] : wants) {
    try {
      const provided = await packages.provide(
        movesPython && want.version ? { ...want, ranges: [] } : want,
        folder,
      );
      supply.provided.push({ ...provided, want });
      if (provided.set) context.sandbox.alias(provided.set.folder, "/packages");
    } catch (error) {
      if (error instanceof PackageError) faults.push(blame(error, want));
      else supply.failure ??= error;
    }
  }
  return supply;
}

/** What the code itself declares is part of the digest already. */
async function identityOf(wants: readonly PlacedWant[], packages: ArticlePackages): Promise<unknown[]> {
  const identity = [];
  for (const want of wants) {
    const { ecosystem, requests, prefersProject, version = null } = want;
    const asked =
      prefersProject && ecosystem !== "node" ? [] : requests.map((await loadEcosystem(ecosystem)).format);
    if (asked.length || version)
      identity.push([
        ecosystem,
        version,
        asked.sort(),
        prefersProject ? [] : await packages.lockedVersions(want),
      ]);
  }
  return identity;
}

/** With `tidy`, the lock also loses the sets that the article no longer asks for. */
export async function supplyArticle(
  article: Article,
  plans: readonly Plan[],
  provider: Provider,
  tidy = false,
): Promise<Supplied> {
  const packages = new ArticlePackages(provider, article.file);
  const { problems, warnings } = await reviewDependencies(article);
  const all = await Promise.all(plans.map((plan) => supplyFor(plan, packages, provider)));
  const isSound =
    ![article, ...article.examples].some((each) => each.problems.length) &&
    all.every(({ faults }) => !faults.length);
  const isWhole = isSound && !all.some(({ failure }) => failure);
  try {
    // A mistake in one declaration must not cost the lock its versions of the others.
    if (provider.policy.update ? isWhole : isSound || !packages.stored.length)
      await packages.save(tidy && isWhole);
  } catch (error) {
    if (!(error instanceof PackageError)) throw error;
    const at = article.dependencies[0]?.at ?? { file: article.file, line: 1, column: 1 };
    (tidy ? problems : warnings).push({ kind: "article", ...at, message: error.message, hint: error.hint });
  }
  const supplied: Plan[] = [];
  for (const [index, supply] of all.entries()) {
    const plan = plans[index] as Plan;
    warnings.push(...supply.warnings.map((fault) => faultProblem(plan, plan.parts[0] as Part, fault)));
    supply.identity = await identityOf(supply.wants, packages);
    supplied.push(
      supply.wants.length || supply.faults.length ? { ...plan, scope: scopeWith(plan.scope, supply) } : plan,
    );
  }
  const inputs = all.some(({ wants }) => wants.length)
    ? [path.join(provider.context.root, lockFile(article.file))]
    : [];
  // A scope that needs a malformed entry reports it by itself.
  const reported = all.flatMap(({ faults }) => faults.map(({ message }) => message));
  const rest = problems.filter(({ message }) => !reported.includes(message));
  return { article, plans: supplied, packages, problems: rest, warnings, inputs };
}
