// From what an article asks for to installed sets: through its lock, or else through the ecosystem's resolver.
import pLimit, { type LimitFunction } from "p-limit";
import { withScratch } from "../languages/common/user-cache.ts";
import type { Context, PackageSet } from "../languages/language.ts";
import {
  type Ecosystem,
  findLocked,
  type Installer,
  type Locked,
  PackageError,
  type Request,
} from "./ecosystem.ts";
import { DamagedLock, identityOf, type LockedSet, readLock, writeLock } from "./lock.ts";
import { ensureSet, markUsed, setFolder } from "./store.ts";
import { type EcosystemId, loadEcosystem } from "./table.ts";
import { Unreachable } from "./tool.ts";

/** What one scope asks of one ecosystem. */
export interface Want {
  ecosystem: EcosystemId;
  requests: Request[];
  /** The project's own packages are used, if they satisfy every request. */
  prefersProject: boolean;
  /** See `Ecosystem.open`. */
  version?: string;
  ranges: string[];
}

export interface Provided {
  /** The requests, each narrowed to the version that answers it. */
  declared: (Request & { version: string })[];
  /** Those and all that they need. */
  packages: Pick<Locked, "name" | "version">[];
  /** Absent if the project's own packages and toolchain serve. */
  set?: PackageSet;
  /** Puts the set in the store, unless it is there. */
  install(): Promise<void>;
}

export interface Policy {
  /** Resolve every range again, whatever the locks say. */
  update?: boolean;
  /** Write no lock. */
  dryRun?: boolean;
  /** Take the newest version of all packages, or of those named, whatever the range. No lock is written. */
  latest?: true | readonly string[];
}

/** The work that the articles of one run share. Each resolution and each installation is done once. */
export class Provider {
  readonly context: Context;
  readonly policy: Policy;
  readonly #jobs = new Map<string, Promise<unknown>>();
  readonly #queue: LimitFunction;
  readonly #unreachable = new Map<EcosystemId, Unreachable>();

  constructor(context: Context, policy: Policy = {}) {
    this.context = context;
    this.policy = policy;
    this.#queue = pLimit(context.config.concurrency);
  }

  /** For work that may need the registry. Once that has not answered, later work fails at once. */
  once<Result>(ecosystem: EcosystemId, key: string, work: () => Promise<Result>): Promise<Result> {
    const guarded = async (): Promise<Result> => {
      if (this.#unreachable.has(ecosystem)) throw this.#unreachable.get(ecosystem);
      return work().catch((error: unknown) => {
        if (error instanceof Unreachable) this.#unreachable.set(ecosystem, error);
        throw error;
      });
    };
    if (!this.#jobs.has(key)) this.#jobs.set(key, this.#queue(guarded));
    return this.#jobs.get(key) as Promise<Result>;
  }
}

const requestedBy = (ecosystem: Ecosystem, requests: readonly Request[]): string[] =>
  [...new Set(requests.map(ecosystem.format))].sort();

const isSame = (a: readonly string[], b: readonly string[]): boolean => a.join("\n") === b.join("\n");

/** Digests that hold on every platform outlast a new resolution, so that it cannot accept a changed file. */
function withKeptDigests(packages: readonly Locked[], keep: readonly Locked[]): Locked[] {
  return packages.map((each) => {
    const kept = keep.find(
      ({ name, version, path, platform }) =>
        name === each.name && version === each.version && path === each.path && !platform,
    );
    return kept ? { ...each, digests: kept.digests, platform: undefined } : each;
  });
}

/** The packages of one article, and its lock. */
export class ArticlePackages {
  /** The sets that the lock held at first. */
  stored: LockedSet[] = [];
  /** The sets that this run has resolved. */
  readonly added = new Map<string, LockedSet>();
  readonly #provider: Provider;
  readonly #article: string;
  /** For each want, the ecosystem and the requests under which the lock has it. */
  readonly #wanted: Pick<LockedSet, "ecosystem" | "requested">[] = [];
  #reading: Promise<void> | undefined;

  constructor(provider: Provider, article: string) {
    this.#provider = provider;
    this.#article = article;
  }

  /** `folder` is the article's. Throws `PackageError` and `MissingToolchain`. */
  async provide(want: Want, folder: string): Promise<Provided> {
    const ecosystem = await loadEcosystem(want.ecosystem);
    const requested = requestedBy(ecosystem, want.requests);
    this.#wanted.push({ ecosystem: want.ecosystem, requested });
    this.#reading ??= this.#read();
    await this.#reading;
    const installer = await ecosystem.open(this.#provider.context, want.version, want.ranges);
    const isMoved = ({ name }: Request): boolean => want.ecosystem !== "node" && this.#isMoved(name);
    const requests = want.requests.map((each) => (isMoved(each) ? { ...each, range: "" } : each));
    const narrowed = (request: Request, version: string | undefined): Provided["declared"] =>
      version && ecosystem.satisfies(version, request.range)
        ? [{ ...request, range: ecosystem.exactly(version), version }]
        : [];

    // Once a machine has had to lock them, all machines obey the lock.
    const isLocked = this.stored.some(
      (set) => set.ecosystem === want.ecosystem && isSame(set.requested, requested),
    );
    const mayUseProject = want.prefersProject && !isLocked && !requests.some(isMoved);
    const own = mayUseProject
      ? requests.flatMap((each) => narrowed(each, installer.projectVersion?.(each, folder)))
      : [];
    if (own.length === requests.length) {
      const set = installer.needsSet && this.#setOf(want.ecosystem, installer, [], []);
      return { declared: own, packages: own, install: async () => {}, ...set };
    }

    const packages = await this.#locked(want.ecosystem, installer, requests, requests.some(isMoved));
    const declared = requests.flatMap((request) => {
      const { name = request.name, version } = findLocked(ecosystem, packages, request) ?? {};
      const found = narrowed({ ...request, name }, version);
      if (found.length || request.marker) return found;
      throw new PackageError(
        `the article asks for ${describe(want.ecosystem, [ecosystem.format(request)])}, but its lock has ${version ? `${name} ${version}` : `no ${name}`}`,
        "If the lock was edited, restore it or run `runpress lock --update` on this article.",
      );
    });
    return { declared, packages, ...this.#setOf(want.ecosystem, installer, requests, packages) };
  }

  /** The versions that the lock has for a want's requests, on any machine. It needs no toolchain. */
  async lockedVersions({ ecosystem: id, requests, version }: Want): Promise<string[]> {
    const ecosystem = await loadEcosystem(id);
    const requested = requestedBy(ecosystem, requests);
    const release = version?.split(".").slice(0, 2).join(".");
    const found = this.sets
      .filter((set) => set.ecosystem === id && isSame(set.requested, requested))
      .filter(({ target = "" }) => !release?.includes(".") || target.startsWith(`${release} `))
      .flatMap(({ packages }) => requests.flatMap((each) => findLocked(ecosystem, packages, each) ?? []));
    return [...new Set(found.map((each) => `${each.name} ${each.version}`))].sort();
  }

  /** What the lock is to hold: the new sets, and those of other machines that the article still asks for. */
  get sets(): LockedSet[] {
    const isWanted = (set: LockedSet): boolean =>
      this.#wanted.some(
        ({ ecosystem, requested }) => ecosystem === set.ecosystem && isSame(requested, set.requested),
      );
    const kept = this.#provider.policy.update ? [] : this.stored.filter(isWanted);
    return [...kept.filter((set) => !this.added.has(identityOf(set))), ...this.added.values()];
  }

  /** Writes the lock if it has a new set, or with `tidy` also if it has one to lose. Throws `PackageError`. */
  async save(tidy = false): Promise<void> {
    const { context, policy } = this.#provider;
    if (tidy) await (this.#reading ?? this.#read());
    const isChanged = this.added.size || (tidy && (policy.update || this.sets.length < this.stored.length));
    if (isChanged && !policy.latest && !policy.dryRun) writeLock(context.root, this.#article, this.sets);
  }

  async #read(): Promise<void> {
    const { context, policy } = this.#provider;
    try {
      this.stored = await readLock(context.root, this.#article);
    } catch (error) {
      if (!(error instanceof DamagedLock && policy.update)) throw error;
    }
  }

  #isMoved(name: string): boolean {
    const { latest } = this.#provider.policy;
    return latest === true || Boolean(latest?.includes(name));
  }

  async #locked(
    id: EcosystemId,
    installer: Installer,
    requests: Request[],
    isMoved: boolean,
  ): Promise<Locked[]> {
    const { context, policy } = this.#provider;
    const ecosystem = await loadEcosystem(id);
    const head = { ecosystem: id, target: installer.target, requested: requestedBy(ecosystem, requests) };
    const identity = identityOf(head);
    const stored = policy.update ? [] : this.stored.filter((set) => set.ecosystem === id);
    const hit = !isMoved && stored.find((set) => identityOf(set) === identity);
    if (hit) return hit.packages;

    // Another machine's set, or the one from before an edit, lends its versions as far as they still fit.
    const likeness = ({ requested, target }: LockedSet): number =>
      2 * Number(isSame(requested, head.requested)) +
      Number(target?.split(" ")[0] === head.target?.split(" ")[0]);
    const nearest = stored.toSorted((a, b) => likeness(b) - likeness(a))[0]?.packages ?? [];
    const answers = (each: Locked): Request[] =>
      requests.filter((request) => findLocked(ecosystem, [each], request));
    const keep = nearest.filter(
      (each) =>
        !this.#isMoved(each.name) &&
        answers(each).every(({ range }) => ecosystem.satisfies(each.version, range)),
    );
    const resolve = (kept: readonly Locked[]): Promise<Locked[]> =>
      withScratch((scratch) => installer.resolve(requests, kept, scratch));
    const orElse = (fewer: readonly Locked[], tried: readonly Locked[]) => (error: unknown) => {
      if (error instanceof PackageError && fewer.length < tried.length) return resolve(fewer);
      throw error;
    };
    const direct = keep.filter((each) => answers(each).length);
    const resolved = await this.#provider.once(id, JSON.stringify([identity, keep]), () => {
      context.notify(`Resolving ${describe(id, head.requested)}${head.target ? ` for ${head.target}` : ""}`);
      return resolve(keep).catch(orElse(direct, keep)).catch(orElse([], direct));
    });
    const packages = withKeptDigests(
      resolved,
      nearest.filter(({ name }) => !this.#isMoved(name)),
    );
    const odd = packages.find((each) => !ecosystem.locked.safeParse(each).success);
    if (odd)
      throw new PackageError(
        `${odd.name} cannot be locked, since the registry gives no version or no digest for it`,
        "Only registry packages are installed. Choose another version, or install it in the project.",
      );
    this.added.set(identity, { ...head, packages });
    return packages;
  }

  #setOf(
    id: EcosystemId,
    installer: Installer,
    requests: readonly Request[],
    packages: readonly Locked[],
  ): Pick<Provided, "set" | "install"> {
    const provider = this.#provider;
    // Ranges do not count, so articles that come to the same versions share a set.
    const asked = [...new Set(requests.map(({ name, extras = [] }) => [name, ...extras].join()))].sort();
    const pins = packages.map(({ name, version, digests, path, details }) => [
      name,
      version,
      digests,
      path,
      details,
    ]);
    const folder = setFolder([id, installer.identity, asked, pins]);
    markUsed(folder);
    const top = packages.filter(({ path }) => !path).map(({ name, version }) => ({ name, version }));
    const fill = async (scratch: string): Promise<void> => {
      const ecosystem = await loadEcosystem(id);
      const named = [
        ...new Set(requests.flatMap((request) => findLocked(ecosystem, packages, request) ?? [])),
      ];
      const subject = describe(
        id,
        named.map(({ name, version }) => (id === "node" ? version : `${name} ${version}`)),
      );
      const more = packages.length > named.length ? ` and ${packages.length - named.length} more` : "";
      if (packages.length) provider.context.notify(`Installing ${subject}${more}. This happens once.`);
      await installer.install(requests, packages, scratch, folder);
    };
    return {
      set: { folder, packages: top, ...installer.describe(packages, folder) },
      async install() {
        if (!markUsed(folder)) await provider.once(id, folder, () => ensureSet(folder, fill));
      },
    };
  }
}

const describe = (id: EcosystemId, names: readonly string[]): string =>
  id === "node" ? `Node ${names.join(", ")}` : names.map((name) => `${id}:${name}`).join(", ");
