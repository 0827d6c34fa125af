// The user's own cache, for what takes long to make and is the same for all projects.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UsageError } from "../../errors.ts";
import { attempt } from "../../files.ts";
import { removeFolder } from "../../process/janitor.ts";
import { system } from "../../process/system/index.ts";

const DAY = 24 * 3_600_000;
/** A lock that is older was left by a process whose id has been given to another. */
const LONGEST_TURN = 3 * 60_000;

export function userCache(...parts: string[]): string {
  const chosen = process.env.XDG_CACHE_HOME;
  return path.join(chosen && path.isAbsolute(chosen) ? chosen : system.cacheHome(), "runpress", ...parts);
}

/** Creates a folder of the cache, and returns its path. */
export function cacheFolder(...parts: string[]): string {
  const folder = userCache(...parts);
  try {
    fs.mkdirSync(folder, { recursive: true });
    return folder;
  } catch (error) {
    throw new UsageError(
      `cannot create the folder for toolchains and packages: ${messageOf(error)}`,
      "Set XDG_CACHE_HOME to a folder that you can write.",
    );
  }
}

function unusedIn(folder: string, days: number): string[] {
  return fs
    .readdirSync(folder)
    .map((name) => path.join(folder, name))
    .filter((file) => {
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      // Listing a folder, as a backup does, is no use of it.
      return stats && Date.now() - Math.max(stats.isFile() ? stats.atimeMs : 0, stats.mtimeMs) > days * DAY;
    });
}

/** Removes what has not been used for a month, and what killed runs left in the scratch folder a day ago. */
export function removeUnused(folder: string): void {
  const scratch = cacheFolder("scratch");
  for (const file of unusedIn(folder, 30)) {
    // It loses its name first, so that no run finds half of it.
    const doomed = path.join(scratch, randomUUID());
    attempt(() => fs.renameSync(file, doomed));
  }
  for (const file of unusedIn(scratch, 1)) attempt(() => removeFolder(file));
}

function isHeld(lock: string): boolean {
  try {
    const isRecent = Date.now() - fs.statSync(lock).mtimeMs < LONGEST_TURN;
    return isRecent && process.kill(Number(fs.readFileSync(lock, "utf8")) || process.pid, 0);
  } catch {
    return false;
  }
}

/** Lets runs take turns at slow work, so that one does it for all. It only saves time: files are safe without. */
export async function inTurn<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  const lock = path.join(cacheFolder("scratch"), `${name}.lock`);
  while (isHeld(lock)) await sleep(200);
  fs.writeFileSync(lock, String(process.pid));
  try {
    return await work();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

/** Lends a new folder on the cache's own disk, from which finished work can be moved in one step. */
export async function withScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = fs.realpathSync.native(fs.mkdtempSync(path.join(cacheFolder("scratch"), "job-")));
  try {
    return await work(folder);
  } finally {
    removeFolder(folder);
  }
}
