// An article as plain data. Lines and columns count from 1, in the file that the author edits.
import type { ArticleSettings } from "../config/schema.ts";
import type { VersionSetting } from "../config/versions.ts";
import type { Language, Position, Snippet } from "../languages/language.ts";

export interface Place extends Position {
  /** Relative to the project, with forward slashes. */
  file: string;
}

export type ProblemKind =
  "compile" | "runtime" | "mismatch" | "marker" | "include" | "timeout" | "limit" | "toolchain" | "article";

export interface Problem extends Place {
  kind: ProblemKind;
  message: string;
  hint?: string;
  /** How many characters to underline. */
  length?: number;
  /** The two sides of a mismatch. */
  diff?: { expected: string; actual: string };
  /** `--update` can mend it. */
  updatable?: boolean;
  /** The machine lacks something and the article may be fine. Exit code 2. */
  missing?: boolean;
}

/** Text lifted out of a file, which remembers where each of its lines was. */
export interface Source {
  /** With `\n` line endings, and none at the end. */
  text: string;
  file: string;
  /** Where each line of `text` starts in `file`. There is always at least one. */
  starts: Position[];
}

/** What an example's markers ask of verification. */
export interface Markers {
  run?: boolean;
  noRun?: boolean;
  /** The reason, which may be empty. */
  skip?: string;
  /** Empty if any error will do, as for `throws`. */
  fails?: string;
  throws?: string;
  exit?: number;
  isolated?: boolean;
  scope?: string;
  hidden?: boolean;
  quiet?: boolean;
  file?: string;
  save?: string;
  /** The file that it is a diff of. */
  patch?: string;
  background?: boolean;
  /** A port, or a text. */
  ready?: string;
  args?: string[];
  stdin?: string;
  /** Milliseconds. */
  timeout?: number;
  repl?: boolean;
  types?: boolean;
  twoslash?: boolean;
  values?: boolean;
  /** The range of toolchain versions that it is for: `>=3.10`. */
  versions?: string;
  /** A file in the working folder. */
  show?: string;
  alt?: string;
  /** Lines, from 1, with both ends included. */
  hide?: [from: number, to: number][];
  /** These come of mdoc's spellings: it is one of its examples, it starts a new scope, the compiler must warn. */
  mdoc?: boolean;
  reset?: boolean;
  warns?: boolean;
  /** Of Rust, as rustdoc spells it: `edition2018`. */
  edition?: string;
  /** These come of a cell's options: it may throw but need not, and the page shows its output without its code. */
  mayThrow?: boolean;
  outputOnly?: boolean;
}

/** Lines (from 1, as displayed, both ends included), a piece of text or a pattern to set off. */
export type Highlight = { type: "mark" | "ins" | "del" } & (
  | { lines: [from: number, to: number][]; label?: string }
  | { text: string }
  | { pattern: string; flags: string }
);

/** What an example's markers ask of the page. */
export interface Display {
  title?: string;
  showLineNumbers?: boolean;
  startLineNumber?: number;
  wrap?: boolean;
  highlights: Highlight[];
}

/** An `output` fence. */
export interface Pin {
  fence: Fence;
  stream: "stdout" | "stderr";
  unordered: boolean;
  body: Source;
}

/** One prompt of a transcript and its written answer. */
export interface TranscriptEntry {
  /** The lines as written, split into the prompt and the code after it. */
  lines: { prompt: string; code: string }[];
  code: Source;
  /** Absent where the author wrote none. */
  answer?: Source;
}

/** What the comments of a `twoslash` example declare. */
export interface Twoslash extends NonNullable<Snippet["twoslash"]> {
  /** `@noErrors`: all errors, or those with these codes, are passed over. */
  ignored: true | number[];
}

export interface Fence extends Position {
  /** The opening run of backticks or tildes. */
  delimiter: string;
  /** The line of the closing one. */
  endLine: number;
  /** Its place among all of the article's fenced blocks, pins included, from 0. */
  index: number;
}

export interface Example {
  fence: Fence;
  /** The fence name in lower case; empty if there is none. */
  name: string;
  /** Absent for a block that is only highlighted. */
  language?: Language;
  /** What is to be done with it. `broken`: it has a problem that keeps it from being tried. */
  mode: "run" | "check" | "skip" | "unchecked" | "broken";
  /** With `twoslash` and fence names such as `pycon` expanded into the markers that they imply. */
  markers: Markers;
  display: Display;
  /** The block's body, or the included text. */
  code: Source;
  /** The block's body, where `code` leaves out the options at its top or the marks of hidden lines. */
  body?: string;
  /**
   * For a diff. `code` is then the file as it is afterwards, unless the diff `isDeferred` until the project's shell
   * has got that far. `fence` is the name of the file's language.
   */
  patch?: { diff: Source; fence: string; isDeferred: boolean };
  /** For a file that is checked in the project's shell, which is then its `language`. */
  check?: { command?: string };
  /** Code that runs unseen at the start of its scope. */
  preludes?: Source[];
  /** Lines of `code`, from 1, that the page leaves out: those of `hide`, and Twoslash's directives, cuts and `^?` comments. */
  hiddenLines: number[];
  pins: Pin[];
  /** The plain fence after it, if the text between says only that this is its output. It is no example. */
  announced?: { fence: Fence; name: string; body: Source };
  /** The text of the plain fence after it, if that is not announced. */
  nextBlock?: Source;
  /** The entries of a transcript. */
  entries?: TranscriptEntry[];
  twoslash?: Twoslash;
  /** The `<Tabs sameOutput>` and the tab in it, by their lines, that hold this example. */
  sameOutput?: { group: number; tab: number };
  /** For a value in prose: its code span's text, and where its expression is. It has no real fence. */
  inline?: { span: string; at: Position; length: number };
  /** Problems found while reading it. */
  problems: Problem[];
}

export interface Heading extends Position {
  depth: number;
  text: string;
  /** As GitHub and Astro make it. */
  slug: string;
}

export interface Link extends Position {
  url: string;
  kind: "link" | "image";
}

export interface FrontMatter {
  data: Record<string, unknown>;
  /** Where each key or list item is written, by its path joined with dots: `tags.0`. */
  positions: Record<string, Position>;
  /** The line of the closing `---`, or 0 if there is no front matter. */
  endLine: number;
}

export interface Encoding {
  name: "utf-8" | "utf-16le" | "utf-16be";
  mark: boolean;
}

/** A file for the working folder of each scope. */
export interface DataFile {
  /** Its path there. */
  name: string;
  bytes: Uint8Array;
  digest: string;
}

export interface Article {
  /** Relative to the project, with forward slashes. */
  file: string;
  /** Absolute. */
  path: string;
  format: "md" | "mdx";
  /** The whole file, decoded, with its own line endings. Empty if it could not be read. */
  text: string;
  encoding: Encoding;
  frontMatter: FrontMatter;
  settings: ArticleSettings;
  /** The entries of its own `dependencies`, then those of the config's `defaults`. */
  dependencies: { text: string; at: Place }[];
  /** The toolchain versions that its scopes run on, oldest first. */
  versions: Partial<Record<VersionSetting, string[]>>;
  /** In order of position. Pins are not among them. */
  examples: Example[];
  /** The values in its prose, in order. */
  inlines: Example[];
  dataFiles: DataFile[];
  headings: Heading[];
  /** Links, images and link definitions, and `href` and `src` of JSX elements. */
  links: Link[];
  /** The syntax error of MDX that parses only where `$x$` is a formula. */
  unlessMath?: Problem;
  /** The number of words of prose. */
  words: number;
  /** Absolute paths of the files that it includes, or tries to. */
  includes: string[];
  /** Problems that belong to no one example. */
  problems: Problem[];
  /** What reading it found that fails nothing, unless the run is strict. */
  warnings: Problem[];
}
