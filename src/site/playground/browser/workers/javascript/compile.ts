// Turns an example or a saved module into the body of a function, with every line in its place.
import { type AnyNode, type Comment, type Pattern, type Program, parse } from "acorn";
import { applyEdits, type Edit, Edited, positionAt } from "../../../../../languages/common/text.ts";
import type { Parsed } from "../../../../../languages/typescript/parsed.ts";
import { resultWraps } from "../../../../../languages/typescript/results.ts";
import type { Step } from "../../../protocol.ts";

export const HOOKS = "$runpress";
export const DEFAULT_EXPORT = "$default";

/** A name that comes from another module. Without `imported` it is the whole namespace. */
export interface Link {
  local: string;
  imported?: string;
}

export interface Compiled {
  body: string;
  isModule: boolean;
  isStrict: boolean;
  isTyped: boolean;
  declares: Set<string>;
  uses: Set<string>;
  assigns: Set<string>;
  /** `passesOn`: the links are exports of this module too. Without any links, that means all. */
  imports: { specifier: string; links: Link[]; line: number; passesOn: boolean }[];
  /** The local name behind each exported one. */
  exports: Map<string, string>;
}

export interface Refused {
  error: string;
  line: number;
}

function walk(node: AnyNode, enter: (node: AnyNode) => void): void {
  enter(node);
  for (const child of Object.values(node).flat()) if (typeof child?.type === "string") walk(child, enter);
}

function boundBy(pattern: AnyNode | Pattern | null | undefined): string[] {
  if (pattern?.type === "Identifier") return [pattern.name];
  if (pattern?.type === "ObjectPattern") return pattern.properties.flatMap(boundBy);
  if (pattern?.type === "ArrayPattern") return pattern.elements.flatMap(boundBy);
  if (pattern?.type === "VariableDeclaration") return pattern.declarations.flatMap(({ id }) => boundBy(id));
  if (pattern?.type === "Property") return boundBy(pattern.value);
  if (pattern?.type === "AssignmentPattern") return boundBy(pattern.left);
  if (pattern?.type === "RestElement") return boundBy(pattern.argument);
  return pattern?.type === "FunctionDeclaration" || pattern?.type === "ClassDeclaration"
    ? boundBy(pattern.id)
    : [];
}

const nameOf = (node: AnyNode): string =>
  "name" in node ? node.name : String("value" in node && node.value);

function linksOf(node: AnyNode): Link[] {
  if (node.type === "ExportAllDeclaration") return node.exported ? [{ local: nameOf(node.exported) }] : [];
  return ("specifiers" in node ? node.specifiers : []).map((each): Link => {
    if (each.type === "ExportSpecifier")
      return { local: nameOf(each.exported), imported: nameOf(each.local) };
    if (each.type === "ImportSpecifier") return { local: each.local.name, imported: nameOf(each.imported) };
    return {
      local: each.local.name,
      imported: each.type === "ImportDefaultSpecifier" ? "default" : undefined,
    };
  });
}

/** Notes what a top-level statement imports, exports and declares, and takes the module syntax out of it. */
function lower(node: AnyNode, code: string, into: Compiled): Edit[] {
  const replace = (end: number, text: string): Edit => ({
    start: node.start,
    end,
    text: text + code.slice(node.start, end).replace(/.+/g, ""),
  });
  const declaration = "declaration" in node ? node.declaration : node;
  const declared = declaration?.type === "Identifier" ? [] : boundBy(declaration);
  if ("source" in node && node.source) {
    const { line } = positionAt(code, node.start);
    const passesOn = node.type !== "ImportDeclaration";
    into.imports.push({ specifier: nameOf(node.source), links: linksOf(node), line, passesOn });
    return [replace(node.end, ";")];
  }
  if (node.type === "ExportDefaultDeclaration" && declared[0]) {
    into.exports.set("default", declared[0]);
  } else if (node.type === "ExportDefaultDeclaration") {
    into.exports.set("default", DEFAULT_EXPORT);
    into.declares.add(DEFAULT_EXPORT);
    return [replace(node.declaration.start, `const ${DEFAULT_EXPORT} = `), { start: node.end, text: ";" }];
  } else if (node.type === "ExportNamedDeclaration") {
    for (const name of declared) into.exports.set(name, name);
    for (const { local, imported = "" } of linksOf(node)) into.exports.set(local, imported);
  }
  for (const name of declared) into.declares.add(name);
  return declaration === node ? [] : [replace(declaration?.start ?? node.end, ";")];
}

function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "UpdateExpression") return node.argument;
  return /^AssignmentExpression|^For(In|Of)/.test(node.type) && "left" in node ? node.left : undefined;
}

function subjectOf(node: AnyNode): AnyNode | null | undefined {
  if (node.type === "ReturnStatement") return node.argument;
  if (node.type === "VariableDeclaration") return node.declarations.at(-1)?.init;
  return node.type === "ExpressionStatement" && !node.directive ? node.expression : undefined;
}

const around = ({ start, end }: AnyNode, call: string): Edit[] => [
  { start, text: `${HOOKS}.${call}(` },
  { start: end, text: "))" },
];

/** Has the statement before each `=>` comment report its value, unless it is there to print. */
function probes(statements: AnyNode[], comments: Comment[], code: string): Edit[] {
  const marked = comments.filter(({ value }) => /^\s*(=?=>|->|→|⇒|(returns|result)\b)/i.test(value));
  const subjects = marked.map(({ start }) =>
    statements.findLast(({ end }) => end <= start && !code.slice(end, start).trim()),
  );
  return subjects.flatMap((statement) => {
    const subject = statement && subjectOf(statement);
    // Wrapped in a call, a function would lose the name that its variable gives it.
    if (!subject || /Function|Class/.test(subject.type) || code.startsWith("console.", subject.start))
      return [];
    return around(subject, `value(${positionAt(code, statement.end).line}, `);
  });
}

/** Has each top-level statement report its value, by the rules of the verified run. Both trees are ESTree. */
function results(program: Program, code: string): Edit[] {
  const parsed = { snippet: { values: true, code }, lifted: new Edited(code, []), syntax: { program } };
  return resultWraps(parsed as unknown as Parsed, `${HOOKS}.result`).flatMap(
    ({ start, end, before, after }) => [
      { start, text: before },
      { start: end, text: after },
    ],
  );
}

/** `comments` are given for the reader's own code, which reports more than the rest. */
function analyse(program: Program, code: string, step: Step, into: Compiled, comments?: Comment[]): Edit[] {
  const edits = program.body.flatMap((node) => lower(node, code, into));
  const statements: AnyNode[] = [];
  let functionEnd = 0;
  walk(program, (node) => {
    if (/Function|ClassBody/.test(node.type)) functionEnd = Math.max(functionEnd, node.end);
    if (node.type === "Identifier") into.uses.add(node.name);
    if (node.type === "VariableDeclaration" && node.kind === "var" && node.start >= functionEnd)
      for (const name of boundBy(node)) into.declares.add(name);
    for (const name of boundBy(targetOf(node))) into.assigns.add(name);
    if (node.type === "ImportExpression")
      edits.push({ start: node.start, end: node.start + "import".length, text: `${HOOKS}.load` });
    // What is thrown may have no stack.
    if (comments && node.type === "ThrowStatement" && node.argument.type !== "NewExpression")
      edits.unshift(...around(node.argument, `throwing(${positionAt(code, node.start).line}, `));
    if (subjectOf(node) && !(step.values && program.body.includes(node as never))) statements.push(node);
  });
  const last = program.body.at(-1);
  const echo =
    step.interactive && last?.type === "ExpressionStatement" ? around(last.expression, "echo(") : [];
  // What wraps a whole expression has to come before an edit at its very start.
  return [
    ...echo,
    ...(step.values ? results(program, code) : []),
    ...(comments && !step.interactive ? probes(statements, comments, code) : []),
    ...edits,
  ];
}

function compileAs(step: Step, code: string, isModule: boolean, isReaders: boolean): Compiled {
  const comments: Comment[] = [];
  const program = parse(code, {
    ecmaVersion: "latest",
    sourceType: isModule ? "module" : "commonjs",
    preserveParens: true,
    onComment: comments,
  });
  const compiled: Compiled = {
    body: "",
    isModule,
    isStrict: isModule || program.body.some((node) => "directive" in node && node.directive === "use strict"),
    isTyped: isTyped(step),
    declares: new Set(),
    uses: new Set(),
    assigns: new Set(),
    imports: [],
    exports: new Map(),
  };
  compiled.body = applyEdits(code, analyse(program, code, step, compiled, isReaders ? comments : undefined));
  return compiled;
}

const isTyped = ({ name = "" }: Step): boolean => /\.[cm]?tsx?$/.test(name);

/** Takes the code as the kind that it was when it was verified if it can, and else as the other. */
export function compile(
  step: Step,
  stripTypes: (code: string) => string,
  isReaders: boolean,
): Compiled | Refused {
  const written = step.code.replace(/^#!/, "//");
  // At a prompt, braces are an object if they can be.
  const readings = step.interactive && /^\s*\{/.test(written) ? [`(${written}\n)`, written] : [written];
  let furthest: { message: string; pos?: number; loc?: { line: number } } | undefined;
  for (const reading of readings) {
    for (const isModule of step.isModule ? [true] : [false, true]) {
      try {
        return compileAs(step, isTyped(step) ? stripTypes(reading) : reading, isModule, isReaders);
      } catch (thrown) {
        const error = thrown as NonNullable<typeof furthest>;
        if (!furthest || (error.pos ?? 0) > (furthest.pos ?? 0)) furthest = error;
      }
    }
  }
  const message = furthest?.message.replace(/ \(\d+:\d+\)$/, "");
  return { error: `SyntaxError: ${message}`, line: furthest?.loc?.line ?? 1 };
}
