// What the driver needs to know of a snippet's syntax.
import type { ParseResult } from "@ruby/prism/src/deserialize.js";
import { findSubjects, type Outline, type Site, type Span } from "../common/subjects.ts";
import { type Edit, applyEdits, positionAt } from "../common/text.ts";
import type { Probe, Snippet } from "../language.ts";
import { childrenOf, type Node, prism } from "./parser.ts";

export interface Analysis {
  /** The code, with the statements that have value comments reporting their values. */
  instrumented: string;
  notComments: number[];
  /** Each top-level class that names a superclass, and that superclass as written. */
  subclasses: [name: string, superclass: string][];
  /** The text after `__END__`. */
  data?: string;
  /** Whether irb would show its value. */
  answers: boolean;
  parses: boolean;
  /** The variables, methods and constants that it declares. */
  declares: string[];
  /** The earlier variables that it reads and does not assign. */
  reads: string[];
}

type Located = { location: { startOffset: number; length: number } };

/** Prism counts bytes. */
function spansIn(code: string): (located: Located) => Span {
  const bytes = Buffer.from(code);
  const offset = (at: number): number =>
    bytes.length === code.length ? at : bytes.toString("utf8", 0, at).length;
  return ({ location }) => ({
    start: offset(location.startOffset),
    end: offset(location.startOffset + location.length),
  });
}

/** Nodes that only hold others, and cannot be wrapped. */
const HOLDERS = /^(?:Statements|Program|Arguments|Assoc|KeywordHash)Node$/;
const GUARDS = /^(?:Def|Block|Lambda|RescueModifier)Node$/;

function outlineOf(code: string, parsed: ParseResult): Outline & { sites: Site[] } {
  const spanOf = spansIn(code);
  const sites: Site[] = [];
  const guarded: Span[] = [];
  const visit = (node: Node & { rescueClause?: unknown }, isStatement: boolean): void => {
    const name = kindOf(node);
    const statement = name.endsWith("WriteNode") ? "statement" : "expression";
    const part = name === "CallNode" ? "operand" : "other";
    const kind = isStatement && !/^(?:Def|Class|Module)Node/.test(name) ? statement : part;
    if (!HOLDERS.test(name)) sites.push({ ...spanOf(node), kind });
    if (GUARDS.test(name) || node.rescueClause) guarded.push(spanOf(node));
    for (const child of childrenOf(node)) visit(child, name === "StatementsNode");
  };
  visit(parsed.value, false);
  return { comments: parsed.comments.map((comment) => spanOf(comment).start), sites, guarded };
}

const kindOf = (node: Node): string => node.constructor.name;

function namesIn(root: Node, kinds: RegExp): string[] {
  const names: string[] = [];
  for (const nodes = [root]; nodes.length; ) {
    const node = nodes.pop() as Node & { name?: unknown };
    if (kinds.test(kindOf(node)) && typeof node.name === "string") names.push(node.name);
    nodes.push(...childrenOf(node));
  }
  return names;
}

function observe({ id, throws, shows }: Probe, { start, end }: Span): [Edit, Edit] {
  const values = "::RunpressDriver.values";
  const report =
    throws === "catch" ? `${values}.threw(${id}, $!)` : `${values}.threw(${id}, $!, true); raise`;
  const [begin, rescue] = throws ? ["begin; ", `; rescue ::Exception; ${report}; end`] : ["", ""];
  return [
    { start, text: `(${begin}${values}.after(${values}.before(${id}), '${shows ?? ""}', (` },
    { start: end, text: `))${rescue})` },
  ];
}

/** Makes each top-level statement report its value. One that declares has none to speak of. */
function reportResults(code: string, parsed: ParseResult): [Edit, Edit][] {
  const spanOf = spansIn(code);
  const silent =
    /^(?:Def|Class|Module|SingletonClass|Alias\w+|Undef|P(?:re|ost)Execution|Return|ShareableConstant)Node$/;
  const wraps: [Edit, Edit][] = [];
  for (const node of parsed.value.statements.body as (Node & { name?: unknown })[]) {
    const loads = kindOf(node) === "CallNode" && /^(?:require|using$|include$)/.test(String(node.name));
    if (silent.test(kindOf(node)) || loads) continue;
    const { start, end } = spanOf(node);
    const name = /(?:Variable|Constant)\w*WriteNode$/.test(kindOf(node)) ? (node.name ?? "") : "";
    const line = positionAt(code, end).line;
    wraps.push([
      { start, text: `::RunpressDriver.values.result(${line}, '${name}', (` },
      { start: end, text: "))" },
    ]);
  }
  return wraps;
}

function instrument(
  snippet: Snippet,
  parsed: ParseResult,
  locals: readonly string[],
): Pick<Analysis, "instrumented" | "notComments"> {
  const { code, probes, values } = snippet;
  const fits = (edits: Edit[]): boolean => !prism().parse(applyEdits(code, edits), locals).errors.length;
  const outline =
    probes.length && !parsed.errors.length ? outlineOf(code, parsed) : { comments: [], sites: [] };
  let subjects = findSubjects(snippet, outline);
  // Not every node is an expression: `return 1` and `when 1` are not. The parser has the last word.
  const misfit = (): Site | undefined =>
    subjects.watched.find(({ probe, site }) => !fits(observe(probe, site)))?.site;
  for (let site = misfit(); site; site = misfit()) {
    outline.sites = outline.sites.filter((each) => each !== site);
    subjects = findSubjects(snippet, outline);
  }
  // At one offset, outer probes open first and close last.
  const pairs = subjects.watched
    .toSorted((a, b) => a.site.start - b.site.start || b.site.end - a.site.end)
    .map(({ probe, site }) => observe(probe, site));
  let insertions = [
    ...pairs.map(([opening]) => opening),
    ...pairs.toReversed().map(([, closing]) => closing),
  ];
  for (const [opening, closing] of values ? reportResults(code, parsed) : []) {
    const attempt = [opening, ...insertions, closing];
    if (fits(attempt)) insertions = attempt;
  }
  return {
    instrumented: applyEdits(code, insertions),
    notComments: parsed.errors.length ? [] : subjects.notComments,
  };
}

function analyse(snippet: Snippet, parsed: ParseResult, locals: readonly string[]): Analysis {
  const { code } = snippet;
  const spanOf = spansIn(code);
  const text = (node: Located): string => code.slice(spanOf(node).start, spanOf(node).end);
  const { ClassNode, ConstantReadNode } = prism().nodes;
  const statements = parsed.value.statements.body;
  const subclasses = statements.flatMap((node): Analysis["subclasses"] =>
    node instanceof ClassNode && node.superclass && node.constantPath instanceof ConstantReadNode
      ? [[text(node.constantPath), text(node.superclass).replace(/^::/, "")]]
      : [],
  );
  const last = statements.at(-1);
  const declares = namesIn(
    parsed.value,
    /^(?:Def|Class|Module|(?:Constant|LocalVariable)(?:Or)?Write|\w+Target)Node$/,
  );
  return {
    ...instrument(snippet, parsed, locals),
    subclasses,
    parses: !parsed.errors.length,
    declares,
    reads: namesIn(parsed.value, /^LocalVariableReadNode$/).filter((name) => !declares.includes(name)),
    ...(parsed.dataLoc && { data: `${text({ location: parsed.dataLoc })}\n`.replace(/^.*\n/, "") }),
    answers: last !== undefined && !code.slice(spanOf(last).end).trimStart().startsWith(";"),
  };
}

/** Returns a function that is given the snippets of one scope in order. */
export function analyser(): (snippet: Snippet) => Analysis {
  let locals: string[] = [];
  return (snippet) => {
    const parsed = prism().parse(snippet.code, locals);
    const analysis = analyse(snippet, parsed, locals);
    if (snippet.action === "run") locals = [...new Set([...locals, ...parsed.value.locals])];
    return analysis;
  };
}
