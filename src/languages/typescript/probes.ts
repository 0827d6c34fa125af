// Makes code report the values that its claims and a transcript's prompt ask for.
import type { Node } from "oxc-parser";
import { findSubjects, type Site, type Span } from "../common/subjects.ts";
import type { Edit } from "../common/text.ts";
import type { Probe } from "../language.ts";
import type { Parsed } from "./parsed.ts";
import { resultWraps } from "./results.ts";
import { type Wrap, walk } from "./syntax.ts";

/** The driver's object, by the name under which an example's code reaches it. */
export const HOOKS = "$runpress";

interface NodeSite extends Site {
  node: Node;
  /** The node with its `export`, if it has one. */
  whole: Node;
}

const COMPOUND = /^(For|ForIn|ForOf|While|DoWhile|If|Try|Switch|Labeled)Statement$/;
/** The places inside a statement where any expression may stand. */
const OPERANDS = new Set([
  "MemberExpression.object",
  "ArrayExpression.elements",
  "CallExpression.arguments",
  "NewExpression.arguments",
  "Property.value",
  "VariableDeclarator.init",
  "ArrowFunctionExpression.body",
]);

function kindOf(node: Node, parent: Node, key: string): Site["kind"] | undefined {
  if (node.type === "ExpressionStatement") {
    const { expression, directive } = node;
    // These mean something only while they stand alone.
    if (
      directive === "use strict" ||
      (expression.type === "CallExpression" && expression.callee.type === "Super")
    )
      return undefined;
    return /^(?:Assignment|Update)/.test(expression.type) ? "statement" : "expression";
  }
  if (node.type === "VariableDeclaration")
    return node.declare || key === "init" || key === "left" ? undefined : "statement";
  if (/^(?:Return|Throw)Statement|^ExportDefault/.test(node.type)) return "statement";
  if (COMPOUND.test(node.type)) return parent.type === "LabeledStatement" ? undefined : "block";
  const isPlain =
    parent.type !== "Property" || (!parent.shorthand && !parent.method && parent.kind === "init");
  if (
    !isPlain ||
    !OPERANDS.has(`${parent.type}.${key}`) ||
    /^(Spread|Block|Super|Assignment|.*Pattern)/.test(node.type)
  )
    return undefined;
  // Beside an element or an argument, an arrow may say what becomes of it.
  return key === "object" ? "operand" : "other";
}

function outlineOf({ lifted, syntax }: Parsed): { comments: number[]; sites: NodeSite[]; guarded: Span[] } {
  const spanOf = ({ start, end }: Span): Span => ({
    start: lifted.toOriginal(start),
    end: lifted.toOriginal(end),
  });
  const sites: NodeSite[] = [];
  const guarded: Span[] = [];
  walk(syntax.program, (node, parent, key) => {
    const kind = parent && kindOf(node, parent, key);
    if (kind)
      sites.push({
        ...spanOf(node),
        kind,
        node,
        whole: parent.type === "ExportNamedDeclaration" ? parent : node,
      });
    if (/Function/.test(node.type) || (key === "block" && parent?.type === "TryStatement" && parent.handler))
      guarded.push(spanOf(node));
    return true;
  });
  return { comments: syntax.comments.map((each) => spanOf(each).start), sites, guarded };
}

const begin = ({ id, shows }: Probe): string => `${HOOKS}.begin(${id}${shows ? `, "${shows}"` : ""})`;

function around({ start, end }: Node, probe: Probe): Wrap {
  return { start, end, before: `${HOOKS}.value(${begin(probe)}, (`, after: "))" };
}

/** What reports the site's value, and what it prints. */
function reporting({ node, whole, kind }: NodeSite, probe: Probe): Wrap[] {
  const { start, end } = whole;
  if (node.type === "ExpressionStatement") return [around(node.expression, probe)];
  if (node.type === "ReturnStatement" || node.type === "ExportDefaultDeclaration") {
    const value = node.type === "ReturnStatement" ? node.argument : node.declaration;
    return value && !value.type.endsWith("Declaration") ? [around(value, probe)] : [];
  }
  if (kind === "block" || node.type === "ThrowStatement")
    return [{ start, end, before: `{${begin(probe)};`, after: `;${HOOKS}.value(${probe.id});}` }];
  if (node.type !== "VariableDeclaration") return [around(node, probe)];
  const { id: pattern, init } = node.declarations.at(-1) as (typeof node.declarations)[number];
  // Wrapping a function would take away the name that it gets from its variable.
  const isNamed = !init || /Function|Class/.test(init.type);
  if (pattern.type !== "Identifier" || !isNamed) return init ? [around(init, probe)] : [];
  return [{ start: end, end, before: "", after: `;${HOOKS}.value(${begin(probe)}, ${pattern.name});` }];
}

/** What reports the error of a statement that is said to throw. */
function catching({ node, whole, kind }: NodeSite, { id, throws }: Probe, code: string): Wrap[] {
  if (!throws || kind === "operand" || kind === "other" || node.type === "ExportDefaultDeclaration")
    return [];
  const report =
    throws === "catch"
      ? `${HOOKS}.threw(${id}, $error);`
      : `${HOOKS}.threw(${id}, $error, true); throw $error;`;
  const handler = `} catch ($error) { ${report} }`;
  if (node.type !== "VariableDeclaration")
    return [{ start: whole.start, end: whole.end, before: "try {", after: handler }];
  // A `try` around a declaration would hide its name from the code below, so the `try` goes inside where it can.
  const { id: pattern, init } = node.declarations.at(-1) as (typeof node.declarations)[number];
  if (
    init &&
    pattern.type === "Identifier" &&
    !/\b(?:await|yield|function|class)\b|=>/.test(code.slice(init.start, init.end))
  )
    return [{ start: init.start, end: init.end, before: "(() => { try { return ", after: `${handler} })()` }];
  return throws === "catch" ? [{ start: whole.start, end: whole.end, before: "try {", after: handler }] : [];
}

/** At one offset, inner wraps close before outer ones, and then outer ones open before inner ones. */
function editsOf(wraps: Wrap[]): Edit[] {
  const outerFirst = wraps.toSorted((a, b) => a.start - b.start || b.end - a.end);
  const isPoint = ({ start, end }: Wrap): boolean => start === end;
  const closing = [...outerFirst.filter((wrap) => !isPoint(wrap)).reverse(), ...outerFirst.filter(isPoint)];
  return [
    ...closing.map(({ end, after }) => ({ start: end, text: after })),
    ...outerFirst.map(({ start, before }) => ({ start, text: before })),
  ];
}

function echoing({ snippet, syntax }: Parsed): Wrap[] {
  const last = syntax.program.body.findLast(({ type }) => type !== "EmptyStatement");
  if (!snippet.interactive || last?.type !== "ExpressionStatement") return [];
  return [{ start: last.expression.start, end: last.expression.end, before: `${HOOKS}.echo((`, after: "))" }];
}

export function instrument(parsed: Parsed): { edits: Edit[]; notComments: number[] } {
  const { snippet, lifted } = parsed;
  const outline = snippet.probes.length ? outlineOf(parsed) : { comments: [], sites: [] };
  const { watched, notComments } = findSubjects<NodeSite>(snippet, outline);
  // Of the wraps around the same code, the first listed is the outermost.
  const wraps = [
    ...watched.flatMap(({ probe, site }) => catching(site, probe, lifted.text)),
    ...resultWraps(parsed, `${HOOKS}.result`),
    ...echoing(parsed),
    ...watched.flatMap(({ probe, site }) => reporting(site, probe)),
  ];
  return { edits: editsOf(wraps), notComments };
}
