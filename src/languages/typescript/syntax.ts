import { createRequire } from "node:module";
import type { Comment, Node, ParserOptions, Program } from "oxc-parser";
import type { Snippet } from "../language.ts";
import { tooDeepAt } from "./nesting.ts";
import type { Edit } from "../common/text.ts";

// Transcripts require it too, in index.ts, and Node refuses to require a module while an import of it is loading.
const { parseSync, visitorKeys } = createRequire(import.meta.url)(
  "oxc-parser",
) as typeof import("oxc-parser");

export interface Syntax {
  program: Program;
  comments: Comment[];
  error?: { message: string; start: number; end: number };
  /** It has imports or exports. */
  hasModuleSyntax: boolean;
  /** It is valid only as a script, because of `with` or a top-level `return`, say. */
  isScript: boolean;
  /** The offset at which it passes the nesting limit. If it does, the program is empty. */
  tooDeep?: number | undefined;
}

export type Dialect = "ts" | "tsx" | "dts" | "js" | "mjs" | "cjs";

export function dialectOfFile(name: string): Dialect {
  if (/\.d\.[cm]?ts$/.test(name)) return "dts";
  const extension = name.slice(name.lastIndexOf(".") + 1);
  if (/^[cm]?ts$/.test(extension)) return "ts";
  return extension === "tsx" || extension === "mjs" || extension === "cjs" ? extension : "js";
}

export function dialectOf({ language, fence, file }: Snippet): Dialect {
  const named = file === undefined ? undefined : dialectOfFile(file);
  if (named && isTyped(named) === (language === "typescript") && named !== "js") return named;
  return fence === "typescript" ? "ts" : dialectOfFile(`.${fence}`);
}

export function isTyped(dialect: Dialect): boolean {
  return dialect.includes("ts");
}

function parseAs(code: string, options: ParserOptions): Syntax {
  const tooDeep = tooDeepAt(code, options.lang as string);
  const { program, comments, errors, module } = parseSync(
    "example",
    tooDeep === undefined ? code : "",
    options,
  );
  const [first] = errors.filter(({ severity }) => severity === "Error");
  // Of two labels, such as "declared here" and "redeclared here", the later is the fault.
  const [label] = first?.labels.toSorted((a, b) => b.start - a.start) ?? [];
  const error = first && { message: first.message, start: label?.start ?? 0, end: label?.end ?? 0 };
  const isScript = options.sourceType === "commonjs";
  return {
    program,
    comments,
    error,
    isScript,
    tooDeep,
    hasModuleSyntax: !isScript && module.hasModuleSyntax,
  };
}

/** Parses JavaScript as Node would take it: as a module or as a script, whichever it is valid as. */
export function parse(code: string, dialect: Dialect): Syntax {
  // The compiler finds what is wrong with TypeScript beyond its grammar, and has the codes for it.
  if (isTyped(dialect)) return parseAs(code, { lang: dialect as "ts", sourceType: "module" });
  const as = (sourceType: "module" | "commonjs"): Syntax =>
    parseAs(code, { lang: "jsx", sourceType, showSemanticErrors: true });
  if (dialect === "cjs") return as("commonjs");
  const module = as("module");
  if (!module.error || dialect === "mjs") return module;
  const script = as("commonjs");
  return script.error ? module : script;
}

/** Calls `enter` for each node, parents first. If it returns `false`, the node's children are passed over. */
export function walk(
  root: Node,
  enter: (node: Node, parent: Node | undefined, key: string) => boolean | undefined,
): void {
  // A long chain of operators is deeper than the call stack.
  const stack: [Node, Node | undefined, string][] = [[root, undefined, ""]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const node = next[0];
    if (enter(node, next[1], next[2]) === false) continue;
    const keys = visitorKeys[node.type] ?? [];
    for (let index = keys.length - 1; index >= 0; index--) {
      const key = keys[index] as string;
      const value = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
      if (!value) continue;
      if (!Array.isArray(value)) stack.push([value, node, key]);
      else
        for (let at = value.length - 1; at >= 0; at--)
          if (value[at]) stack.push([value[at] as Node, node, key]);
    }
  }
}

/** What has to change before code can stand anywhere but at the top of a file of its own. */
export function liftingEdits({ code, interactive }: Snippet, dialect: Dialect): Edit[] {
  if (code.startsWith("#!")) return [{ start: 0, end: 2, text: "//" }];
  // At a prompt, braces are an object if they can be.
  const isObject = interactive && /^\s*\{/.test(code) && !parse(`(${code}\n)`, dialect).error;
  return isObject
    ? [
        { start: 0, text: "(" },
        { start: code.length, text: "\n)" },
      ]
    : [];
}

/** Text to put around a stretch of code. */
export interface Wrap {
  start: number;
  end: number;
  before: string;
  after: string;
}
