import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

/** The folder of Runpress's own code: `lib/` when installed, `src/` when run from source. */
export const OWN_CODE: string = import.meta.dirname;

/** Whether `file` is `folder` or lies below it. Both are absolute; links are not followed. */
export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** A path as reports show it: relative to the project, with forward slashes. */
export function projectPath(root: string, file: string): string {
  return path.relative(root, file).split(path.sep).join("/");
}

/** `folder` and each folder above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function realPath(file: string): string | undefined {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return undefined;
  }
}

export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

/** Replaces a file in one step, so that no reader, crash or full disk sees half of it. */
export function writeAtomically(file: string, content: string | Uint8Array, mode?: number): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const partial = path.join(path.dirname(file), `.${randomUUID()}.partial`);
  try {
    fs.writeFileSync(partial, content);
    if (mode !== undefined) fs.chmodSync(partial, mode);
    fs.renameSync(partial, file);
  } catch (error) {
    fs.rmSync(partial, { force: true });
    // The error names the partial file, or none.
    throw Object.assign(error as Error, { syscall: "write", path: file });
  }
}

/** Changes with these folders of Runpress's own code, and with the versions of the libraries that it declares. */
export function ownCodeDigest(folders: readonly string[]): string {
  const files = folders
    .flatMap((name) => fs.readdirSync(path.join(OWN_CODE, name), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !/\.(d\.ts|pyc)$/.test(entry.name))
    .map((entry) => path.join(entry.parentPath, entry.name))
    .sort()
    .concat(path.join(OWN_CODE, "..", "package.json"));
  return digest(files.map((file) => fs.readFileSync(file, "latin1")).join("\0"));
}

/** For a look at something that may be gone or locked by now. */
export function attempt<Value>(look: () => Value): Value | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

export const isFile = (file: string): boolean => Boolean(realPath(file)) && fs.statSync(file).isFile();
