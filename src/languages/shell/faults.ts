// Turns what bash reports into faults at the author's lines.
import path from "node:path";
import { parse } from "unbash";
import type { Message } from "../../process/exchange.ts";
import { offsetAt, positionAt } from "../common/text.ts";
import type { Fault, Location, Outcome, Snippet } from "../language.ts";
import { causeIn, placeNamedIn } from "./causes.ts";
import { nodesOf } from "./syntax.ts";

/** Snippets by the name under which they were sourced. */
export type Scripts = ReadonlyMap<string, Snippet>;

const DIAGNOSTIC = /^(?<file>.+?): line (?<line>\d+): (?<text>.*)$/gm;
/** After these bash drops the rest of the command without running its ERR trap, or takes a broken test for false. */
const UNTRAPPED =
  /\(error token is |: (?:bad substitution|readonly variable|bad array subscript|unbound variable|invalid variable name|invalid indirect expansion)$|^syntax error|^(?:\[|test): /;
const NOT_STARTED = /: (?:command not found|No such file or directory|Permission denied)$/;

function locate(scripts: Scripts, file: string, line: number): Location | undefined {
  const snippet = scripts.get(file);
  if (snippet) return { snippet: snippet.id, line: Math.min(line, snippet.code.split("\n").length) };
  return file ? { file: path.normalize(file), line } : undefined;
}

export function syntaxFault(snippet: Snippet, errors: string): Fault {
  const { line = "1", text = errors } = [...errors.matchAll(DIAGNOSTIC)][0]?.groups ?? {};
  const unclosed = /here-document at line (\d+)/.exec(text)?.[1];
  const message = unclosed
    ? `syntax error: this heredoc never ends ${/\(wanted.*/.exec(text)?.[0] ?? ""}`.trim()
    : text;
  const at = {
    snippet: snippet.id,
    line: Math.min(Number(unclosed ?? line), snippet.code.split("\n").length),
  };
  return { phase: "compile", message, at, shown: `bash: ${message}` };
}

/** Bash gives any one line of a command that takes several, so find the command. */
function commandAt(
  { id, code }: Snippet,
  line: number,
  reported: string,
): { at: Location; text: string } | undefined {
  const start = offsetAt(code, { line, column: 1 });
  const end = offsetAt(code, { line: line + 1, column: 1 });
  const there = nodesOf(parse(code)).flatMap((node) => {
    const isSimple =
      node.type === "Statement" &&
      /^(?:Command|Pipeline|AndOr|TestCommand|ArithmeticCommand)$/.test(node.command.type);
    return isSimple && node.pos < end && node.end > start
      ? [{ pos: node.pos, text: code.slice(node.pos, node.end) }]
      : [];
  });
  const found =
    there.findLast(({ text }) => text.includes(reported)) ??
    there.find(({ text }) => /&&|\|/.test(text)) ??
    there[0];
  return found && { at: { snippet: id, ...positionAt(code, found.pos) }, text: found.text };
}

/** If the output names a line of one of the `saved` files, the fault is there. */
export function failureFault(
  failure: Message,
  scripts: Scripts,
  { stderr = "", stdout }: Outcome,
  saved: readonly string[],
): Fault {
  const { status, file, line, command } = failure as unknown as Record<
    "status" | "file" | "line" | "command",
    string
  >;
  const snippet = scripts.get(file);
  const found = snippet && commandAt(snippet, Number(line), command);
  const [first, ...more] = (found?.text ?? command).split("\n");
  const said = causeIn(stderr.replace(DIAGNOSTIC, "$<text>"), stdout);
  return {
    phase: "runtime",
    message: `\`${first}${more.length ? " …" : ""}\` failed with exit code ${status}${said && `: ${said}`}`,
    at:
      placeNamedIn(`${stderr}\n${said === causeIn(stderr) ? "" : stdout}`, saved) ??
      found?.at ??
      locate(scripts, file, Number(line)),
    hint: `If it is meant to fail, handle it with \`||\` or \`if\`, or mark the block \`exit=${status}\`.`,
    // A shell says nothing of a failure; the command has spoken for itself.
    shown: "",
  };
}

/** An error that bash itself printed, and that either ended it or slipped past the trap. */
export function untrappedFault(scripts: Scripts, { stderr = "", exitCode }: Outcome): Fault | undefined {
  for (const { groups } of stderr.matchAll(DIAGNOSTIC)) {
    const { file = "", line, text = "" } = groups ?? {};
    const code = scripts.get(file)?.code.split("\n")[Number(line) - 1];
    const ended = Boolean(exitCode) && stderr.trimEnd().endsWith(text);
    const inBackground = /[^&]&\s*(?:#.*)?$/.test(code ?? "");
    if (code !== undefined && (ended || (inBackground && NOT_STARTED.test(text)) || UNTRAPPED.test(text)))
      return { phase: "runtime", message: text, at: locate(scripts, file, Number(line)), shown: "" };
  }
  return undefined;
}
