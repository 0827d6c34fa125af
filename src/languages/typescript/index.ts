import { createRequire } from "node:module";
import type { Language, TranscriptSyntax } from "../language.ts";
import { tooDeepAt } from "./nesting.ts";
import { missingName, missingPackage, values } from "./values.ts";

/** Node's REPL. Its continuation prompt was `... ` up to version 22 and is `| ` since. */
const transcript: TranscriptSyntax = {
  sample: "> ",
  prompt: /^>(?: |$)/,
  continuation: /^(?:\.{3,} (?=.*\S)|\|(?: |$))/,
  incomplete(code) {
    if (tooDeepAt(code, "ts") !== undefined) return false;
    const { parseSync } = createRequire(import.meta.url)("oxc-parser") as typeof import("oxc-parser");
    const [error] = parseSync("entry.ts", code, { sourceType: "module" }).errors;
    return /found `EOF`|Unterminated (template|multi-?line)/i.test(error?.message ?? "");
  },
  error: /^(?:Uncaught\b|\w*Error\b|error TS\d+)/m,
  emptyEcho: "undefined",
  normalize: (answer) => answer.replace(/^ +at .*\n?/gm, "").replace(/^Uncaught:?\s+/gm, ""),
};

const shared = {
  family: "typescript",
  ecosystems: ["npm"],
  versionSettings: ["node"],
  comments: [["//"], ["/*", "*/"]],
  values,
  missingName,
  missingPackage,
  transcript,
  inline: () => ['console.log("\\x1e", (', "\n));"],
  start: async (context) => new (await import("./engine.ts")).NodeEngine(context),
  download: async (steps, _, { root, folder }) =>
    (await import("./download.ts")).download(steps, root, folder),
} satisfies Partial<Language>;

export const typescript: Language = {
  ...shared,
  id: "typescript",
  label: "TypeScript",
  fences: ["ts", "typescript", "mts", "tsx"],
  extension: "ts",
  resolvesNames: true,
};

export const javascript: Language = {
  ...shared,
  id: "javascript",
  label: "JavaScript",
  fences: ["js", "javascript", "mjs", "cjs", "jsx"],
  extension: "js",
};
