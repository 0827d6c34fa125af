// Packages start processes and load native code, whose reads cannot be followed. So a scope that has packages of
// its own has the project hidden from it where it can, and then depends on its lock alone.
import fs from "node:fs";
import path from "node:path";
import { ancestors, attempt } from "../../files.ts";
import { importFolders } from "../common/interpreter.ts";
import type { Context, Scope } from "../language.ts";
import { packageOf } from "./driver/candidates.ts";

/** The start of any string that could be a package's name: `"ms`, `'@scope/name`, or `"#alias`. */
const QUOTED = /(?<=["'`])[#@]?\w[\w./-]*/g;

/** See `Engine.lookups`. Nothing, if the scope may import a package that only the project has. */
export function lookupsOf(context: Context, scope: Scope): string[] | undefined {
  const own = new Set(scope.packages?.npm?.packages.map(({ name }) => name));
  if (!own.size || context.config.typescript.compilerOptions.paths) return undefined;
  const folders = importFolders(context, scope);
  const above = [...new Set(folders.flatMap(ancestors))];
  const selves = above.map((each) =>
    attempt(() => JSON.parse(fs.readFileSync(path.join(each, "package.json"), "utf8")).name),
  );
  const isInProject = (name: string): boolean =>
    name.startsWith("#") ||
    selves.includes(name) ||
    above.some((each) => fs.existsSync(path.join(each, "node_modules", name)));
  // JSX imports its framework without a string that says so.
  const { jsxImportSource = "react" } = context.config.typescript.compilerOptions;
  const names = scope.snippets.flatMap(({ code, fence }) => [
    ...(code.match(QUOTED) ?? []),
    ...(/[jt]sx/.test(fence) || /<\/|\/>/.test(code)
      ? [/@jsxImportSource +(\S+)/.exec(code)?.[1] ?? String(jsxImportSource)]
      : []),
  ]);
  return [...new Set(names.map(packageOf))].some((name) => !own.has(name) && isInProject(name))
    ? undefined
    : folders;
}
