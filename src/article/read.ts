import { type ArticleSettings, articleSettingsSchema } from "../config/schema.ts";
import { complaintsOf } from "../config/validate.ts";
import { projectPath } from "../files.ts";
import type { Position } from "../languages/language.ts";
import type { Article, Problem } from "./article.ts";
import { takeChoices, versionsIn } from "./choices.ts";
import { readDataFiles } from "./data-files.ts";
import { readText, Unreadable } from "./decode.ts";
import { articleDefaults } from "./defaults.ts";
import { type ExampleContext, readExample } from "./example.ts";
import { parseInfo } from "./info.ts";
import { readInline } from "./inline.ts";
import type { Block, Outline } from "./outline.ts";
import { takePasted } from "./pasted.ts";
import { readPin } from "./pin.ts";
import { warningsOfDiagram } from "./syntax/diagrams.ts";

export interface ReadContext extends ExampleContext {
  /** The languages by fence name in an article with these settings, where they are not `languages`. */
  languagesFor?(settings: ArticleSettings): ExampleContext["languages"];
  /** Stands in for the file's text. */
  text?: string;
  /** Keeps outlines between runs. Parsing is most of what an unchanged article costs. */
  outlines?: { recall(text: string, parse: () => Promise<Outline>): Promise<Outline> };
}

/** Where a key of the front matter is written, or failing that the nearest key above it. */
export function positionOfKey({ frontMatter }: Article, path: readonly (string | number)[]): Position {
  const found = path.map((_, index) => frontMatter.positions[path.slice(0, index + 1).join(".")]);
  return found.findLast(Boolean) ?? { line: 1, column: 1 };
}

function readSettings(article: Article): void {
  const written = article.frontMatter.data.examples;
  // Other tools use this key for other things, which are never a mapping of ours.
  if (typeof written !== "object" || written === null || Array.isArray(written)) return;
  const parsed = articleSettingsSchema.safeParse(written);
  if (parsed.success) {
    const { python, node, scala, groovy, clojure, ...settings } = parsed.data;
    Object.assign(article, { settings, versions: versionsIn({ python, node, scala, groovy, clojure }) });
  }
  for (const { path, message, hint } of parsed.error
    ? complaintsOf(articleSettingsSchema, parsed.error)
    : []) {
    article.problems.push({
      kind: "article",
      file: article.file,
      ...positionOfKey(article, ["examples", ...path]),
      message: `front matter, under \`examples\`: ${message}`,
      hint: hint ?? 'Write `examples: { dependencies: ["npm:zod@3"], python: ["3.10", "3.13"] }`.',
    });
  }
}

function neverClosed(file: string, { fence }: Block): Problem {
  const { line, column, delimiter } = fence;
  const hint = `Add a line of ${delimiter} after the code, indented like this one.`;
  return {
    kind: "article",
    file,
    line,
    column,
    length: delimiter.length,
    message: "this fence is never closed",
    hint,
  };
}

const IN_HTML = {
  message: "this fence is inside an HTML block, where Markdown does not see it as code",
  hint: "Put a blank line between the tag and the fence.",
};
const INDENTED = {
  message: "this fence is indented so far that Markdown takes it for text, so it is not checked",
  hint: "Indent it by less than four spaces more than the text around it.",
};
const inDirective = (name: string) => ({
  message: `this fence is inside the block \`{${name}}\`, whose body is taken as text, so it is not checked`,
  hint: "Move it out of that block, or make that block a `{note}` with more backticks than the fence inside it, in a .md file.",
});

async function readBlocks(article: Article, outline: Outline, context: ReadContext): Promise<void> {
  for (const block of outline.blocks) {
    const info = parseInfo(block.info);
    if (info.name === "output") {
      if (block.closed) readPin(block, info, article);
      else (article.examples.at(-1) ?? article).problems.push(neverClosed(article.file, block));
      continue;
    }
    const example = await readExample(block, info, article, context);
    if (!block.closed)
      Object.assign(example, { mode: "broken", problems: [neverClosed(article.file, block)] });
    if (!takePasted(block, example, article.examples.at(-1))) article.examples.push(example);
  }
  for (const { info, indented, directive, ...position } of outline.swallowed) {
    if (!context.languages.has(parseInfo(info).name) || context.languages.has(directive ?? "")) continue;
    const warning = directive ? inDirective(directive) : indented && INDENTED;
    const problem: Problem = {
      kind: "article",
      file: article.file,
      ...position,
      ...(warning || IN_HTML),
    };
    (warning ? article.warnings : article.problems).push(problem);
  }
}

/** Reads the article at an absolute path. Whatever is wrong with the file becomes one of its problems. */
export async function readArticle(path: string, context: ReadContext): Promise<Article> {
  const file = projectPath(context.root, path);
  const article: Article = {
    file,
    path,
    format: /\.mdx$/i.test(path) ? "mdx" : "md",
    text: "",
    encoding: { name: "utf-8", mark: false },
    frontMatter: { data: {}, positions: {}, endLine: 0 },
    settings: {},
    dependencies: [],
    versions: {},
    examples: [],
    inlines: [],
    dataFiles: [],
    headings: [],
    links: [],
    words: 0,
    includes: [],
    problems: [],
    warnings: [],
  };
  try {
    Object.assign(
      article,
      readText(path, context.limit),
      context.text !== undefined && { text: context.text },
    );
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const { kind, line, column, hint } = error;
    article.problems.push({ kind, file, line, column, message: `the file ${error.message}`, hint });
    return article;
  }
  const parse = async (): Promise<Outline> =>
    (await import("./outline.ts")).outlineOf(article.text, article.format);
  const outline = await (context.outlines?.recall(`${article.format} ${article.text}`, parse) ?? parse());
  const { frontMatter, headings, links, words } = outline;
  Object.assign(article, { frontMatter, headings, links, words });
  const inFile = (flaw: Outline["flaws"][number]): Problem => ({ kind: "article", file, ...flaw });
  article.problems.push(...outline.flaws.map(inFile));
  article.warnings.push(...outline.warnings.map(inFile));
  readSettings(article);
  const positionOf = (key: string): Position => positionOfKey(article, ["examples", key]);
  const languages = context.languagesFor?.(article.settings) ?? context.languages;
  const defaults = articleDefaults(article, context.defaults ?? [], languages, positionOf);
  const own = { ...context, languages, defaults };
  await readBlocks(article, outline, own);
  article.inlines = outline.spans.flatMap((span) => readInline(span, article, own) ?? []);
  takeChoices(article, defaults, (index) => positionOfKey(article, ["examples", "dependencies", index]));
  if (article.settings.project)
    article.dependencies.push(...(await import("./project/packages.ts")).projectDependencies(article));
  readDataFiles(article, context, (index) => positionOfKey(article, ["examples", "files", index]));
  if (outline.unlessMath) article.unlessMath = inFile(outline.unlessMath);
  // Anywhere else, it is another tool that draws containers, formulas and diagrams.
  if (file.startsWith("content/")) {
    article.warnings.push(...outline.pageWarnings.map(inFile));
    for (const example of article.examples.filter(({ name }) => name === "mermaid"))
      article.warnings.push(...(await warningsOfDiagram(example, file, context.root)));
  }
  return article;
}
