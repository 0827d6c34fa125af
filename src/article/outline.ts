// The one place where Markdown is parsed for verification. MDX is parsed and never evaluated.
import Slugger from "github-slugger";
import type { Code, InlineCode, Nodes, Root } from "mdast";
import { gfmFootnoteFromMarkdown } from "mdast-util-gfm-footnote";
import { gfmStrikethroughFromMarkdown } from "mdast-util-gfm-strikethrough";
import { gfmTableFromMarkdown } from "mdast-util-gfm-table";
import { toString as textOf } from "mdast-util-to-string";
import { gfmFootnote } from "micromark-extension-gfm-footnote";
import { gfmStrikethrough } from "micromark-extension-gfm-strikethrough";
import { gfmTable } from "micromark-extension-gfm-table";
import remarkFrontmatter from "remark-frontmatter";
import remarkMdx from "remark-mdx";
import remarkParse from "remark-parse";
import { unified } from "unified";
import type { VFile } from "vfile";
import { messageOf } from "../errors.ts";
import type { Position } from "../languages/language.ts";
import { suggest } from "../suggest.ts";
import type { Article, Example, Fence, FrontMatter, Heading, Link } from "./article.ts";
import { type Flaw, readFrontMatter } from "./front-matter.ts";
import { inlineName, type Span } from "./span.ts";
import { limitDepth, nestingGuard, TooDeep } from "./nesting.ts";
import { mathSetting } from "./keys.ts";
import { LINE_ENDING } from "./source.ts";
import { foreignSyntaxIn } from "./syntax/foreign.ts";
import { remarkSyntax } from "./syntax/plugin.ts";
import { pageWarningsIn } from "./syntax/warnings.ts";

export interface Block {
  fence: Fence;
  /** What follows the opening delimiter, exactly as written. */
  info: string;
  body: string;
  starts: Position[];
  closed: boolean;
  /** The start of the paragraph or heading before it, if nothing else has come since the last block. */
  lead?: string;
  sameOutput?: Example["sameOutput"];
}

/** What verification needs of an article's syntax tree. It depends on the text alone, so it can be stored. */
export interface Outline {
  frontMatter: FrontMatter;
  blocks: Block[];
  /** Code spans that have the form of a value in prose. */
  spans: Span[];
  /**
   * Opening fences that Markdown takes for raw HTML, for text if they are `indented` too far, or for the body of
   * a block that may be a `directive` of MyST's.
   */
  swallowed: (Position & { info: string; indented?: boolean; directive?: string })[];
  headings: Heading[];
  links: Link[];
  words: number;
  flaws: Flaw[];
  /** Flaws that fail nothing. */
  warnings: Flaw[];
  /** The same, of what only Runpress's own pages would show. */
  pageWarnings: Flaw[];
  /** The syntax error of MDX that parses only where `$x$` is a formula. */
  unlessMath?: Flaw;
}

type Element = Extract<Nodes, { type: "mdxJsxFlowElement" | "mdxJsxTextElement" }>;

// The parts of GitHub's Markdown that can move a fence or change a heading. Finding bare URLs, which cannot,
// would nearly double the time that parsing takes.
const markdown = unified()
  .data("micromarkExtensions", [gfmFootnote(), gfmTable(), gfmStrikethrough(), nestingGuard])
  .data("fromMarkdownExtensions", [
    gfmFootnoteFromMarkdown(),
    gfmTableFromMarkdown(),
    gfmStrikethroughFromMarkdown(),
  ])
  .use(remarkParse)
  .use(remarkFrontmatter, ["yaml", "toml"]);
const syntaxOf = ({ data }: VFile) => ({ hasMath: data.hasMath === true });
const PARSERS = {
  md: markdown().use(remarkSyntax, syntaxOf),
  mdx: markdown().use(remarkMdx).use(remarkSyntax, syntaxOf),
};

function startOf(node: Pick<Nodes, "position">): Position {
  return { line: node.position?.start.line ?? 1, column: node.position?.start.column ?? 1 };
}

function blockOf(node: Code, lines: readonly string[], index: number): Block | undefined {
  const start = startOf(node);
  const opening = (lines[start.line - 1] as string).slice(start.column - 1);
  const delimiter = /^(`{3,}|~{3,})/.exec(opening)?.[0];
  if (!delimiter) return undefined;
  const endLine = node.position?.end.line ?? start.line;
  const body = node.value.split("\n");
  const last = (lines[endLine - 1] ?? "").replace(/^[\s>]*/, "");
  return {
    fence: { ...start, delimiter, endLine, index },
    info: opening.slice(delimiter.length),
    body: node.value,
    // Quotes and lists strip a prefix, so a line of the body is always the end of its line in the file.
    starts: body.map((text, at) => ({
      line: start.line + 1 + at,
      column: (lines[start.line + at] ?? "").length - text.length + 1,
    })),
    closed: endLine > start.line + (node.value ? body.length : 0) && last.startsWith(delimiter),
  };
}

function spanOf(node: InlineCode, lines: readonly string[], { blocks }: Outline): Span {
  const { line, column } = startOf(node);
  const brace = (lines[line - 1] ?? "").indexOf("{", column - 1);
  return { text: node.value, line, column: Math.max(column, brace + 1), after: blocks.length };
}

function wantsSameOutput(node: Element, outline: Outline): boolean {
  if (node.name !== "Tabs") return false;
  return node.attributes.some((attribute) => {
    if (attribute.type !== "mdxJsxAttribute" || !suggest(attribute.name, ["sameOutput"], 3)) return false;
    if (attribute.name !== "sameOutput") {
      const message = `<Tabs> has no attribute \`${attribute.name}\``;
      outline.flaws.push({ ...startOf(attribute), message, hint: "Did you mean `sameOutput`?" });
    }
    const value = typeof attribute.value === "string" ? attribute.value : attribute.value?.value;
    return value?.trim() !== "false";
  });
}

function noteLinks(node: Element, outline: Outline): void {
  for (const attribute of node.attributes) {
    if (attribute.type !== "mdxJsxAttribute" || typeof attribute.value !== "string") continue;
    if (attribute.name !== "href" && attribute.name !== "src") continue;
    const kind = attribute.name === "href" ? "link" : "image";
    outline.links.push({ ...startOf(attribute), url: attribute.value, kind });
  }
}

/** Markdown does not look inside HTML, so what needs checking there would go unchecked. */
function noteRawHtml(html: string, start: Position, outline: Outline): void {
  if (/<Tabs\s[^>]{0,200}sameOutput/i.test(html.replace(/<!--.*?(-->|$)/gs, ""))) {
    outline.flaws.push({
      ...start,
      message: "`sameOutput` is only enforced in MDX",
      hint: "Rename the file to end in .mdx.",
    });
  }
  if (/<(!--|pre|script|style|textarea)/i.test(html)) return;
  outline.swallowed.push(...openingFences(html.split("\n"), start.line));
}

function openingFences(lines: readonly string[], first: number): Outline["swallowed"] {
  return lines.flatMap((text, at) => {
    const [, prefix = "", info] = /^([\s>]*)(?:`{3,}|~{3,}) ?([\w{][^`]*)$/.exec(text) ?? [];
    return info ? [{ line: first + at, column: prefix.length + 1, info }] : [];
  });
}

/** Four spaces too many make a fence part of the paragraph above it, or of a block of plain text. */
function noteIndented(node: Nodes, lines: readonly string[], outline: Outline): void {
  const { line } = startOf(node);
  const fences = openingFences(lines.slice(line - 1, node.position?.end.line), line);
  outline.swallowed.push(...fences.map((fence) => ({ ...fence, indented: true })));
}

/** Blocks in braces that are there to show Markdown, or whose body is in another syntax. */
const LITERAL = /^(?:markdown|md|myst|verbatim|raw|text|code|code-block|code-cell|sourcecode|eval-rst)$/;

function noteDirective({ info, body, fence }: Block, outline: Outline): void {
  const { line, column } = fence;
  const directive = /^ *\{([a-z][\w:-]*)\}/.exec(info)?.[1];
  if (/^ *\{code-cell\} *$/.test(info)) {
    const hint = "Write the language after it: `{code-cell} python`.";
    outline.warnings.push({
      line,
      column,
      message: "this cell names no language, so it is not checked",
      hint,
    });
  }
  if (!directive || LITERAL.test(directive)) return;
  for (const inner of openingFences(body.split("\n"), line + 1))
    outline.swallowed.push({ ...inner, column: inner.column + column - 1, directive });
}

const PASSAGES = new Set(["paragraph", "heading", "html", "table", "thematicBreak", "math", "text"]);

function isInside(node: Nodes, outer: Nodes): boolean {
  return (node.position?.end.offset ?? 0) <= (outer.position?.end.offset ?? 0);
}

function leadOf(passages: readonly Nodes[]): string | undefined {
  const isWordless = (node: Nodes): boolean => node.type === "html" && !wordsOf(node);
  const wordsOf = (node: Nodes): string =>
    textOf(node)
      .slice(0, 400)
      .replace(/<!--.*?-->|<[^<>]*>/gs, "")
      .trim();
  const [only, ...more] = passages.filter((node) => !isWordless(node));
  return only && only.type !== "code" && !more.length ? wordsOf(only).slice(0, 120) : undefined;
}

function collect(tree: Root, lines: readonly string[], outline: Outline): void {
  const slugger = new Slugger();
  let passages: Nodes[] = [];
  const visit = (node: Nodes, sameOutput: Block["sameOutput"], depth: number): void => {
    limitDepth("elements", depth, startOf(node));
    let group: number | undefined;
    if (PASSAGES.has(node.type) && !passages.some((outer) => isInside(node, outer)) && passages.length < 8)
      passages.push(node);
    if (node.type === "code") {
      const block = blockOf(node, lines, outline.blocks.length);
      if (block) outline.blocks.push({ ...block, sameOutput, lead: leadOf(passages) });
      if (block) noteDirective(block, outline);
      else noteIndented(node, lines, outline);
      passages = block ? [] : [node];
    } else if (node.type === "paragraph") {
      noteIndented(node, lines, outline);
    } else if (node.type === "heading") {
      const text = textOf(node, { includeHtml: false, includeImageAlt: false });
      outline.headings.push({
        ...startOf(node),
        depth: node.depth,
        text,
        slug: node.data?.id ?? slugger.slug(text),
      });
    } else if (node.type === "link" || node.type === "definition" || node.type === "image") {
      outline.links.push({ ...startOf(node), url: node.url, kind: node.type === "image" ? "image" : "link" });
    } else if (node.type === "text" || node.type === "inlineCode") {
      outline.words += node.value.match(/\S+/g)?.length ?? 0;
      if (node.type === "inlineCode" && inlineName(node.value))
        outline.spans.push(spanOf(node, lines, outline));
    } else if (node.type === "html") {
      noteRawHtml(node.value, startOf(node), outline);
    } else if (node.type === "mdxJsxFlowElement" || node.type === "mdxJsxTextElement") {
      noteLinks(node, outline);
      if (wantsSameOutput(node, outline)) group = startOf(node).line;
    }
    if (!("children" in node)) return;
    for (const child of node.children)
      visit(child, group ? { group, tab: startOf(child).line } : sameOutput, depth + 1);
  };
  visit(tree, undefined, 0);
}

function syntaxFlaw(error: unknown, format: Article["format"]): Flaw {
  if (error instanceof TooDeep || error instanceof RangeError) {
    const at = error instanceof TooDeep ? error.at : { line: 1, column: 1 };
    const message =
      error instanceof TooDeep ? error.message : "the article is nested too deeply to be parsed";
    return { kind: "limit", ...at, message, hint: "Flatten it. If it is code or data, put it in a fence." };
  }
  const { line, column, cause } = error as Partial<Position> & { cause?: unknown };
  // An element that is never closed is located only in the message.
  const [, namedLine = 1, namedColumn = 1] = /\((\d+):(\d+)-\d+:\d+\)/.exec(messageOf(error)) ?? [];
  return {
    line: line ?? Number(namedLine),
    column: column ?? Number(namedColumn),
    message: `${format === "mdx" ? "MDX" : "Markdown"} syntax: ${messageOf(error)}${cause ? ` (${messageOf(cause)})` : ""}`,
    hint: "In MDX, `<` starts a tag and `{` an expression. Write `\\<` and `\\{`, put them in backticks, or name the file .md.",
  };
}

function parse(text: string, format: Article["format"], outline: Outline): Root {
  const attempt = (hasMath: boolean): Root => PARSERS[format].parse({ value: text, data: { hasMath } });
  const setting = mathSetting(outline.frontMatter);
  try {
    return attempt(setting ?? false);
  } catch (error) {
    // The site may turn formulas on, by its option or with a plugin, and neither is known here.
    if (format !== "mdx" || setting !== undefined || !/\$|\\[[(]/.test(text)) throw error;
    outline.unlessMath = syntaxFlaw(error, format);
    return attempt(true);
  }
}

export function outlineOf(text: string, format: Article["format"]): Outline {
  const lines = text.split(LINE_ENDING);
  const { frontMatter, flaws, warnings = [] } = readFrontMatter(lines);
  const outline: Outline = {
    frontMatter,
    blocks: [],
    spans: [],
    swallowed: [],
    headings: [],
    links: [],
    words: 0,
    flaws,
    warnings,
    pageWarnings: [],
  };
  try {
    const source = lines
      .map((line, index) => (index === frontMatter.endLine - 1 ? (lines[0] as string) : line))
      .join("\n");
    const tree = parse(source, format, outline);
    collect(tree, lines, outline);
    outline.warnings.push(...foreignSyntaxIn(tree, source, format));
    outline.pageWarnings = pageWarningsIn(tree);
  } catch (error) {
    flaws.push(syntaxFlaw(error, format));
  }
  return outline;
}
