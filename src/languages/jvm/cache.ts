// The user's folder of jars, class paths and compiled hosts. Examples can read parts of it and write none.
import fs from "node:fs";
import path from "node:path";
import { cacheFolder, inTurn, removeUnused, userCache, withScratch } from "../common/user-cache.ts";

export function cachePath(...parts: string[]): string {
  return userCache("jvm", ...parts);
}

/** Hosts are rebuilt for each release of Runpress and of the JDK, and the old ones are large. */
export function pruneHosts(): void {
  removeUnused(cacheFolder("jvm", "hosts"));
}

/** Has `make` fill a scratch folder and name the finished file, unless the target is there already. */
export async function produce(target: string, make: (scratch: string) => Promise<string>): Promise<void> {
  if (fs.existsSync(target)) return;
  await inTurn(path.basename(target), async () => {
    if (!fs.existsSync(target)) await withScratch(async (scratch) => install(await make(scratch), target));
  });
}

/**
 * Moves a finished file into place. If another run got there first, its file stays: that run may be using
 * it, and a class-data archive is tied to the time stamps of its jars.
 */
export function install(finished: string, target: string): void {
  fs.mkdirSync(path.dirname(target), { recursive: true });
  try {
    fs.linkSync(finished, target);
  } catch {
    if (!fs.existsSync(target)) fs.renameSync(finished, target);
  }
}
