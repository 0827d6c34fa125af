// The syntax that Runpress adds to Markdown and MDX, for verification and for its own pages alike.
import type { Nodes, Root, RootContent } from "mdast";
import { cjkFriendlyExtension } from "micromark-extension-cjk-friendly";
import type { Extension, Token } from "micromark-util-types";
import type {} from "remark-parse";
import type { Data, Processor } from "unified";
import type { VFile } from "vfile";
import { admonition, admonitionOf, gatherTabs } from "./admonitions.ts";
import { endOfContainerMark, gatherContainers } from "./containers.ts";
import { directivesAsContainers } from "./directives.ts";
import { endOfBlockFormula, endOfInlineFormula, formulaOf } from "./formulas.ts";
import { endOfHeadingId, takeHeadingId } from "./heading-ids.ts";
import { span } from "./spans.ts";

/** How to read a file. Nothing for one that is not Runpress's to read. */
export type SyntaxOf = (file: VFile) => { hasMath: boolean } | undefined;

type TreeExtension = Exclude<NonNullable<Data["fromMarkdownExtensions"]>[number], unknown[]>;

const [DOLLAR, BACKSLASH, COLON, BRACE] = [36, 92, 58, 123];

/** Each level costs a parse. A fence that is deeper still gets a warning. */
const DEEPEST_DIRECTIVE = 8;

function finish(node: Nodes): void {
  if (node.type === "heading") takeHeadingId(node);
  if (!("children" in node)) return;
  const children: RootContent[] = node.children;
  for (const [at, child] of children.entries()) {
    // Outside a heading it is text, or in MDX a comment.
    if (child.type === "headingId")
      children[at] = { ...child, type: "text", value: child.value.replace(/^\{\/\*.*/, "") };
    else finish(child);
  }
  if (children.some(({ type }) => type === "container")) gatherTabs(node);
  if (children.some(({ type }) => type === "containerMark")) gatherContainers(node);
}

function treeExtension(): TreeExtension {
  let source = "";
  const makers = {
    blockFormula: () => formulaOf(source, true),
    inlineFormula: () => formulaOf(source, false),
    containerMark: () => ({ type: "containerMark", value: source }) as const,
    headingId: () => ({ type: "headingId", value: source }) as const,
  };
  const enter: NonNullable<TreeExtension["enter"]> = {};
  const exit: typeof enter = {};
  exit.spanLine = function (token: Token) {
    source += (source && "\n") + this.sliceSerialize(token);
  };
  enter.admonition = function (token: Token) {
    this.enter({ type: "container", name: "note", title: undefined, children: [] }, token);
  };
  exit.admonitionHead = function (token: Token) {
    Object.assign(this.stack.at(-1) as object, admonitionOf(this.sliceSerialize(token)));
  };
  exit.admonition = function (token: Token) {
    this.exit(token);
  };
  for (const [type, make] of Object.entries(makers)) {
    enter[type] = function () {
      source = "";
      // Line endings would otherwise become text.
      this.buffer();
    };
    exit[type] = function (token: Token) {
      this.resume();
      this.enter(make(), token);
      this.exit(token);
    };
  }
  return { enter, exit };
}

/** A remark plugin. It follows `remark-parse`, and comes after `remark-mdx` so that it sees a brace first. */
export function remarkSyntax(this: Processor, syntaxOf: SyntaxOf): void {
  let [text, isOurs, hasMath] = ["", false, false];
  const block = span("blockFormula", "flow", (at) =>
    isOurs ? endOfBlockFormula(text, at, hasMath) : undefined,
  );
  const inline = span("inlineFormula", "text", (at) => (hasMath ? endOfInlineFormula(text, at) : undefined));
  const indented = admonition(() => (isOurs ? text : ""));
  const syntax: Extension = {
    document: Object.fromEntries([..."!?="].map((mark) => [mark.charCodeAt(0), indented])),
    flow: {
      [DOLLAR]: block,
      [BACKSLASH]: block,
      [COLON]: span("containerMark", "flow", (at) => (isOurs ? endOfContainerMark(text, at) : undefined)),
    },
    text: {
      [DOLLAR]: inline,
      [BACKSLASH]: { ...inline, add: "before" },
      [BRACE]: {
        ...span("headingId", "text", (at) => (isOurs ? endOfHeadingId(text, at) : undefined)),
        add: "before",
      },
    },
  };
  const data = this.data();
  const isMdx = data.fromMarkdownExtensions?.flat().some(({ enter }) => enter && "mdxJsxFlowTag" in enter);
  // The last is tried first, and the nesting guard has to see each star before emphasis takes it.
  data.micromarkExtensions = [cjkFriendlyExtension(), ...(data.micromarkExtensions ?? []), syntax];
  data.fromMarkdownExtensions = [...(data.fromMarkdownExtensions ?? []), treeExtension()];

  const parse = this.parser as (document: string, file: VFile) => Root;
  this.parser = (document, file) => {
    const wanted = syntaxOf(file);
    [text, isOurs, hasMath] = [document, Boolean(wanted), Boolean(wanted?.hasMath)];
    let tree = parse(document, file);
    // MyST is never MDX, in which a directive's body would be evaluated.
    const mayHaveDirectives = isOurs && !isMdx && /[`~] *\{/.test(text);
    for (let depth = 0; mayHaveDirectives && depth < DEEPEST_DIRECTIVE; depth++) {
      const opened = directivesAsContainers(tree, text);
      if (opened === text) break;
      text = opened;
      tree = parse(text, file);
    }
    text = "";
    if (isOurs) finish(tree);
    return tree;
  };
}
