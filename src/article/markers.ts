import path from "node:path";
import { parseDuration } from "../config/units.ts";
import { isVersionRange } from "../config/versions.ts";
import { suggest } from "../suggest.ts";
import type { Display, Markers } from "./article.ts";
import { applyDisplay, DISPLAY_KEYS, lineRanges } from "./display.ts";
import type { InfoFlaw, Token } from "./info.ts";
import { FOREIGN_KEYS, isFileName, meaningOf } from "./spellings.ts";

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

const savedName = (value: Value): string | undefined => savedPath(text(value) ?? ".");

/** The path in its plainest form, if it stays inside the working folder. */
export function savedPath(written: string): string | undefined {
  const name = path.posix.normalize(written.replaceAll("\\", "/"));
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
  flag("values"),
  flag("background"),
  valued(
    "ready",
    'Give a port, or a text that the command prints: `ready=3000`, `ready="Listening"`.',
    (value) =>
      /^\d+$/.test(value?.text ?? "") && !(Number(value?.text) > 0 && Number(value?.text) < 2 ** 16)
        ? undefined
        : text(value),
  ),
  valued("patch", 'Name the file that the diff changes: `patch="src/main.ts"`.', savedName),
  valued("skip", 'Write `skip` or `skip="why"`, or leave it out to have the example checked.', (value) =>
    /^(false|no|0)$/i.test(value?.text ?? "") ? undefined : (value?.text ?? ""),
  ),
  valued("fails", 'Give the text or code that the compiler\'s message must hold: `fails="2322"`.', text),
  valued("throws", 'Give the text that the error\'s type or message must hold: `throws="TypeError"`.', text),
  valued("exit", "Give an exit code from 0 to 255: `exit=4`.", (value) =>
    /^\d+$/.test(value?.text ?? "") && Number(value?.text) < 256 ? Number(value?.text) : undefined,
  ),
  valued(
    "show",
    'Name a PNG, JPEG, GIF, WebP, SVG or CSV file in the working folder: `show="plot.png"`.',
    (value) => (/\.(?:png|jpe?g|gif|webp|svg|csv)$/i.test(value?.text ?? "") ? savedName(value) : undefined),
  ),
  valued("alt", 'Say what the picture shows: `alt="Sales rise each month"`.', text),
  valued("hide", "Give line numbers: `hide={1-3,7}`. For the whole block, write `hidden`.", (value) => {
    const ranges = value && lineRanges(value.text);
    return ranges?.every(([from, to]) => from >= 1 && from <= to) ? ranges : undefined;
  }),
  valued("versions", 'Give a range of versions: `versions=">=3.10"`, `versions=">=20, <24"`.', (value) =>
    value && isVersionRange(value.text) ? value.text.trim() : undefined,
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

/** Other tools use these too, with other values. */
const COMMON_WORDS = ["show", "alt", "hide", "values", "versions", "background", "ready", "patch"];

/** Words that mean a marker elsewhere, but not exactly the same. */
const NEARLY = new Map([
  ["ignore", "skip"],
  ["nocheck", "skip"],
  ["compile_fail", 'fails="…"'],
  ["should_panic", 'throws="…"'],
  ["crash", 'throws="…"'],
  ["error", 'throws="…"'],
  ["compile-only", "no-run"],
  ["silent", "quiet"],
  ["invisible", "hidden"],
  ["reset", "isolated"],
  ["include", 'file="…"'],
]);

const CONTRADICTIONS: [marker: string, others: string[], why: string][] = [
  [
    "skip",
    ["run", "no-run", "fails", "throws", "exit", "warns"],
    "A skipped example is neither checked nor run",
  ],
  ["no-run", ["run", "throws", "exit", "args", "stdin"], "A `no-run` example is only checked"],
  [
    "twoslash",
    ["run", "throws", "exit", "scope", "repl", "save"],
    "`twoslash` means `isolated no-run types`",
  ],
  ["fails", ["throws", "exit"], "An example that does not compile is never run"],
  ["warns", ["fails", "throws", "exit"], "An example that is to warn is compiled, and never run"],
  ["throws", ["exit"], "An example either throws or ends its process"],
  ["isolated", ["scope"], "An isolated example has a scope of its own"],
  ["repl", ["fails", "throws"], "A transcript shows an error as the entry's answer"],
  ["repl", ["save", "patch"], "A transcript is not a file"],
  ["patch", ["save", "file"], "A diff changes a file that is there already"],
  [
    "background",
    ["skip", "no-run", "fails", "throws", "exit", "save", "stdin"],
    "A background command keeps running",
  ],
];

const nameOf = (field: string): string => (field === "noRun" ? "no-run" : field);

/** Whether an example cannot have both of these fields of `Markers`. */
export function contradict(...fields: [string, string]): boolean {
  const [first, second] = fields.map(nameOf) as [string, string];
  return CONTRADICTIONS.some(
    ([marker, others]) =>
      (marker === first && others.includes(second)) || (marker === second && others.includes(first)),
  );
}

function meantBy(key: string): string | undefined {
  const known = [...RULES.keys(), ...DISPLAY_KEYS, ...FOREIGN_KEYS.filter((each) => each !== key)];
  return NEARLY.get(key.toLowerCase()) ?? suggest(key, known);
}

function unknown(key: string): Pick<InfoFlaw, "message" | "hint"> {
  const meant = meantBy(key);
  const all = `The markers are ${[...RULES.keys()].join(", ")}, and title="…" for a caption.`;
  const other = "If it is for another tool, list it under `ignoreMarkers` in runpress.config.mjs.";
  return {
    message: `unknown marker \`${key}\``,
    hint: meant ? `Did you mean \`${meant}\`?` : `${all} ${other}`,
  };
}

export interface ReadMarkers {
  markers: Markers;
  display: Display;
  flaws: InfoFlaw[];
}

class Reader {
  readonly read: ReadMarkers = { markers: {}, display: { highlights: [] }, flaws: [] };
  /** Where each marker was given, by its name. */
  readonly #seen = new Map<string, Token>();
  readonly #lenient: boolean;

  constructor(lenient: boolean) {
    this.#lenient = lenient;
  }

  take(written: Token): void {
    // Pandoc writes a flag as a class.
    const bare = written.key?.replace(/^\.(?=\w)/, "") ?? "";
    const token = RULES.has(bare) ? { ...written, key: bare } : written;
    const rule = RULES.get(token.key ?? "");
    if (rule) this.#takeOwn(token, rule);
    else {
      const flaw = this.#takeOther(token);
      if (flaw && !this.#lenient) this.#complain(token, flaw.message, flaw.hint);
    }
  }

  findContradictions(): void {
    for (const [marker, others, why] of CONTRADICTIONS) {
      for (const other of this.#seen.has(marker) ? others.filter((name) => this.#seen.has(name)) : []) {
        const hint = `${why}: remove \`${marker}\` or \`${other}\`.`;
        this.#complain(
          this.#seen.get(other) as Token,
          `\`${marker}\` and \`${other}\` contradict each other`,
          hint,
        );
      }
    }
  }

  #complain({ offset, length }: Token, message: string, hint?: string): void {
    this.read.flaws.push({ offset, length, message, hint });
  }

  #set(markers: Markers, token: Token): void {
    Object.assign(this.read.markers, markers);
    for (const field of Object.keys(markers)) this.#seen.set(nameOf(field), token);
  }

  #takeOwn(token: Token, rule: Rule): void {
    const { key = "", value } = token;
    const parsed = rule.read(value);
    if (parsed === undefined && this.#lenient && COMMON_WORDS.includes(key)) return;
    if (value?.type === "word" && /^[“‘„«]/.test(value.text)) {
      this.#complain(token, `\`${key}\` has typographic quotes`, 'Use straight quotes: ".');
    } else if (parsed === undefined) {
      const message = value?.text ? `\`${key}\` cannot be \`${value.text}\`` : `\`${key}\` needs a value`;
      this.#complain(token, message, rule.usage);
    } else if (this.#seen.get(key)?.key === key && String(this.read.markers[rule.field]) !== String(parsed)) {
      this.#complain(token, `\`${key}\` is given twice`, "Keep one.");
    } else this.#set({ [rule.field]: parsed }, token);
  }

  #takeOther(token: Token): Pick<InfoFlaw, "message" | "hint"> | undefined {
    const { key, value } = token;
    const { display } = this.read;
    const malformed = (hint?: string) =>
      hint ? { message: "this display marker is malformed", hint } : undefined;
    const meaning = meaningOf(token);
    if (typeof meaning === "string") return malformed(meaning);
    if (meaning && "unknown" in meaning) return unknown(meaning.unknown);
    if (meaning) {
      const highlights = [...display.highlights, ...(meaning.display?.highlights ?? [])];
      Object.assign(display, meaning.display, { highlights });
      if (!this.#lenient) this.#set(meaning.markers ?? {}, token);
      return undefined;
    }
    if (key === undefined || DISPLAY_KEYS.includes(key)) return malformed(applyDisplay(display, token));
    const isName = !value && (isFileName(key) || /^[.#]\w/.test(key));
    if (!isName || suggest(key.replace(/^\./, ""), RULES.keys(), 1)) return unknown(key);
    if (isFileName(key)) display.title ??= key.replace(/^:/, "");
    return undefined;
  }
}

/** `lenient` is for blocks that no language runs, whose info strings may be meant for other tools. */
export function readMarkers(tokens: readonly Token[], lenient: boolean): ReadMarkers {
  const reader = new Reader(lenient);
  for (const token of tokens) reader.take(token);
  reader.findContradictions();
  return reader.read;
}
