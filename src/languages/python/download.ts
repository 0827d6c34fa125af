import type { Download, Step } from "../language.ts";
import { MUTED, scriptDownload } from "../common/script.ts";

/** What the driver notes of a snippet, from its syntax tree. */
export interface Notes {
  /** The lines, from 1, that import from `__future__`. */
  futures: number[];
  /** It has an expression statement, which a prompt would answer. */
  answers: boolean;
  /** It awaits at its top level, which a script cannot. */
  awaits?: boolean;
}

const LOOP = "import ast as _ast, asyncio as _asyncio\n_loop = _asyncio.new_event_loop()";

const notesOf = ({ outcome }: Step): Notes => (outcome.notes ?? { futures: [], answers: false }) as Notes;
const isFuture = (step: Step, index: number): boolean => notesOf(step).futures.includes(index + 1);

/** A JSON string is also a Python string. One a line keeps the code readable. */
function quoted(lines: string[], indent: string): string {
  return lines.map((line) => `${indent}${JSON.stringify(`${line}\n`)}`).join("\n");
}

/** A string, a comment, a line that is continued, a bracket or a line's end. */
const TOKEN = /("""|'''|"|')(?:\\[\s\S]|[^\\])*?\1|#.*|\\\n|[()[\]{}\n]/g;

/** The code's lines, where each statement that is said to throw, and did, no longer ends the program. */
function guardedLines({ snippet: { code }, caught = [] }: Step): string[] {
  const lines = code.split("\n");
  const statements: { first: number; last: number }[] = [];
  let [depth, first, last] = [0, 0, 0];
  for (const [token] of caught.length ? `${code}\n`.matchAll(TOKEN) : []) {
    depth += Number(/^[([{]$/.test(token)) - Number(/^[)\]}]$/.test(token));
    if (token === "\n" && !depth && /^\s*[^\s#]/.test(lines[first] ?? "")) statements.push({ first, last });
    last += token.split("\n").length - 1;
    if (token === "\n" && !depth) first = last;
  }
  for (const statement of new Set(
    caught.map(({ line }) => statements.findLast(({ first }) => first < line)),
  )) {
    if (!statement) continue;
    const indent = /^\s*/.exec(lines[statement.first] as string)?.[0];
    lines[statement.first] = `${indent}try:\n${indent}    ${lines[statement.first]?.trimStart()}`;
    lines[statement.last] += `\n${indent}except BaseException:\n${indent}    pass`;
  }
  return lines;
}

function render(step: Step, mustSurvive: boolean): string {
  const lines = guardedLines(step).filter((_, index) => !isFuture(step, index));
  const answers = step.snippet.interactive && notesOf(step).answers;
  const compiled = `compile(${JSON.stringify(`${lines.join("\n")}\n`)}, "<stdin>", "${answers ? "single" : "exec"}"`;
  const plain = answers ? `exec(${compiled}))` : lines.join("\n");
  const code = notesOf(step).awaits
    ? `_loop.run_until_complete(eval(${compiled}, _ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)))`
    : plain;
  if (!mustSurvive) return code;
  // Indenting would change a string that spans lines.
  const spansLines = /"""|'''|\\$/m.test(code);
  const body = spansLines
    ? `    exec(\n${quoted(code.split("\n"), "        ")}\n    )`
    : code.replace(/^(?=.)/gm, "    ");
  return `try:\n${body}\nexcept BaseException as _error:\n    print(f"{type(_error).__name__}: {_error}")`;
}

export function download(steps: readonly Step[]): Download {
  const futures = steps.flatMap((step) =>
    step.snippet.code.split("\n").filter((_, index) => isFuture(step, index)),
  );
  return scriptDownload(steps, {
    extension: "py",
    command: (file) => `python3 ${file}`,
    render,
    mute: [
      `# ${MUTED}\nimport os as _os, sys as _sys\n_shown = _os.dup(1)\n_os.dup2(_os.open(_os.devnull, _os.O_WRONLY), 1)`,
      "_sys.stdout.flush()\n_os.dup2(_shown, 1)",
    ],
    withArgs: (args) => [
      `import sys as _sys\n_given, _sys.argv[1:] = _sys.argv[1:], ${JSON.stringify(args)}`,
      "_sys.argv[1:] = _given",
    ],
    withInput: (text) => [
      `import io as _io, sys as _sys\n_sys.stdin = _io.TextIOWrapper(_io.BytesIO(${JSON.stringify(text)}.encode()), "utf-8")`,
      "_sys.stdin = _sys.__stdin__",
    ],
    readsInput: /\binput\(|\b(?:stdin|fileinput)\b/,
    join: (parts) =>
      [...futures, ...(steps.some((step) => notesOf(step).awaits) ? [LOOP] : []), ...parts].join("\n\n"),
  });
}
