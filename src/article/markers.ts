import path from "node:path";
import { parseDuration } from "../config/units.ts";
import { suggest } from "../suggest.ts";
import type { Display, Markers } from "./article.ts";
import { applyDisplay, DISPLAY_KEYS } from "./display.ts";
import type { InfoFlaw, Token } from "./info.ts";

type Value = Token["value"];

interface Rule {
  field: keyof Markers;
  /** How to write it, for a hint. */
  usage: string;
  /** Returns nothing if the value will not do. */
  read(value: Value): Markers[keyof Markers];
}

const flag = (name: string, field = name as keyof Markers): [string, Rule] => [
  name,
  { field, usage: `Write \`${name}\` alone, or leave it out.`, read: (value) => (value ? undefined : true) },
];
const valued = (field: keyof Markers, usage: string, read: Rule["read"]): [string, Rule] => [
  field,
  { field, usage, read },
];
const text = (value: Value): string | undefined => (value?.text.trim() ? value.text : undefined);

/** Splits as a shell does, with quotes and backslashes but no expansion of any kind. */
function splitArguments(line: string): string[] | undefined {
  const words: string[] = [];
  let open = false;
  let quote = "";
  for (let at = 0; at < line.length; at++) {
    let letter = line[at] as string;
    if (!quote && /\s/.test(letter)) {
      open = false;
      continue;
    }
    if (!open) words.push("");
    open = true;
    if (letter === quote || (!quote && /["']/.test(letter))) {
      quote = quote ? "" : letter;
      continue;
    }
    if (letter === "\\" && quote !== "'" && /["'\\ ]/.test(line[at + 1] ?? "")) letter = line[++at] as string;
    words[words.length - 1] += letter;
  }
  return quote ? undefined : words;
}

function savedName(value: Value): string | undefined {
  const name = path.posix.normalize((text(value) ?? ".").replaceAll("\\", "/"));
  const parts = name.split("/");
  const isBad = (part: string): boolean => ["", ".", ".."].includes(part) || Buffer.byteLength(part) > 255;
  return parts.some(isBad) || /^[a-z]:/i.test(name) ? undefined : name;
}

function standardInput(value: Value): string | undefined {
  const escapes: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\\": "\\", '"': '"', "'": "'" };
  return value?.raw.replace(/\\(.)/g, (whole, next: string) => escapes[next] ?? whole);
}

const RULES = new Map<string, Rule>([
  flag("run"),
  flag("no-run", "noRun"),
  flag("isolated"),
  flag("hidden"),
  flag("quiet"),
  flag("repl"),
  flag("types"),
  flag("twoslash"),
  valued("skip", 'Write `skip` or `skip="why"`, or leave it out to have the example checked.', (value) =>
    /^(false|no|0)$/i.test(value?.text ?? "") ? undefined : (value?.text ?? ""),
  ),
  valued("fails", 'Give the text or code that the compiler\'s message must hold: `fails="2322"`.', text),
  valued("throws", 'Give the text that the error\'s type or message must hold: `throws="TypeError"`.', text),
  valued("exit", "Give an exit code from 0 to 255: `exit=4`.", (value) =>
    /^\d+$/.test(value?.text ?? "") && Number(value?.text) < 256 ? Number(value?.text) : undefined,
  ),
  valued("scope", "Give the scope a name: `scope=server`.", text),
  valued("file", 'Give a path: `file="examples/a.ts#name"`.', text),
  valued("save", 'Give a file name inside the working folder, with no `..`: `save="data.csv"`.', savedName),
  valued(
    "args",
    "Give arguments with balanced quotes: `args=\"a 'b c'\"`.",
    (value) => value && splitArguments(value.text),
  ),
  valued("stdin", 'Give the text: `stdin="first\\nsecond"`.', standardInput),
  valued("timeout", "Give a time with its unit: `timeout=30s`, `timeout=500ms`.", (value) =>
    parseDuration(value?.text ?? ""),
  ),
]);

/** What rustdoc, mdoc, Quarto and other site generators call these. */
const FOREIGN = new Map([
  ["ignore", "skip"],
  ["nocheck", "skip"],
  ["compile_fail", 'fails="…"'],
  ["should_panic", 'throws="…"'],
  ["crash", 'throws="…"'],
  ["error", 'throws="…"'],
  ["compile-only", "no-run"],
  ["eval", "no-run"],
  ["silent", "quiet"],
  ["invisible", "hidden"],
  ["hide", "hidden"],
  ["reset", "isolated"],
  ["filename", 'title="…"'],
  ["include", 'file="…"'],
  ["linenums", "showLineNumbers"],
  [":line-numbers", "showLineNumbers"],
]);

const CONTRADICTIONS: [marker: string, others: string[], why: string][] = [
  ["skip", ["run", "no-run", "fails", "throws", "exit"], "A skipped example is neither checked nor run"],
  ["no-run", ["run", "throws", "exit", "args", "stdin"], "A `no-run` example is only checked"],
  [
    "twoslash",
    ["run", "throws", "exit", "scope", "repl", "save"],
    "`twoslash` means `isolated no-run types`",
  ],
  ["fails", ["throws", "exit"], "An example that does not compile is never run"],
  ["throws", ["exit"], "An example either throws or ends its process"],
  ["isolated", ["scope"], "An isolated example has a scope of its own"],
  ["repl", ["fails", "throws"], "A transcript shows an error as the entry's answer"],
  ["repl", ["save"], "A transcript is not a file"],
];

function unknown(key: string): Pick<InfoFlaw, "message" | "hint"> {
  const meant = FOREIGN.get(key.toLowerCase()) ?? suggest(key, [...RULES.keys(), ...DISPLAY_KEYS]);
  const all = `The markers are ${[...RULES.keys()].join(", ")}, and title="…" for a caption.`;
  return { message: `unknown marker \`${key}\``, hint: meant ? `Did you mean \`${meant}\`?` : all };
}

export interface ReadMarkers {
  markers: Markers;
  display: Display;
  flaws: InfoFlaw[];
}

/** `lenient` is for blocks that no language runs, whose info strings may be meant for other tools. */
export function readMarkers(tokens: readonly Token[], lenient: boolean): ReadMarkers {
  const read: ReadMarkers = { markers: {}, display: { highlights: [] }, flaws: [] };
  const seen = new Map<string, Token>();
  for (const token of tokens) {
    const { key = "", value, offset, length } = token;
    const complain = (message: string, hint?: string): void =>
      void read.flaws.push({ offset, length, message, hint });
    const rule = RULES.get(key);
    if (!rule) {
      const isDisplay = token.key === undefined || DISPLAY_KEYS.includes(key);
      const fix = isDisplay ? applyDisplay(read.display, token) : undefined;
      if (fix && !lenient) complain("this display marker is malformed", fix);
      if (!isDisplay && !lenient) read.flaws.push({ offset, length, ...unknown(key) });
      continue;
    }
    const parsed = rule.read(value);
    if (value?.type === "word" && /^[“‘„«]/.test(value.text)) {
      complain(`\`${key}\` has typographic quotes`, 'Use straight quotes: ".');
    } else if (parsed === undefined) {
      complain(
        value?.text ? `\`${key}\` cannot be \`${value.text}\`` : `\`${key}\` needs a value`,
        rule.usage,
      );
    } else if (seen.has(key) && String(read.markers[rule.field]) !== String(parsed)) {
      complain(`\`${key}\` is given twice`, "Keep one.");
    } else {
      Object.assign(read.markers, { [rule.field]: parsed });
      seen.set(key, token);
    }
  }
  for (const [marker, others, why] of CONTRADICTIONS) {
    for (const other of seen.has(marker) ? others.filter((name) => seen.has(name)) : []) {
      const { offset, length } = seen.get(other) as Token;
      const hint = `${why}: remove \`${marker}\` or \`${other}\`.`;
      read.flaws.push({
        offset,
        length,
        message: `\`${marker}\` and \`${other}\` contradict each other`,
        hint,
      });
    }
  }
  return read;
}
