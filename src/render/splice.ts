// Puts replacements in the place of code blocks, in remark's tree or through Sätteri's visitors.
import { fileURLToPath } from "node:url";
import type { Code, Parent, Root, RootContent } from "mdast";
import { visit } from "unist-util-visit";
import type { Replacement } from "./fences.ts";
import type { CodeNode } from "./match.ts";

/** Answers for all the code blocks of one file. Markdown from a content loader has no `path`. */
export type Replacer = (nodes: readonly CodeNode[], path: string | undefined) => Promise<Replacement[]>;

type Embed = (html: string) => RootContent;

/** HTML as one opaque value, so that nothing in it is ever read as Markdown or JSX. */
export function embedderFor(path: string | undefined): Embed {
  if (!path?.endsWith(".mdx")) return (value) => ({ type: "html", value });
  return (value) => ({
    type: "mdxJsxFlowElement",
    name: "Fragment",
    attributes: [{ type: "mdxJsxAttribute", name: "set:html", value }],
    children: [],
  });
}

function nodesOf({ code, html }: Replacement, embed: Embed): RootContent[] {
  const kept: Code[] = code ? [{ type: "code", lang: code.lang, meta: code.meta, value: code.value }] : [];
  return html ? [...kept, embed(html)] : kept;
}

export async function spliceTree(
  tree: Root,
  replace: (nodes: readonly CodeNode[]) => Promise<Replacement[]>,
  embed: Embed,
): Promise<void> {
  const nodes: Code[] = [];
  const parents = new Set<Parent>();
  visit(tree, "code", (node, _index, parent) => {
    nodes.push(node);
    if (parent) parents.add(parent);
  });
  const replacements = await replace(nodes);
  const byNode = new Map<RootContent, Replacement | undefined>(
    nodes.map((node, at) => [node, replacements[at]]),
  );
  for (const parent of parents) {
    parent.children = parent.children.flatMap((child) => {
      const replacement = byNode.get(child);
      if (!replacement) return child;
      return nodesOf(replacement, embed).map((node) => (node.type === "code" ? { ...child, ...node } : node));
    });
  }
}

/** The part of Sätteri's visitor context that is used here. */
interface Visit {
  fileURL: URL | undefined;
  replaceNode(node: CodeNode, replacement: RootContent[]): void;
}

/** Sätteri plugins for one document: a pass that collects its blocks, then a pass that replaces them. */
export function satteriPlugins(replace: Replacer): object[] {
  const nodes: CodeNode[] = [];
  let replacements: Replacement[] = [];
  let next = 0;
  const pathOf = ({ fileURL }: Visit): string | undefined => fileURL && fileURLToPath(fileURL);
  const collect = {
    name: "runpress-collect",
    code: ({ lang, meta, value }: CodeNode) => void nodes.push({ lang, meta, value }),
    after: async (_root: Root, context: Visit) => {
      replacements = await replace(nodes, pathOf(context));
    },
  };
  const splice = {
    name: "runpress-splice",
    code: (node: CodeNode, context: Visit) =>
      context.replaceNode(node, nodesOf(replacements[next++] ?? {}, embedderFor(pathOf(context)))),
  };
  return [collect, splice];
}
