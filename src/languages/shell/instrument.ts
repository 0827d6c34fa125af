// Adds to a script what bash's ERR trap cannot do alone. That trap misses a failure in the middle of a pipeline
// or before an `&&`, and an example's own trap would replace it.
import { type Command, parse, type Statement, type SyntaxNode } from "unbash";
import { findSubjects, type Site } from "../common/subjects.ts";
import { type Edit, applyEdits, positionAt } from "../common/text.ts";
import type { Probe, Snippet } from "../language.ts";
import { commentStart, nodesOf } from "./syntax.ts";

/** Programs whose status 1 is an answer: nothing found, or a difference. */
export const SEARCHES = /^(?:[efz]?grep|rg|diff|cmp|pgrep|which|type|command|expr)$/;
/** Commands that are put before an `&&` to ask something, and not to get it done. */
const CONDITIONS = /^(?:\[|test|true|false|hash|read|let|kill|getopts|shopt|declare|id|printenv)$/;
const READS_STATUS = /\$\?|\$\{\?\}|PIPESTATUS/;
/** Where the text of a function is shown or handed to another shell, it has to stay the author's. */
const SHOWS_FUNCTIONS = /\b(?:(?:export|declare|typeset) +-\w*f|type +[A-Za-z_]|set +-\w*a)/;

export interface Instrumented {
  code: string;
  notComments: number[];
  /** Lines on which a failure is none, because the next statement looks at the status. */
  excused: number[];
  /** Its functions and variables, if it parses. */
  declares?: string[];
}

/** Keeps the call out of a `set -x` trace. */
export const silently = (call: string): string => `{ ${call}; } 2>/dev/null`;

export function readsStatus(code: string): boolean {
  return READS_STATUS.test(code.trimStart().split("\n")[0] ?? "");
}

const nameOf = (node: SyntaxNode | undefined): string => (node?.type === "Command" && node.name?.value) || "";

/** The statuses that are no failure in a stage of a pipeline, as a pattern. */
function harmlessStatus(stage: SyntaxNode): string {
  // The commands inside a compound stage are trapped one by one.
  if (stage.type !== "Command") return "'*'";
  // curl ignores SIGPIPE, and has a status of its own for a reader that has left.
  if (nameOf(stage) === "curl") return "23";
  return SEARCHES.test(nameOf(stage)) ? "1" : "0";
}

/** What to put after a pipeline so that its early stages are checked, or "" after anything else. */
function checkPipeline(node: SyntaxNode | undefined): string {
  if (node?.type !== "Pipeline" || node.commands.length < 2) return "";
  if (node.prefixes.some(({ type }) => type === "Negation")) return "";
  return `; ${silently(`__runpress_piped ${node.commands.map(harmlessStatus).join(" ")}`)}`;
}

function checkLastPipeline({ command, end }: Statement): Edit {
  return { start: end, text: checkPipeline(command.type === "AndOr" ? command.commands.at(-1) : command) };
}

/** Makes each action at the head of an `&&` list a statement of its own, which the trap does see. */
function checkChain({ command }: Statement, code: string, functions: ReadonlySet<string>): Edit[] {
  if (command.type !== "AndOr" || command.operators.includes("||")) return [];
  // `try && break` is how a loop retries.
  if (/^(?:break|continue|return|exit)$/.test(nameOf(command.commands.at(-1)))) return [];
  const isAction = (node: SyntaxNode): boolean => {
    const last = node.type === "Pipeline" && !node.prefixes.length ? node.commands.at(-1) : node;
    const name = nameOf(last);
    return (
      last?.type === "Command" &&
      !SEARCHES.test(name) &&
      !CONDITIONS.test(name) &&
      !functions.has(name) &&
      !isSilenced(last, code)
    );
  };
  const firstQuestion = command.commands.findIndex((node) => !isAction(node));
  return command.commands
    .slice(0, firstQuestion < 0 ? -1 : firstQuestion)
    .map((node) => ({ start: node.end, text: `${checkPipeline(node)}; ${silently("__runpress_status")}` }));
}

/** Whoever throws a command's errors away expects it to fail at times. */
function isSilenced({ redirects }: Command, code: string): boolean {
  return redirects.some(({ pos, end }) => /^(?:2|&)> ?(?:\/dev\/null|&1)/.test(code.slice(pos, end)));
}

/** Sets the trap again after each command that may have replaced or weakened it. */
function keepTrap({ command, end }: Statement): Edit[] {
  return ["trap", "set", "source", "."].includes(nameOf(command))
    ? [{ start: end, text: `; ${silently("__runpress_arm && :")}` }]
    : [];
}

function locateSourced(node: SyntaxNode): Edit[] {
  const [file] = node.type === "Command" && ["source", "."].includes(nameOf(node)) ? node.args : [];
  if (!file || /^[<-]/.test(file.text)) return [];
  return [
    { start: file.pos, text: '"$({ __runpress_locate ' },
    { start: file.end, text: '; } 2>/dev/null)"' },
  ];
}

/** In `echo "$(grep -c x file)"`, finding nothing is a result. Where the status matters, it is passed on. */
function excuseSearch(node: SyntaxNode): Edit[] {
  const isSubstitution = node.type === "CommandExpansion" || node.type === "ProcessSubstitution";
  const last = isSubstitution && node.script?.source === undefined ? node.script?.commands.at(-1) : undefined;
  const command = last?.command.type === "Pipeline" ? last.command.commands.at(-1) : last?.command;
  if (!last || last.background || !SEARCHES.test(nameOf(command))) return [];
  return [{ start: last.end, text: ` || ${silently("__runpress_answered")}` }];
}

/** The variables that a statement does nothing but set. */
function assignedBy({ command }: Statement): string[] {
  const assigns = command.type === "Command" && /^(?:|local|declare|export|readonly)$/.test(nameOf(command));
  const words = assigns ? [...command.prefix, ...command.suffix] : [];
  return words.flatMap((word) => (word.type === "Assignment" && word.name) || []);
}

/** A command's result is its output, so only variables are reported. */
function reportResults(statement: Statement, code: string): Edit[] {
  const { line } = positionAt(code, statement.end);
  return (statement.background ? [] : assignedBy(statement)).map((name) => ({
    start: statement.end,
    text: `; ${silently(`__runpress_result ${line} "${name}=\${${name}[*]-}" && :`)}`,
  }));
}

function siteOf(statement: Statement): Site & { statement: Statement } {
  const kind = assignedBy(statement).length ? "statement" : "expression";
  return { start: statement.pos, end: statement.end, kind, statement };
}

function observe({ id, throws }: Probe, statement: Statement): Edit[] {
  const { pos, end } = statement;
  const assigned = assignedBy(statement).at(-1);
  // The last word of each call is `$_`, so that the example still finds it there.
  const report = (event: string, text: string): string =>
    silently(`__runpress_probe ${event} ${id} ${text} "$_" && : "$_"`);
  const [open, close] = throws === "catch" ? ["if ", "; then :"] : ["", ""];
  const otherwise = open && `; else ${silently(`__runpress_probe value ${id} status "$?" || :`)}; fi`;
  return [
    { start: pos, text: `${report("probe", 'text ""')}; ${open}` },
    {
      start: end,
      text: `${close}; ${report("value", assigned ? `text "\${${assigned}[*]-}"` : 'text ""')}${otherwise}`,
    },
  ];
}

function declaredBy(node: SyntaxNode): string[] {
  if (node.type === "Function") return [node.name.value];
  return node.type === "Assignment" && node.name ? [node.name] : [];
}

/** The statements whose status the next one looks at. `statusIsRead` says so of the very last. */
function statusesRead(code: string, nodes: readonly SyntaxNode[], statusIsRead: boolean): Statement[] {
  return nodes.flatMap((node) => {
    if (node.type !== "Script" && node.type !== "CompoundList") return [];
    return node.commands.filter((_, index) => {
      const next = node.commands[index + 1];
      return next
        ? next.command.type !== "Function" && readsStatus(code.slice(next.pos, next.end))
        : node === nodes[0] && statusIsRead;
    });
  });
}

function linesOf(code: string, { pos, end }: Statement): number[] {
  const first = positionAt(code, pos).line;
  return code
    .slice(pos, end)
    .split("\n")
    .map((_, index) => first + index);
}

/** Nodes in which nothing may be inserted. */
function untouchable(nodes: readonly SyntaxNode[], scopeCode: string): Set<SyntaxNode> {
  const shown = SHOWS_FUNCTIONS.test(scopeCode);
  const hasHeredoc = (node: SyntaxNode): boolean => nodesOf(node).some(({ type }) => type === "HereDoc");
  // Bash 5.2 loses a `;` that follows a heredoc inside a substitution.
  const roots = nodes.filter(
    (node) => (node.type === "Function" && shown) || (node.type === "CommandExpansion" && hasHeredoc(node)),
  );
  return new Set(roots.flatMap(nodesOf));
}

/** `scopeCode` is all the shell code of the scope, and `next` that of the transcript entry which follows. */
export function instrument(snippet: Snippet, scopeCode: string, next = ""): Instrumented {
  const { code, probes, values } = snippet;
  const script = parse(code);
  const nodes = nodesOf(script);
  const fixed = untouchable(nodes, scopeCode);
  const free = script.errors?.length ? [] : nodes.filter((node) => !fixed.has(node));
  const functions = new Set(
    nodesOf(parse(scopeCode)).flatMap((node) => (node.type === "Function" ? node.name.value : [])),
  );
  const read = statusesRead(code, nodes, readsStatus(next));
  const statements = free.filter((node): node is Statement => node.type === "Statement" && !node.background);

  const excuses = free.flatMap(excuseSearch);
  const checks = statements
    .filter((statement) => !read.includes(statement) && !excuses.some(({ start }) => start === statement.end))
    .flatMap((statement) => [
      ...checkChain(statement, code, functions),
      checkLastPipeline(statement),
      ...keepTrap(statement),
    ]);
  const { watched, notComments } = findSubjects(snippet, {
    comments: [...(probes.length ? code : "").matchAll(/#/g)].flatMap(
      ({ index }) => commentStart(code, nodes, index) ?? [],
    ),
    sites: nodes.flatMap((node) => (node.type === "Statement" ? [siteOf(node)] : [])),
    guarded: nodes.filter(({ type }) => type === "Function").map(({ pos, end }) => ({ start: pos, end })),
  });
  const observations = watched.flatMap(({ probe, site }) =>
    statements.includes(site.statement) || (!probe.endsOn && !probe.side && !site.statement.background)
      ? observe(probe, site.statement)
      : [],
  );
  const results = values && free.length ? script.commands.flatMap((each) => reportResults(each, code)) : [];
  return {
    code: applyEdits(code, [
      ...free.flatMap(locateSourced),
      ...excuses,
      ...checks,
      ...observations,
      ...results,
    ]),
    notComments,
    declares: script.errors?.length ? undefined : nodes.flatMap(declaredBy),
    excused: read.flatMap((statement) => linesOf(code, statement)),
  };
}
