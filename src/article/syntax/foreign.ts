// The syntax of other generators, which Markdown would show as text or drop without a word.
import { htmlTagNames } from "html-tag-names";
import type { Nodes, Root } from "mdast";
import { visit } from "unist-util-visit";
import type { Flaw } from "../front-matter.ts";
import { INCLUDE_IN_FENCE, INCLUDE_IN_PROSE } from "./includes.ts";

/** A page of a Jekyll site may have a hundred, which would bury every other warning. */
const MOST_OF_A_KIND = 10;
const IMPORT =
  "`runpress import <folder>` converts a Jekyll or Hugo site. To show this as text, put it in backticks.";
const TEMPLATES: [RegExp, string][] = [
  [/\{%-?\s*(?!end)\w+(?:(?!\{%)[\s\S]){0,500}?%\}/g, "this Liquid tag"],
  [/\{\{(?!<\s*(?:include|embed)\s)[<%]\s*[\w-](?:(?!\{\{)[\s\S]){0,500}?[>%]\}\}/g, "this Hugo shortcode"],
  [/\{\{-?\s*(?:[a-z_][\w.[\]-]*\s*(?:\|[^{}\n]*)?|["'][^{}\n]*\|[^{}\n]*)\}\}/gi, "this Liquid variable"],
  [/\{:\s*(?:toc|[.#][\w-][^{}\n]*|[\w-]+="[^{}\n]*)\}/g, "this kramdown attribute list"],
];
/** A component that is no HTML at all, for a dot in its name or an expression among its props. */
const JSX = /(?<!\\)<([A-Z]\w*(?:(?:\.[A-Z]\w*)+(?=(?:\s[^<>]*)?\/>)|(?=\s[^<>\n]*=\{)))/g;
const KNOWN_TAGS = new Set([...htmlTagNames, "callout", "tabs", "tab"]);
/** Raw HTML whose content is not prose, or has element names of its own. */
const OPAQUE = /<!--[\s\S]*?-->|<(pre|code|script|style|textarea|svg|math)[\s>][\s\S]*?<\/\1\s*>/gi;
/** The info string of a fence that may be there to show such syntax: `md`, `{markdown}`, `{code-block} rst`. */
const SHOWS_MARKDOWN = /^(?:\{code[\w-]*\} )?\{?\.?(?:md|mdx|markdown|myst|rst|hbs|handlebars)\b/i;

const blank = (text: string): string => text.replace(/[^\n]/g, " ");
const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;

/** `text` with all blanked but the nodes, or with the nodes blanked. They are in order, and none holds another. */
function masked(text: string, nodes: readonly Nodes[], keep: "nodes" | "rest"): string {
  const [inside, outside] = keep === "nodes" ? [String, blank] : [blank, String];
  let done = "";
  for (const node of nodes)
    done +=
      outside(text.slice(done.length, startOf(node))) +
      inside(text.slice(startOf(node), node.position?.end.offset));
  return done + outside(text.slice(done.length));
}

/** `text` is the source of `tree`. In MDX, all that is not inside a fence is a syntax error already. */
export function foreignSyntaxIn(tree: Root, text: string, format: "md" | "mdx"): Flaw[] {
  const hasIncludes = text.search(INCLUDE_IN_PROSE) >= 0 || text.search(INCLUDE_IN_FENCE) >= 0;
  if (!hasIncludes && (format === "mdx" || !/\{[{%:]|<[a-z]/i.test(text))) return [];
  const html: Nodes[] = [];
  const literal: Nodes[] = [];
  visit(tree, (node) => {
    if (node.type === "html") html.push(node);
    if (/^(code|inlineCode|formula|yaml|toml)$/.test(node.type)) literal.push(node);
  });
  const outsideCode = format === "md" ? masked(text, literal, "rest") : "";
  const prose = outsideCode.replace(OPAQUE, blank);
  // VitePress's include is itself a comment.
  const withDirections = outsideCode.replace(OPAQUE, (all) =>
    /^<!--\s*@include:/.test(all) ? all : blank(all),
  );
  const fences = literal.filter(
    (node) => node.type === "code" && !SHOWS_MARKDOWN.test(`${node.lang} ${node.meta}`),
  );
  const flawAt = (offset: number, message: string, hint: string): Flaw => {
    const lines = text.slice(0, offset).split("\n");
    return {
      line: lines.length,
      column: (lines.at(-1) as string).length + 1,
      message,
      hint,
    };
  };
  const unknownAt = (offset: number, name: string): Flaw =>
    flawAt(
      offset,
      `there is no component <${name}>, so the page does not draw it`,
      "To show it as text, put it in backticks. To use a component, name the file .mdx and import it.",
    );

  const flawsOf = (matches: RegExpExecArray[], message: string, hint: string): Flaw[] => {
    // A backslash escapes most of them, and a third brace makes another syntax.
    const offsets = matches.map(({ index }) => index).filter((index) => !/[\\{]/.test(text[index - 1] ?? ""));
    const more = offsets.length - MOST_OF_A_KIND;
    return offsets
      .sort((a, b) => a - b)
      .slice(0, MOST_OF_A_KIND)
      .map((offset, count) =>
        flawAt(
          offset,
          more > 0 && count === MOST_OF_A_KIND - 1 ? `${message}, as are ${more} more below` : message,
          hint,
        ),
      );
  };

  const templates = TEMPLATES.flatMap(([pattern, what]) =>
    flawsOf([...prose.matchAll(pattern)], `${what} is not evaluated, and is shown as text`, IMPORT),
  );
  const includes = flawsOf(
    [
      ...withDirections.matchAll(INCLUDE_IN_PROSE),
      ...masked(text, fences, "nodes").matchAll(INCLUDE_IN_FENCE),
    ],
    "the file that this includes is not read, and its code is left unchecked",
    'This is the syntax of another generator. To check and show a file, write an empty fence with `file="path"`.',
  );
  const tags = html.flatMap((node) =>
    [
      ...prose
        .slice(startOf(node), node.position?.end.offset)
        .matchAll(/(?<!\{\{)<([a-z][\w.-]*)(?=[\s/>])/gi),
    ]
      // A name in lower case with a hyphen is a custom element, which a script may define.
      .filter(
        ([, name = ""]) =>
          !/^[a-z][a-z\d]*-/.test(name) &&
          (!KNOWN_TAGS.has(name.toLowerCase()) ||
            /^(Link|Image|Button|Video|Figure|Code|Aside|Object|Map|Option|Data)$/.test(name)),
      )
      .map(({ 1: name = "", index }) => unknownAt(startOf(node) + index, name)),
  );
  const inText = [...prose.matchAll(JSX)]
    .filter(({ 1: name = "" }) => !KNOWN_TAGS.has(name.toLowerCase()))
    .map(({ 1: name = "", index }) => unknownAt(index, name));
  const components = new Map([...tags, ...inText].map((flaw) => [`${flaw.line}:${flaw.column}`, flaw]));
  return [...templates, ...includes, ...components.values()].sort(
    (a, b) => a.line - b.line || a.column - b.column,
  );
}
