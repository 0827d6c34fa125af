// The installed sets, in the user's cache. A set gets its name in one step, so one that has a name is whole.
import fs from "node:fs";
import path from "node:path";
import { attempt, digest, realPath } from "../files.ts";
import { cacheFolder, inTurn, removeUnused, userCache, withScratch } from "../languages/common/user-cache.ts";

/** Goes up when sets are laid out differently, so that the old ones are not used. */
const LAYOUT = 1;

/** Where the set of this description is, or will be. Links are resolved, since confinement compares real paths. */
export function setFolder(description: unknown): string {
  const store = realPath(userCache("packages")) ?? fs.realpathSync.native(cacheFolder("packages"));
  return path.join(store, digest(JSON.stringify([LAYOUT, description])));
}

/** Keeps a set from being removed as unused. Returns whether it is installed. */
export function markUsed(folder: string): boolean {
  attempt(() => fs.utimesSync(folder, new Date(), new Date()));
  return fs.existsSync(folder);
}

/** Bubblewrap mounts a set read-only. This stops a stray write where there is no bubblewrap. */
function protect(folder: string): void {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const each = path.join(folder, entry.name);
    if (entry.isDirectory()) protect(each);
    else if (entry.isFile()) fs.chmodSync(each, fs.statSync(each).mode & 0o555);
  }
}

/** Has `fill` install the set in a scratch folder, unless it is in the store or another run puts it there. */
export async function ensureSet(folder: string, fill: (scratch: string) => Promise<void>): Promise<void> {
  if (markUsed(folder)) return;
  await inTurn(path.basename(folder), async () => {
    if (fs.existsSync(folder)) return;
    await withScratch(async (scratch) => {
      await fill(scratch);
      protect(scratch);
      try {
        fs.renameSync(scratch, folder);
      } catch (error) {
        if (!fs.existsSync(folder)) throw error;
      }
    });
  });
}

export function pruneStore(): void {
  attempt(() => removeUnused(userCache("packages")));
}
