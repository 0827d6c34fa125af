// The user's folder of jars, class paths and compiled hosts. Examples can read parts of it and write none.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { messageOf, UsageError } from "../../errors.ts";

export function cachePath(...parts: string[]): string {
  const chosen = process.env.XDG_CACHE_HOME;
  const usual = path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return path.join(chosen && path.isAbsolute(chosen) ? chosen : usual, "runpress", "jvm", ...parts);
}

/** Creates a folder of the cache, and returns its path. */
export function cacheFolder(name: string): string {
  const folder = cachePath(name);
  try {
    fs.mkdirSync(folder, { recursive: true });
    return folder;
  } catch (error) {
    throw new UsageError(
      `cannot create the folder for JVM toolchains: ${messageOf(error)}`,
      "Set XDG_CACHE_HOME to a folder that you can write.",
    );
  }
}

/** Lends a new folder on the cache's own disk, from which a finished file can be moved in one step. */
export async function withScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = fs.mkdtempSync(path.join(cacheFolder("scratch"), "job-"));
  try {
    return await work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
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
