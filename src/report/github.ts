import path from "node:path";
import type { Problem } from "../article/article.ts";
import { projectPath, realPath } from "../files.ts";
import { inert } from "./style.ts";

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** The workflow command that puts a problem on its line of a pull request. */
export function annotationOf({ kind, file, line, column, message, hint }: Problem, root: string): string {
  // GitHub wants the path from the repository's top, and the project may be a folder in it.
  const repository = realPath(process.env.GITHUB_WORKSPACE ?? root) ?? root;
  const properties = {
    file: projectPath(repository, path.resolve(root, file)),
    line,
    col: column,
    title: `Runpress: ${kind}`,
  };
  const list = Object.entries(properties).map(([key, value]) => `${key}=${escapeProperty(String(value))}`);
  return `::error ${list.join(",")}::${escapeData(inert(hint ? `${message}\n${hint}` : message))}`;
}
