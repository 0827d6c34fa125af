// The files that a scope depended on, and whether they are still the same.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ancestors, digest, isInside, projectPath } from "../../files.ts";

/** Digests by path. `null` is a file that was looked for and not found. */
export type Stamps = Record<string, string | null>;

/** No compiler can tell one line ending from another in these. In data, an example could. */
const SOURCE_CODE = /\.([cm]?[jt]sx?|py|rb|groovy|scala|java|clj[cs]?)$/;
/** Entries of a folder that come and go with running Runpress itself. */
const OWN_LITTER = new Set([".runpress", ".astro", "dist", "locks"]);

function stamp(file: string): string | null {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats) return null;
    if (stats.isDirectory())
      return digest(
        `folder ${fs
          .readdirSync(file)
          .filter((name) => !OWN_LITTER.has(name))
          .sort()
          .join("/")}`,
      );
    if (!stats.isFile()) return "special";
    const bytes = fs.readFileSync(file);
    return digest(
      SOURCE_CODE.test(file) && bytes.includes(13)
        ? Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1")
        : bytes,
    );
  } catch {
    return null;
  }
}

function changedAt(file: string): number | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs;
  } catch {
    return undefined;
  }
}

/** One run's view of the files. Each is read once. */
export class Inputs {
  readonly #root: string;
  readonly #began = Date.now();
  readonly #known = new Map<string, string | null>();

  constructor(root: string) {
    this.#root = root;
  }

  stamps(files: readonly string[]): Stamps {
    return Object.fromEntries(files.toSorted().map((file) => [this.#name(file), this.#stamp(file)]));
  }

  hold(stamps: Stamps): boolean {
    return Object.entries(stamps).every(([name, was]) => this.#stamp(path.resolve(this.#root, name)) === was);
  }

  paths(stamps: Stamps): string[] {
    return Object.keys(stamps).map((name) => path.resolve(this.#root, name));
  }

  /** Whether none was touched since the run began. Otherwise no one knows which version an example saw. */
  settled(files: readonly string[]): boolean {
    return files.every((file) => {
      // A file's removal shows in the time of its folder.
      const time = ancestors(file)
        .values()
        .map(changedAt)
        .find((each) => each !== undefined);
      return Math.floor(time ?? 0) <= this.#began;
    });
  }

  #stamp(file: string): string | null {
    if (!this.#known.has(file)) this.#known.set(file, stamp(file));
    return this.#known.get(file) as string | null;
  }

  /** Relative, so that the project can move, except for what belongs to the machine and stays put. */
  #name(file: string): string {
    const ofMachine = file.startsWith(path.join(os.homedir(), ".")) || /^\/(usr|opt|etc|nix)\//.test(file);
    return ofMachine && !isInside(this.#root, file) ? file : projectPath(this.#root, file);
  }
}
