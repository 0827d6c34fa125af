// Astro empties the output folder before it builds. Building elsewhere and swapping at the end leaves the
// previous site whole whatever goes wrong. If the process is killed after the swap, the next build puts it back.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { AstroConfig, AstroIntegration } from "astro";
import { attempt, isInside, realPath } from "../../files.ts";

const remove = (folder: string): void => fs.rmSync(folder, { recursive: true, force: true });

/** Some keep the output as a checkout of the branch that is deployed. As under Astro alone, it never moves. */
const KEPT = ".git";

const namesIn = (folder: string): string[] => (fs.existsSync(folder) ? fs.readdirSync(folder) : []);
const siteIn = (folder: string): string[] => namesIn(folder).filter((name) => name !== KEPT);

function move(names: readonly string[], from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const name of names) {
    try {
      fs.renameSync(path.join(from, name), path.join(to, name));
    } catch {
      // They are on different file systems, or an earlier copy between those was cut short.
      fs.cpSync(path.join(from, name), path.join(to, name), {
        recursive: true,
        force: false,
        verbatimSymlinks: true,
        // With a filter, Node copies file by file. Otherwise it reports a full disk as an I/O error.
        filter: () => true,
      });
      remove(path.join(from, name));
    }
  }
}

/**
 * One build's folders. The old site is in `moving` while part of it may be in the output folder, in `previous`
 * while the output folder holds only the new site, and in `replaced` once the build is done. So the names alone
 * tell how to undo a build that was killed.
 */
function foldersOf(scratch: string): Record<"next" | "moving" | "previous" | "replaced", string> {
  const at = (name: string): string => path.join(scratch, name);
  return { next: at("next"), moving: at("moving"), previous: at("previous"), replaced: at("replaced") };
}

/** Puts the old site back if the build did not finish, and removes the build's folders. */
function settle(scratch: string, target: string): void {
  const { moving, previous } = foldersOf(scratch);
  if (fs.existsSync(previous)) {
    for (const name of siteIn(target)) remove(path.join(target, name));
    fs.renameSync(previous, moving);
  }
  if (fs.existsSync(moving)) {
    // Runpress 0.1.0 moved `.git` too. If there is a new one by now, both are kept.
    move(namesIn(target).includes(KEPT) ? siteIn(moving) : namesIn(moving), moving, target);
    if (!namesIn(target).length) attempt(() => fs.rmdirSync(target));
  }
  if (!namesIn(moving).length) remove(scratch);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** In a container, each build may have the same process id. */
function settleAbandoned(parent: string, target: string): void {
  for (const name of namesIn(parent)) {
    const pid = Number.parseInt(name, 10);
    if (pid === process.pid || !isRunning(pid)) settle(path.join(parent, name), target);
  }
}

/** An adapter, or a config that keeps old files, has its own plans for the output folder. */
function canStage({ adapter, vite, outDir, root }: AstroConfig): boolean {
  return (
    !adapter &&
    vite.build?.emptyOutDir !== false &&
    !isInside(path.resolve(fileURLToPath(outDir)), path.resolve(fileURLToPath(root)))
  );
}

/**
 * Redirects the build. `finish` completes the staged site. Other integrations find it in its real place
 * when their turn comes, and if one of them fails, the previous site is put back.
 */
export function stageBuild(config: AstroConfig, root: string, finish: AstroIntegration): void {
  if (!canStage(config)) {
    config.integrations = [finish, ...config.integrations];
    return;
  }
  const { outDir } = config;
  const target = realPath(fileURLToPath(outDir)) ?? path.resolve(fileURLToPath(outDir));
  const parent = path.join(root, ".runpress", "staging");
  settleAbandoned(parent, target);
  const scratch = path.join(parent, `${process.pid}-${Date.now()}`);
  const { next, moving, previous, replaced } = foldersOf(scratch);
  config.outDir = pathToFileURL(next + path.sep);

  // What cannot be done now is left to the next build.
  const cleanUp = (): void => attempt(() => settle(scratch, target));
  const swap = (dir: URL, assets: Map<string, URL[]>): void => {
    move(siteIn(target), target, moving);
    fs.renameSync(moving, previous);
    move(siteIn(next), next, target);
    // Astro hands these same objects to every later hook.
    const from = config.outDir.href;
    for (const url of [dir, ...[...assets.values()].flat()])
      url.href = url.href.replace(from, () => outDir.href);
    config.outDir = outDir;
  };
  const commit = (): void => {
    fs.renameSync(previous, replaced);
    process.off("exit", cleanUp);
    cleanUp();
  };
  process.once("exit", cleanUp);
  config.integrations = [
    finish,
    { name: "runpress:swap", hooks: { "astro:build:done": ({ dir, assets }) => swap(dir, assets) } },
    ...config.integrations,
    { name: "runpress:commit", hooks: { "astro:build:done": commit } },
  ];
}
