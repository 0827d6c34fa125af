// An article's lock: what its ranges were resolved to. The manual's page on packages documents the format.
import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { messageOf } from "../errors.ts";
import { ancestors, isInside, realPath, writeAtomically } from "../files.ts";
import { type Locked, PackageError } from "./ecosystem.ts";
import { ECOSYSTEM_IDS, type EcosystemId, loadEcosystem } from "./table.ts";

export const LOCKS_FOLDER = "locks";
export const LOCK_FORMAT = 1;

export interface LockedSet {
  ecosystem: EcosystemId;
  /** See `Installer.target`. */
  target?: string;
  /** What the article asked for, sorted. */
  requested: string[];
  packages: Locked[];
}

const fileSchema = z.object({
  format: z.literal(LOCK_FORMAT),
  sets: z.array(
    z.object({
      ecosystem: z.enum(ECOSYSTEM_IDS),
      target: z.string().optional(),
      requested: z.array(z.string()),
      packages: z.array(z.unknown()),
    }),
  ),
});

/** The lock of an article, both relative to the project. */
export function lockFile(article: string): string {
  return `${LOCKS_FOLDER}/${article.replaceAll("../", "__/")}.json`;
}

/** A lock that is there but is not one, say after a merge conflict. */
export class DamagedLock extends PackageError {
  constructor(article: string, why: string) {
    super(
      `${lockFile(article)} is damaged (${why})`,
      `Restore it, or resolve the packages again with \`runpress lock --update ${article}\`.`,
    );
  }
}

/** The sets of an article's lock, or none if it has no lock. Throws `PackageError`. */
export async function readLock(root: string, article: string): Promise<LockedSet[]> {
  const file = path.join(root, lockFile(article));
  if (!fs.existsSync(file)) return [];
  let content: { format?: unknown } | null;
  try {
    content = JSON.parse(fs.readFileSync(file, "utf8").replace(/^\ufeff/, ""));
  } catch {
    // The parser's message quotes the text, and the file may be a link to any other.
    throw new DamagedLock(article, "it is not JSON");
  }
  if (typeof content?.format === "number" && content.format > LOCK_FORMAT) {
    const message = `${lockFile(article)} is in lock format ${content.format}, which is newer than this Runpress reads (${LOCK_FORMAT})`;
    throw new PackageError(message, "Upgrade Runpress.");
  }
  const sets = fileSchema.safeParse(content).data?.sets;
  if (!sets) throw new DamagedLock(article, "it does not have the fields of a lock");
  return Promise.all(
    sets.map(async (set) => {
      const { data, error } = z.array((await loadEcosystem(set.ecosystem)).locked).safeParse(set.packages);
      if (data) return { ...set, packages: data };
      const [index, ...keys] = error.issues[0]?.path ?? [];
      const part = keys.length ? `\`${keys.join(".")}\` of ` : "";
      throw new DamagedLock(article, `${part}${set.ecosystem} package ${Number(index) + 1} is not valid`);
    }),
  );
}

export const identityOf = ({ ecosystem, requested, target }: Omit<LockedSet, "packages">): string =>
  JSON.stringify([ecosystem, requested, target]);

/** One package a line, so that a change reads well in a diff. */
export function formatLock(article: string, sets: readonly LockedSet[]): string {
  const sorted = sets.toSorted((a, b) => (identityOf(a) < identityOf(b) ? -1 : 1));
  const bodies = sorted.map(({ ecosystem, target, requested, packages }) => {
    const fields = Object.entries({ ecosystem, target, requested }).flatMap(([key, value]) =>
      value === undefined ? [] : `      "${key}": ${JSON.stringify(value)},\n`,
    );
    const lines = packages.map((each) => `        ${JSON.stringify(each)}`);
    return `    {\n${fields.join("")}      "packages": [\n${lines.join(",\n")}\n      ]\n    }`;
  });
  const head = `  "format": ${LOCK_FORMAT},\n  "article": ${JSON.stringify(article)},`;
  return `{\n${head}\n  "sets": [\n${bodies.join(",\n")}\n  ]\n}\n`;
}

/** Without sets, the file is removed. Throws `PackageError`. */
export function writeLock(root: string, article: string, sets: readonly LockedSet[]): void {
  const file = path.join(root, lockFile(article));
  try {
    const [nearest = ""] = ancestors(path.dirname(file)).flatMap((folder) => realPath(folder) ?? []);
    if (!isInside(root, nearest)) throw new Error("a link leads out of the project");
    if (sets.length) writeAtomically(file, formatLock(article, sets));
    else fs.rmSync(file, { force: true });
  } catch (error) {
    throw new PackageError(
      `${lockFile(article)} cannot be written: ${messageOf(error)}`,
      `Make \`${LOCKS_FOLDER}\` a writable folder of the project, or commit a lock that was made elsewhere.`,
    );
  }
}
