// How other tools spell what Runpress has markers for.
import type { Display, Markers } from "./article.ts";
import type { Token } from "./info.ts";

/** A string says how to mend a spelling that is malformed. */
export type Meaning = { markers?: Markers; display?: Partial<Display> } | string;

/** Returns nothing if the key is not that tool's with such a value. */
type Spelling = (value: string | undefined) => Meaning | undefined;

const MDOC: Record<string, Markers> = {
  silent: { quiet: true },
  invisible: { hidden: true },
  fail: { fails: "" },
  crash: { throws: "" },
  warn: { warns: true },
  "compile-only": { noRun: true },
  reset: { reset: true },
  "reset-class": { reset: true },
  "reset-object": { reset: true },
  // Any example may declare a name again, and values are shown in one way.
  nest: {},
  "to-string": {},
};

const nothing: Spelling = () => ({});
const isOff = (value: string | undefined): boolean => /^(?:false|f|no|none)$/i.test(value ?? "");

const numbered: Spelling = (value) => ({ display: { showLineNumbers: !isOff(value) } });

const numberedFrom: Spelling = (value = "1") => {
  const [first] = /^\d{1,9}\b/.exec(value) ?? [];
  return first
    ? { display: { showLineNumbers: true, startLineNumber: Number(first) } }
    : "Give the first line's number.";
};

const marked: Spelling = (value = "") => {
  const ranges = value.split(/[\s,"']+/).flatMap((each) => (each ? [/^(\d+)(?:-(\d+))?$/.exec(each)] : []));
  if (!ranges.length || !ranges.every((range) => range !== null))
    return 'Give line numbers: `hl_lines="2 4-6"`.';
  const lines = ranges.map(([, from, to = from]): [number, number] => [Number(from), Number(to)]);
  return { display: { highlights: [{ type: "mark", lines }] } };
};

const titled: Spelling = (title) => (title ? { display: { title } } : "Give the caption.");

/** One of Quarto's switches, with what it means when it is on and when it is off. */
const switched =
  (on: Markers, off: Markers): Spelling =>
  (value = "") =>
    isOff(value) ? { markers: off } : /^(?:true|t|yes)$/i.test(value) ? { markers: on } : undefined;

const SPELLINGS = new Map<string, Spelling>([
  ...["hl_lines", "emphasize-lines"].map((key) => [key, marked] as const),
  ...["linenos", ".numberLines", ".number-lines"].map((key) => [key, numbered] as const),
  ...["linenums", "linenostart", "lineno-start", "startFrom", ":line-numbers"].map(
    (key) => [key, numberedFrom] as const,
  ),
  ...["filename", "caption", ":title"].map((key) => [key, titled] as const),
  [":no-line-numbers", () => numbered("false")],
  [
    "eval",
    (value) =>
      value ? { markers: isOff(value) ? { noRun: true } : {} } : "Write `eval=false`, or `no-run`.",
  ],
  ["error", switched({ mayThrow: true }, {})],
  ["include", switched({}, { hidden: true })],
  ["output", switched({}, { quiet: true })],
  ["echo", (value) => ({ markers: isOff(value) ? { outputOnly: true } : {} })],
  [
    "results",
    (value) => (value ? { markers: isOff(value) || value === "hide" ? { quiet: true } : {} } : undefined),
  ],
  ["remove-input", () => ({ markers: { outputOnly: true } })],
  ["skip-execution", () => ({ markers: { noRun: true } })],
  ["raises-exception", () => ({ markers: { throws: "" } })],
  ["remove-cell", () => ({ markers: { hidden: true } })],
  ["remove-output", () => ({ markers: { quiet: true } })],
  ...["live", "noInline", "npm2yarn", "anchorlinenos", "lineanchors", "noClasses", "style", "tabWidth"].map(
    (key) => [key, nothing] as const,
  ),
]);

/** For suggesting what a misspelt one was meant to be. */
export const FOREIGN_KEYS: readonly string[] = [
  ...SPELLINGS.keys(),
  "mdoc",
  ...Object.keys(MDOC).map((each) => `mdoc:${each}`),
];

/** Returns the first modifier that it does not know, if there is one. */
function mdocMeaning(written: string): Meaning | { unknown: string } {
  const modifiers = written
    .split(":")
    .slice(1)
    .filter((each) => !/^(?:width|height)=\d+$/.test(each));
  const unknown = modifiers.find((each) => !Object.hasOwn(MDOC, each));
  if (unknown !== undefined) return { unknown: `mdoc:${unknown}` };
  const markers: Markers = Object.assign({ mdoc: true }, ...modifiers.map((each) => MDOC[each]));
  const showsValues = Object.keys(markers).every((field) => field === "mdoc" || field === "reset");
  return { markers: showsValues ? { ...markers, values: true } : markers };
}

export const isFileName = (key: string): boolean =>
  /^:?[\w@~$./[\]()+-]*(?:\w\.[a-z]\w*|\w\/[\w.-]+)$/i.test(key);

/** What a token means if it is another tool's. */
export function meaningOf({ key = "", value }: Token): Meaning | { unknown: string } | undefined {
  if (/^mdoc(?::|$)/.test(key)) return mdocMeaning(value ? `${key}=${value.text}` : key);
  if (key === "showLineNumbers" && /^\d/.test(value?.text ?? "")) return numberedFrom(value?.text);
  return SPELLINGS.get(key)?.(value?.text);
}

export const isSpelling = ({ key = "", value }: Token): boolean =>
  SPELLINGS.get(key)?.(value?.text) !== undefined;
