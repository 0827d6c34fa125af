// The compiler runs unconfined, so it asks before each file that it reads.
import path from "node:path";
import { type FileSystemCallbacks, serverFS } from "typescript/fs";
import { isInside, realPath } from "../../../files.ts";
import type { Context, Fault, Snippet } from "../../language.ts";
import { positionAt } from "../../common/text.ts";
import type { Unit } from "./unit.ts";

export const OF_TOOLCHAIN: RegExp = /[\\/]node_modules[\\/](@typescript|@types[\\/]node|undici-types)[\\/]/;

/** The folders and files that the site's own compiler options point at. */
function configuredPaths({ root, config }: Context): string[] {
  const { paths, typeRoots, rootDirs, types } = config.typescript.compilerOptions;
  return [Object.values(paths ?? {}), typeRoots, rootDirs, types]
    .flat(2)
    .flatMap((each) => (typeof each === "string" ? each.replace(/[^/]*\*.*/, "") : []))
    .map((each) => path.resolve(root, each))
    .flatMap((each) => realPath(each) ?? each)
    .filter((each) => !isInside(root, each));
}

/** Lets the compiler read what an example can, its own library, what the config names, and what `isGiven` does. */
export function guardedFiles(
  context: Context,
  isGiven: (file: string) => boolean,
  onRefusal: (file: string) => void,
): FileSystemCallbacks {
  const configured = configuredPaths(context);
  return {
    readFile(file) {
      const real = realPath(file);
      if (!real) return undefined;
      // `paths` may leave out the extension.
      const isConfigured = configured.some((each) => isInside(each, real) || real.startsWith(`${each}.`));
      if (OF_TOOLCHAIN.test(real) || isConfigured || isGiven(real) || context.sandbox.mayRead(real))
        return serverFS.useOS;
      // The compiler looks for a manifest in every folder above a file.
      if (path.basename(file) !== "package.json") onRefusal(file);
      return undefined;
    },
    directoryExists: serverFS.useOS,
    fileExists: serverFS.useOS,
    getAccessibleEntries: serverFS.useOS,
    realpath: serverFS.useOS,
    stat: serverFS.useOS,
    writeFile: serverFS.error,
    removeFile: serverFS.error,
  };
}

/** A type from a refused file would quietly become `any`. Blames the snippets that name the file, or else all. */
export function refusalFaults(file: string, units: readonly Unit[]): [Snippet, Fault][] {
  const snippets = [...new Set(units.flatMap(({ pieces }) => pieces.map(({ snippet }) => snippet)))];
  const name = `/${path.basename(file).replace(/(\.d)?\.[cm]?[jt]sx?$/, "")}`;
  const naming = snippets.filter(({ code }) => code.includes(name));
  return (naming.length ? naming : snippets).map((snippet) => [
    snippet,
    {
      phase: "dependency",
      message: `the type checker is led to ${path.basename(file)}, which is outside the project or may hold secrets`,
      at: {
        snippet: snippet.id,
        ...(naming.length && positionAt(snippet.code, snippet.code.indexOf(name) + 1)),
      },
      hint: "Copy the file into the project, or name its folder under `typescript.compilerOptions.paths`.",
    },
  ]);
}
