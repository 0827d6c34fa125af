// Parses code with tree-sitter into plain nodes. The tree only splits code: the compiler decides what is valid.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Language, Parser, type TreeCursor } from "web-tree-sitter";
import type { Span } from "../common/subjects.ts";

export class Node implements Span {
  readonly type: string;
  readonly start: number;
  end: number;
  /** Its role in its parent, such as `name` or `body`. */
  readonly field: string | null;
  readonly isNamed: boolean;
  readonly parent: Node | undefined;
  /** Without comments, and without the tokens that the parser made up. */
  readonly children: Node[] = [];
  /** The parser did not understand all of it. */
  isBroken: boolean;
  readonly #code: string;

  constructor(cursor: TreeCursor, code: string, shift: number, parent: Node | undefined, isRoot: boolean) {
    this.type = cursor.nodeType;
    // The root counts as a part of the wrapper.
    this.start = isRoot ? -1 : cursor.startIndex - shift;
    this.end = Math.min(cursor.endIndex - shift, code.length);
    this.field = cursor.currentFieldName;
    this.isNamed = cursor.nodeIsNamed;
    this.isBroken = this.type === "ERROR" || cursor.nodeIsMissing;
    this.parent = parent;
    this.#code = code;
  }

  get text(): string {
    return this.#code.slice(Math.max(0, this.start), this.end);
  }

  /** The line above the one on which it starts. */
  get lineAbove(): string {
    return this.#code.slice(0, this.start).split("\n").at(-2) ?? "";
  }

  get named(): Node[] {
    return this.children.filter(({ isNamed }) => isNamed);
  }

  get(field: string): Node | undefined {
    return this.children.find((child) => child.field === field);
  }

  all(field: string): Node[] {
    return this.children.filter((child) => child.field === field && child.isNamed);
  }

  /** This node and all below it, in order, as far as their type matches. */
  find(type: RegExp = /(?:)/): Node[] {
    const found: Node[] = [];
    const visit = (node: Node): void => {
      if (type.test(node.type)) found.push(node);
      node.children.forEach(visit);
    };
    visit(this);
    return found;
  }

  /** The nearest node above it whose type matches. */
  above(type: RegExp): Node | undefined {
    return !this.parent || type.test(this.parent.type) ? this.parent : this.parent.above(type);
  }
}

export interface Tree {
  /** The largest nodes that lie in the code, which leaves out the wrapper. */
  top: Node[];
  comments: Span[];
}

/** `wrapper` goes around the code, so that statements are allowed in it. */
export type Parse = (code: string, wrapper: readonly [before: string, after: string]) => Tree;

function treeOf(cursor: TreeCursor, code: string, shift: number): Tree {
  const tree: Tree = { top: [], comments: [] };
  const read = (parent?: Node): void => {
    const node = new Node(cursor, code, shift, parent && parent.start >= 0 ? parent : undefined, !parent);
    if (node.type.endsWith("comment")) return void tree.comments.push({ start: node.start, end: node.end });
    if (cursor.gotoFirstChild()) {
      do read(node);
      while (cursor.gotoNextSibling());
      cursor.gotoParent();
      // A node that lacks its last token would otherwise end with the comment after it.
      if (!/string|char/.test(node.type)) node.end = node.children.at(-1)?.end ?? node.end;
    }
    if (node.isBroken && parent) parent.isBroken = true;
    if (node.start >= 0 && node.text.trim()) (node.parent?.children ?? tree.top).push(node);
  };
  read();
  return tree;
}

/** The package has copies of the grammars. In a checkout's sources, they come from their own packages. */
function grammarFile(name: string): string {
  const file = `tree-sitter-${name}.wasm`;
  const copy = path.join(import.meta.dirname, "grammars", file);
  return fs.existsSync(copy) ? copy : createRequire(import.meta.url).resolve(`tree-sitter-${name}/${file}`);
}

let ready: Promise<void> | undefined;
const parsers = new Map<string, Promise<Parse>>();

async function load(grammar: string): Promise<Parse> {
  ready ??= Parser.init();
  await ready;
  const parser = new Parser().setLanguage(await Language.load(fs.readFileSync(grammarFile(grammar))));
  return (code, [before, after]) => {
    const tree = parser.parse(before + code + after);
    if (!tree) throw new Error(`the ${grammar} grammar did not load`);
    const cursor = tree.walk();
    try {
      return treeOf(cursor, code, before.length);
    } finally {
      cursor.delete();
      tree.delete();
    }
  };
}

export function parserFor(grammar: string): Promise<Parse> {
  const parser = parsers.get(grammar) ?? load(grammar);
  parsers.set(grammar, parser);
  return parser;
}
