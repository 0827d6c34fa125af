// Questions about the syntax of shell code.
import { forEachChild, parse, type SyntaxNode } from "unbash";

/** Every node under `node`, outer ones first. A script in escaped backticks has offsets of its own and is left out. */
export function nodesOf(node: SyntaxNode): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const visit = (each: SyntaxNode): void => {
    if (each.type === "Script" && each.source !== undefined && each !== node) return;
    nodes.push(each);
    forEachChild(each, visit);
  };
  visit(node);
  return nodes;
}

const WORDS = new Set(["Word", "HereDocBody", "HereDocDelimiter", "ArithmeticCommand"]);

function isInWord(nodes: readonly SyntaxNode[], at: number): boolean {
  const around = nodes.filter(({ pos, end }) => pos <= at && at < end).map(({ type }) => type);
  return around.findLastIndex((type) => WORDS.has(type)) > around.lastIndexOf("Script");
}

/** Where the comment on the line that holds `at` starts, if it starts at or before `at`. */
export function commentStart(code: string, nodes: readonly SyntaxNode[], at: number): number | undefined {
  for (let index = code.lastIndexOf("\n", at) + 1; index <= at; index++) {
    if (code[index] === "#" && !isInWord(nodes, index)) return index;
  }
  return undefined;
}

/** Whether bash would ask for another line. */
export function isIncomplete(code: string): boolean {
  const script = parse(code);
  const nodes = nodesOf(script);
  const backslashes = /\\*$/.exec(code)?.[0].length ?? 0;
  if (backslashes % 2 && commentStart(code, nodes, code.length - 1) === undefined) return true;
  if (nodes.some((node) => node.type === "HereDoc" && !node.closing)) return true;
  const errors = script.errors ?? [];
  return errors.length > 0 && errors.every(({ message }) => /^(unterminated|expected)/.test(message));
}

/** The plain words of its commands, any of which may name a program. */
export function plainWords(code: string): string[] {
  return nodesOf(parse(code)).flatMap((node) =>
    node.type === "Word" && /^\w[\w.+-]*$/.test(node.value) ? node.value : [],
  );
}
