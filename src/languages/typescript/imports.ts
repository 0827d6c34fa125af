// Follows relative imports through saved files and the project, the way the driver will at run time.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { ancestors, isFile, isInside, realPath } from "../../files.ts";
import { isSecret } from "../../process/view.ts";
import type { PackageSet, Snippet } from "../language.ts";
import { candidatesFor, isRelative, packageOf } from "./driver/candidates.ts";
import type { Lookup } from "./driver/protocol.ts";
import { namesOf, type Specifier } from "./names.ts";
import { dialectOfFile, parse } from "./syntax.ts";

/** Saved files by the path that they would have beside the article. */
export type Saved = ReadonlyMap<string, Snippet>;

export const CODE_FILE: RegExp = /\.[cm]?[jt]sx?$/;

export const MISSING_MODULE_HINT =
  "Imports are looked for in saved files, beside the article and in the project's packages. Is it installed, or listed under `examples.dependencies` as `npm:<name>`?";

export interface Reach {
  /** Where each of the code's own relative imports leads. */
  targets: Map<Specifier, string>;
  /** The project's files that it imports, at any depth, with their text. */
  files: Map<string, string>;
  /** Every path that was tried. */
  tried: Set<string>;
  /** It imports only built-in modules, its own packages, saved files and the project's TypeScript, which the compiler prefers. */
  complete: boolean;
  /** An import that leaves the project. */
  forbidden?: Specifier;
}

function manifestIn(folder: string): { name?: unknown; exports?: unknown } | undefined {
  try {
    return JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  } catch {
    return undefined;
  }
}

/** Node and TypeScript let a package import itself by name only if it has `exports`. These do not. */
export function ownPackages(root: string, folder: string): Lookup["ownPackages"] {
  const inProject = ancestors(folder).filter((each) => isInside(root, each));
  return Object.fromEntries(
    inProject.reverse().flatMap((each) => {
      const { name, exports } = manifestIn(each) ?? {};
      // A site may well be named after the package that it writes about.
      const isInstalled = typeof name === "string" && fs.existsSync(path.join(each, "node_modules", name));
      return typeof name === "string" && !exports && !isInstalled ? [[name, each]] : [];
    }),
  );
}

export function aliasesIn({ paths }: Record<string, unknown>): Lookup["aliases"] {
  return Object.fromEntries(Object.entries(paths ?? {}).filter(([, targets]) => Array.isArray(targets)));
}

/** The folders in which a snippet's relative imports are looked for, after saved files. */
export function foldersFor({ includedFrom }: Snippet, root: string, folder: string): string[] {
  return includedFrom === undefined ? [folder] : [path.join(root, includedFrom), folder];
}

export function follow(
  snippet: Snippet,
  specifiers: readonly Specifier[],
  root: string,
  folder: string,
  saved: Saved,
  set?: PackageSet,
): Reach {
  const reach: Reach = { targets: new Map(), files: new Map(), tried: new Set(), complete: true };
  const noteOthers = (all: readonly Specifier[]): void => {
    reach.complete &&= all.every(({ text }) => isLocal(text) || isBuiltin(text) || isInSet(text, set));
  };
  const home = path.join(folder, path.dirname(snippet.file ?? "."));
  const locate = (specifier: string, savedBase: string | undefined, bases: string[]): string | undefined => {
    const inSaved =
      savedBase && candidatesFor(path.resolve(savedBase, specifier)).find((each) => saved.has(each));
    const onDisk = bases.flatMap((base) => candidatesFor(path.resolve(base, specifier)));
    return inSaved || onDisk.find((each) => reach.tried.add(each) && isFile(each));
  };
  const isAllowed = (file: string): boolean => {
    const real = realPath(file) ?? file;
    return (isInside(root, real) || real.includes("node_modules")) && !real.split(path.sep).some(isSecret);
  };
  const seen = new Set<string>();
  const visit = (file: string, origin: Specifier): void => {
    if (seen.has(file) || file.slice(root.length).includes("node_modules")) return;
    seen.add(file);
    if (!saved.has(file) && !isAllowed(file)) {
      reach.forbidden ??= origin;
      return;
    }
    const text = saved.get(file)?.code ?? fs.readFileSync(file, "utf8");
    if (!saved.has(file)) reach.files.set(file, text);
    reach.complete &&= saved.has(file) || /\.(ts|json)$/.test(file);
    if (!CODE_FILE.test(file)) return;
    const base = path.dirname(file);
    const inner = namesOf(parse(text, dialectOfFile(file)).program).specifiers;
    noteOthers(inner);
    for (const each of inner) {
      const target = isLocal(each.text) && locate(each.text, saved.has(file) ? base : undefined, [base]);
      if (target) visit(target, origin);
      else reach.complete &&= !isLocal(each.text);
    }
  };
  noteOthers(specifiers);
  const bases = snippet.file === undefined ? foldersFor(snippet, root, folder) : [home];
  for (const specifier of specifiers.filter(({ text }) => isLocal(text))) {
    const target = locate(specifier.text, home, bases);
    reach.complete &&= target !== undefined;
    if (!target) continue;
    reach.targets.set(specifier, target);
    visit(target, specifier);
  }
  return reach;
}

/** Whether an import is of one of the article's own packages. */
export function isInSet(specifier: string, set: PackageSet | undefined): boolean {
  return set?.packages.some(({ name }) => name === packageOf(specifier)) ?? false;
}

export function isLocal(specifier: string): boolean {
  return isRelative(specifier) || path.isAbsolute(specifier);
}
