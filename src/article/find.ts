import fs from "node:fs";
import path from "node:path";
import { messageOf, UsageError } from "../errors.ts";
import { projectPath, realPath } from "../files.ts";

export function isArticleName(name: string): boolean {
  return /\.(md|mdx|markdown)$/i.test(name);
}

/** Whether a search for articles enters a folder of this name. */
export function isSearched(name: string): boolean {
  return !name.startsWith(".") && name !== "node_modules" && name !== "site-packages";
}

/** Whether a project-relative path is, or is below, one of the paths or globs. */
export function matchesAny(file: string, patterns: readonly string[]): boolean {
  return patterns.some((written) => {
    const pattern = path.posix.normalize(written).replace(/\/$/, "");
    const literally = pattern === "." || file === pattern || file.startsWith(`${pattern}/`);
    return (
      literally || path.posix.matchesGlob(file, pattern) || path.posix.matchesGlob(file, `${pattern}/**`)
    );
  });
}

/** The paths that a command means: those given, else `content/`, else the whole project. */
export function startingPoints(root: string, paths: readonly string[]): string[] {
  if (paths.length) return paths.map((each) => path.resolve(root, each));
  const content = path.join(root, "content");
  return [fs.statSync(content, { throwIfNoEntry: false })?.isDirectory() ? content : root];
}

function entriesOf(folder: string, root: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    const message = `the folder ${projectPath(root, folder)} cannot be read (${messageOf(error).split(",")[0]})`;
    throw new UsageError(message, "Make it readable, or list it under `exclude` in runpress.config.mjs.");
  }
}

/** The absolute paths of the articles at or below `paths`, sorted. `exclude` applies inside folders only. */
export function findArticles(
  root: string,
  paths: readonly string[],
  exclude: readonly string[] = [],
): string[] {
  const found = new Set<string>();
  const search = (folder: string, above: readonly (string | undefined)[]): void => {
    const real = realPath(folder);
    if (above.includes(real)) return;
    for (const entry of entriesOf(folder, root)) {
      const each = path.join(folder, entry.name);
      if (!isSearched(entry.name) || (exclude.length && matchesAny(projectPath(root, each), exclude)))
        continue;
      const target = entry.isSymbolicLink() && realPath(each) ? fs.statSync(each) : entry;
      if (target.isDirectory()) search(each, [...above, real]);
      else if (isArticleName(entry.name)) found.add(each);
    }
  };
  for (const start of startingPoints(root, paths)) {
    const shown = projectPath(root, start);
    if (!realPath(start))
      throw new UsageError(`${shown} does not exist`, "Name Markdown or MDX files, or folders.");
    if (fs.statSync(start).isDirectory()) search(start, []);
    else if (isArticleName(start)) found.add(start);
    else throw new UsageError(`${shown} is not an article`, "Name a .md or .mdx file, or a folder.");
  }
  return [...found]
    .map((file) => ({ file, key: projectPath(root, file) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ file }) => file);
}

/** The same, but paths that were named and hold nothing are a mistake, and must not pass. */
export function findSomeArticles(
  root: string,
  paths: readonly string[],
  exclude: readonly string[],
): string[] {
  const found = findArticles(root, paths, exclude);
  if (found.length || !paths.length) return found;
  throw new UsageError(
    `there is no .md or .mdx file in ${paths.join(", ")}`,
    "Name the files or folders to check.",
  );
}
