// The interface behind which each registry and its installer live. Locking, storing and reporting are shared.
import type { z } from "zod";
import type { Context, Download, PackageSet } from "../languages/language.ts";

/** A package as an article asks for it. */
export interface Request {
  /** In the spelling that locks use. */
  name: string;
  /** Empty if any version will do. */
  range: string;
  /** Python's extras, or a crate's features. */
  extras?: string[];
  /** Python's environment marker. With one, the installer may leave the package out. */
  marker?: string;
}

/** A package as a lock holds it. */
export interface Locked {
  name: string;
  version: string;
  digests: string[];
  /** The digests are only those of this platform's files. */
  platform?: string;
  /** For one that an example cannot import: where npm nests it, or `go.mod` if Go needs only that file of it. */
  path?: string;
  /** What else the installer needs to repeat the installation, such as which packages this one depends on. */
  details?: Record<string, unknown>;
}

/** A package that cannot be had, through no fault of the machine. */
export class PackageError extends Error {
  readonly hint: string;

  constructor(message: string, hint: string) {
    super(message);
    this.hint = hint;
  }
}

export interface Ecosystem {
  /** Reads what follows the prefix, as `zod@3` does in `npm:zod@3`. Throws `PackageError`. */
  parse(text: string): Request;
  /** The opposite of `parse`. */
  format(request: Request): string;
  satisfies(version: string, range: string): boolean;
  /** The package that answers a request. The default is the one of that name, at the top level. */
  find?(packages: readonly Locked[], request: Request): Locked | undefined;
  /** A lock may come from a stranger, and its values are handed to the installer, so each must match this. */
  locked: z.ZodType<Locked>;
  /** The file that names the packages in a download, with a `command` that installs them or another way to `run` it. */
  manifest?(
    requests: readonly Request[],
    download: Download,
  ): { name: string; text: string; command?: string; run?: string } | undefined;
  /** The command that adds them to a file of that name which the article has saved itself. */
  addCommand?(requests: readonly Request[]): string;
  /** The range that only this version satisfies. */
  exactly(version: string): string;
  /**
   * `version` is the toolchain's as the article names it, and `ranges` are what its code asks of that. It is called
   * for cached scopes too, so it must be quick and use no network. Throws `MissingToolchain` and `PackageError`.
   */
  open(
    context: Context,
    version: string | undefined,
    ranges: readonly string[],
  ): Installer | Promise<Installer>;
}

/** An ecosystem's own tool, for one toolchain. Its methods throw `PackageError` and `MissingToolchain`. */
export interface Installer {
  /** What a resolution holds for, if not for every machine: `3.12 linux-x64`. */
  target?: string;
  /** Whatever else an installed set depends on, such as the interpreter's path. */
  identity: string;
  /** Examples need a set even if it has no packages, because it is what leads them to this toolchain. */
  needsSet?: boolean;
  /** The version of a package that the project itself has installed. */
  projectVersion?(request: Request, folder: string): string | undefined;
  /** Chooses versions, with those of `keep` where it has any. `scratch` is an empty folder. */
  resolve(requests: readonly Request[], keep: readonly Locked[], scratch: string): Promise<Locked[]>;
  /** Fills the empty folder `scratch`, which is then moved to `folder`. */
  install(
    requests: readonly Request[],
    packages: readonly Locked[],
    scratch: string,
    folder: string,
  ): Promise<void>;
  /** The set as it is once it has been installed in `folder`. */
  describe(packages: readonly Locked[], folder: string): Omit<PackageSet, "folder" | "packages">;
}

export const PLATFORM = `${process.platform}-${process.arch}`;

export function findLocked(
  ecosystem: Ecosystem,
  packages: readonly Locked[],
  request: Request,
): Locked | undefined {
  return ecosystem.find
    ? ecosystem.find(packages, request)
    : packages.find(({ name, path }) => name === request.name && path === undefined);
}

export function notFromRegistry(text: string, sample: string): PackageError {
  return new PackageError(
    `\`${text}\` is not the name and version of a registry package`,
    `Write it like \`${sample}\`. An article cannot name a URL, a path or a git source.`,
  );
}

export function changedDigest(detail: string): PackageError {
  return new PackageError(
    `a downloaded package does not have the digest in the article's lock: ${detail}`,
    "Either the lock or the registry's file has been altered. If you trust the new file, run `runpress lock --update` on this article.",
  );
}
