import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The absolute folders of the command's own `PATH`. */
export function searchPath(): string[] {
  return (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}

/** Where `command` is on the `PATH`. One with a slash is taken as a path from `root`. */
export function findExecutable(command: string, root: string = process.cwd()): string | undefined {
  const places = /[\\/]/.test(command)
    ? [path.resolve(root, command)]
    : searchPath().map((folder) => path.join(folder, command));
  return places
    .flatMap((file) => (process.platform === "win32" ? [`${file}.exe`] : [file]))
    .find(isExecutable);
}

/**
 * Asks an installed tool about itself, unconfined and in the user's environment, where version managers'
 * shims work. Never give it an article's code.
 */
export function askTool(
  command: string,
  args: readonly string[],
  cwd: string,
): Promise<{ ok: boolean; stdout: string; stderr: string }> {
  return new Promise((done) => {
    execFile(command, args, { cwd, timeout: 60_000, maxBuffer: 2 ** 24 }, (error, stdout, stderr) =>
      done({ ok: !error, stdout, stderr: stderr || (error?.message ?? "") }),
    ).stdin?.end();
  });
}
