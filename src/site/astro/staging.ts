// Astro empties the output folder before it builds. Building elsewhere and swapping at the end leaves the
// previous site whole whatever goes wrong, a killed process included.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { AstroConfig, AstroIntegration } from "astro";
import { isInside, realPath } from "../../files.ts";

const remove = (folder: string): void => fs.rmSync(folder, { recursive: true, force: true });

function move(from: string, to: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  try {
    fs.renameSync(from, to);
  } catch {
    // One of them is a mount point, or they are on different file systems.
    fs.cpSync(from, to, { recursive: true });
    for (const name of fs.readdirSync(from)) remove(path.join(from, name));
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function removeAbandoned(parent: string): void {
  const names = fs.existsSync(parent) ? fs.readdirSync(parent) : [];
  for (const name of names.filter((pid) => !isRunning(Number(pid)))) remove(path.join(parent, name));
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
  const scratch = path.join(root, ".runpress", "staging", String(process.pid));
  const [staged, previous] = [path.join(scratch, "next"), path.join(scratch, "previous")];
  removeAbandoned(path.dirname(scratch));
  remove(scratch);
  config.outDir = pathToFileURL(staged + path.sep);

  let isSwapped = false;
  const cleanUp = (): void => {
    if (isSwapped && fs.existsSync(target)) move(target, staged);
    if (isSwapped && fs.existsSync(previous)) move(previous, target);
    remove(scratch);
  };
  const swap = (dir: URL, assets: Map<string, URL[]>): void => {
    if (fs.existsSync(target)) move(target, previous);
    isSwapped = true;
    move(staged, target);
    // Astro hands these same objects to every later hook.
    const from = config.outDir.href;
    for (const url of [dir, ...[...assets.values()].flat()])
      url.href = url.href.replace(from, () => outDir.href);
    config.outDir = outDir;
  };
  const commit = (): void => {
    isSwapped = false;
    // Some keep the output as a checkout of the branch that is deployed.
    if (fs.existsSync(path.join(previous, ".git")))
      move(path.join(previous, ".git"), path.join(target, ".git"));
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
