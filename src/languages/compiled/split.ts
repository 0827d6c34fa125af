// Splits a block into imports, declarations and statements, and finds the names that each uses.
import type { Span } from "../common/subjects.ts";
import type { Snippet } from "../language.ts";
import type { Role, Syntax } from "./dialect.ts";
import type { Node, Parse } from "./tree.ts";

export interface Word extends Span {
  text: string;
  /** It follows a dot, or is a field's name. */
  isMember: boolean;
}

export interface Piece extends Role, Span {
  snippet: Snippet;
  names: string[];
  keys: string[];
  /** More than one if it has attributes, or if the parser did not understand it. */
  nodes: Node[];
  /** The node that decided its role. */
  node: Node;
  /** How many pieces its nodes were split into. */
  siblings: number;
  words: Word[];
  /** Every name in it. */
  mentions: ReadonlySet<string>;
  /** The names that it takes from the code around it. */
  uses: ReadonlySet<string>;
  /** It holds only for the code after it. */
  isOrdered: boolean;
  /** See `Syntax.inspects`. */
  inspects: boolean;
}

export interface Block {
  snippet: Snippet;
  kind: "fragment" | "program" | "tests";
  pieces: Piece[];
  comments: Span[];
  /** The block that this is a part of. See `partsOf`. */
  whole?: Block;
}

const BRACKETS: Record<string, number> = { "(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1 };

const tokensOf = (node: Node): Node[] => node.find().filter(({ children }) => !children.length);

const bracketOf = ({ type }: Node): number =>
  Object.hasOwn(BRACKETS, type) ? (BRACKETS[type] as number) : 0;

/** Joins the top-level nodes that make one declaration or statement. */
function chunksOf(top: readonly Node[], code: string, syntax: Syntax): Node[][] {
  const chunks: Node[][] = [];
  let depth = 0;
  let isOpen = false;
  for (const [index, node] of top.entries()) {
    const last = chunks.at(-1);
    if (last && (isOpen || node.type === ";")) last.push(node);
    else chunks.push([node]);
    depth += tokensOf(node).reduce((sum, token) => sum + bracketOf(token), 0);
    if (node.type.startsWith("preproc") || node.isBroken)
      for (const [, end] of node.text.matchAll(/^\s*#\s*(?:if|(endif))/gm)) depth += end ? -1 : 1;
    const isWhole: boolean = node.isNamed && !node.isBroken && !isOpen;
    const endsLine = syntax.endsAtLine && code.slice(node.end, top[index + 1]?.start).includes("\n");

    const ends: boolean =
      isWhole || Boolean(endsLine) || /#\s*endif\s*$/.test(node.text) || /[;}\n]$/.test(node.text);
    isOpen = Boolean(syntax.prefix?.test(node.type)) || (depth > 0 && !isWhole) || !ends;
    if (!isOpen) depth = 0;
  }
  return chunks;
}

function wordsOf(nodes: readonly Node[], code: string, syntax: Syntax): Word[] {
  return nodes.flatMap(tokensOf).flatMap((token): Word[] => {
    const { start, end, text, type } = token;
    if (type.endsWith("identifier")) {
      const follows = /(?<!\.)\.\s*$/.test(code.slice(Math.max(0, start - 40), start));
      return [{ start, end, text, isMember: follows || type === "field_identifier" }];
    }
    return [...(syntax.namesInside?.(token) ?? [])].map(({ 0: name, index }) => ({
      start: start + index,
      end: start + index + name.length,
      text: name,
      isMember: false,
    }));
  });
}

function freeWords(nodes: readonly Node[], words: readonly Word[], code: string, syntax: Syntax): Word[] {
  const bindings = Map.groupBy(
    nodes
      .flatMap((node) => node.find())
      .flatMap((node) => syntax.binds(node) ?? [])
      .flatMap(({ names, start, end }) => names.map((name) => ({ name, start, end }))),
    ({ name }) => name.text,
  );
  const isBound = (word: Word): boolean =>
    (bindings.get(word.text) ?? []).some(
      ({ name, start, end }) => name.start === word.start || (start <= word.start && word.end <= end),
    );
  return words.filter((word) => !word.isMember && !code.endsWith("::", word.start) && !isBound(word));
}

function piecesOf(nodes: Node[], snippet: Snippet, syntax: Syntax, above: string): Piece[] {
  const { code } = snippet;
  const node = nodes.find(({ type }) => !syntax.prefix?.test(type)) ?? (nodes[0] as Node);
  const start = (nodes[0] as Node).start;
  const end = start + code.slice(start, nodes.at(-1)?.end).trimEnd().length;
  const all = wordsOf(nodes, code, syntax);
  const free = new Set(freeWords(nodes, all, code, syntax));
  const roles = syntax.roles(node, code.slice(start, node.start), above);
  const inspects = Boolean(syntax.inspects && node.find(syntax.inspects).length);
  return roles.map((role) => {
    const others = roles.flatMap((other) => (other !== role && other.item) || []);
    const words = all.filter(
      (word) => !others.some((item) => item.start <= word.start && word.end <= item.end),
    );
    const mentions = new Set(words.map(({ text }) => text));
    // What a statement declares is not known where it was not understood, so it may be any of its names.
    const isUnclear = role.kind === "statement" && nodes.some(({ isBroken }) => isBroken);
    const names = isUnclear ? [...mentions] : (role.names ?? []);
    const keys = role.keys ?? (names.length ? names : [code.slice(start, end)]);
    const uses = new Set(words.filter((word) => free.has(word)).map(({ text }) => text));
    return {
      ...role,
      snippet,
      start,
      end,
      names,
      keys,
      nodes,
      node,
      siblings: roles.length,
      words,
      mentions,
      uses,
      inspects,
      isOrdered: role.kind === "declaration" && Boolean(syntax.ordered?.test(node.type)),
    };
  });
}

/** Whether a bracket closes what the block did not open. Inside our function it could compile, and alone it cannot. */
function closesTooMuch(top: readonly Node[]): boolean {
  let depth = 0;
  return top.flatMap(tokensOf).some((token) => {
    depth += bracketOf(token);
    return depth < 0;
  });
}

/** `above` is the code of the scope's earlier examples. */
export function split(snippet: Snippet, parse: Parse, syntax: Syntax, above: string): Block {
  const { top, comments } = parse(snippet.code, syntax.wrapper);
  const code = `${above}\n${snippet.code}`;
  const pieces = chunksOf(top, snippet.code, syntax).flatMap((nodes) =>
    piecesOf(nodes, snippet, syntax, code),
  );
  const has = (entry: Role["entry"]): boolean => pieces.some((piece) => piece.entry === entry);
  const kind = has("main") || closesTooMuch(top) ? "program" : has("test") ? "tests" : "fragment";
  return { snippet, kind, pieces, comments };
}

const knownParts = new WeakMap<Block, Block[]>();

/**
 * Declarations are put before all statements. Where that would change what a statement means, as it would with a
 * macro that is defined again, the block is cut into parts, which continue each other as examples do.
 */
export function partsOf(block: Block): Block[] {
  const known = knownParts.get(block);
  if (known) return known;
  const parts: Piece[][] = [[]];
  const used = new Set<string>();
  for (const piece of block.pieces) {
    const isAnnounced = (): boolean =>
      block.pieces.some(({ keys }) => keys[0] === `prototype of ${piece.keys[0]}`);
    if (piece.isOrdered && !piece.owners && piece.names.some((name) => used.has(name)) && !isAnnounced()) {
      parts.push([]);
      used.clear();
    }
    parts.at(-1)?.push(piece);
    if (block.kind === "fragment" && isInFunction(piece)) for (const name of piece.uses) used.add(name);
  }
  knownParts.set(
    block,
    parts.length > 1 ? parts.map((pieces) => ({ ...block, pieces, whole: block })) : [block],
  );
  return partsOf(block);
}

export const isInFunction = ({ kind }: Piece): boolean => kind === "variable" || kind === "statement";

/** The piece as it stands alone. */
export function textOf({ snippet: { code }, start, end, item }: Piece): string {
  return item ? item.before + code.slice(item.start, item.end) + item.after : code.slice(start, end);
}

/** Names a piece in a choice. */
export const idOf = ({ snippet, start, item }: Piece): string => `${snippet.id}:${item?.start ?? start}`;
