// The interface behind which every language lives, built in or not. A language knows no Markdown and
// gives no verdicts: it runs code and reports what happened, as plain data with positions.
import type { ArticleSettings, Config } from "../config/schema.ts";
import type { VersionSetting } from "../config/versions.ts";
import type { Access, Sandbox } from "../process/sandbox.ts";
import type { Workspace } from "../process/workspace.ts";

export interface Language {
  /** The name in reports, such as `typescript`. */
  id: string;
  /** The name on pages, such as `TypeScript`. */
  label: string;
  /** Fence names, in lower case. */
  fences: readonly string[];
  /** If given, the fences are this language's only in the articles for which it says so. */
  isChosen?(settings: ArticleSettings): boolean;
  /** Shiki's grammar, where it is not `id`. */
  grammar?: string;
  /** The usual file extension, without its dot. */
  extension: string;
  /** Languages of one family share scopes, and the engine of the first. The default is `id`. */
  family?: string;
  /** The prefixes in `dependencies` whose packages its scopes are given: `["npm"]`. */
  ecosystems?: readonly string[];
  /** The settings that choose its toolchain's version. A scope runs once for each version that they list. */
  versionSettings?: readonly VersionSetting[];
  /** Examples are left unchecked unless they are marked `run`. */
  runsOnlyWhenAsked?: boolean;
  /** How comments open and, if they do not end with the line, close: `[["//"], ["/*", "*" + "/"]]`. */
  comments: readonly (readonly [open: string, close?: string])[];
  /** Without it, only `=>` comments are asked about, and values are compared as text. */
  values?: ValueSyntax;
  /**
   * Matches a fault, as `name: message`, that comes of a name which is not declared. Its groups capture the name;
   * if none does, it may be any. Without it, no example is excused by an earlier one's failure.
   */
  missingName?: RegExp;
  /** The same for a package that is not installed. */
  missingPackage?: RegExp;
  /** Its compiler finds a name that is not declared, so checking an example without running it means something. */
  resolvesNames?: boolean;
  /** Its declarations outlast an example that ends the process. */
  keepsDeclarations?: boolean;
  /** Its blocks may have rustdoc's words on their fences, and its hidden lines. */
  readsRustdoc?: boolean;
  /** Whether code is no program, as a Gemfile is not, and so is only checked. */
  onlyChecks?(code: string): boolean;
  /** Without it, `repl` is refused. */
  transcript?: TranscriptSyntax;
  /**
   * The code to put before and after an expression in prose, so that it prints its value as text. Only what comes
   * after the last U+001E counts, if it prints one. Without it, such expressions are refused.
   */
  inline?(expression: string): readonly [before: string, after: string];
  /** Changes whenever the language's own definition does, so that cached results are not reused. */
  revision?: string;
  /** Called once, when the language is first needed. Start no process here: all may come from the cache. */
  start(context: Context): Engine | Promise<Engine>;
  /**
   * Files that a reader can run as they are to see the last step's output. `steps` are the saved files and
   * the examples that ran since the scope (re)started. It must work without the toolchain; what only the
   * compiler knows can travel in `Outcome.notes`. The default joins the code, without examples that throw.
   */
  download?(
    steps: readonly Step[],
    settings: ArticleSettings,
    place: { root: string; folder: string },
  ): Download | Promise<Download>;
}

/** How a language's values are written. What follows from a comparison is not the language's concern. */
export interface ValueSyntax {
  /** Words that are literals: `true`, `nil`. Numbers and strings need no mention. */
  constants: readonly string[];
  /** The characters that open a string. The default is all three quotes. */
  quotes?: string;
  /** Matches any other literal, such as a keyword. */
  atom?: RegExp;
  /** Words that make a literal of the brackets after them: `List`. */
  tags?: RegExp;
  /** Keys that mean the same with and without quotes. The default is identifiers. */
  bareKey?: RegExp;
  commasAreSpace?: boolean;
  /** Whether order does not count after this bracket, given with the word before it. `keyed`: it holds pairs. */
  unordered?(opening: string, keyed: boolean): boolean;
  /** One spelling for all literals of the same amount. By default `0xFF` is `255`, and `1e2` is `100.0` but not `100`. */
  amount?(literal: string): string;
  /** A global pattern for what differs from run to run, in strings too. */
  addresses?: RegExp;
  /** Global replacements, made outside the strings of both texts, that remove what does not count. */
  rewrites?: readonly (readonly [RegExp, string])[];
  /** Global patterns for parts of a real value that an author may leave out. */
  optional?: readonly RegExp[];
  /** Whether a collection with the `real` word before its bracket may be `written` with another word, or with none. */
  isTagOf?(written: string, real: string, bracket: string): boolean;
  /** Matches what is shown for a statement that has no value to speak of. */
  nothing?: RegExp;
  /** Those of them that a function can also return: `undefined`. */
  absent?: readonly string[];
  /** Its REPL answers a print with that empty value, as in `=> nil`, so an arrow may state it. */
  echoesAbsent?: boolean;
  /** The quotes of a bare string that states what the statement above it prints: `"""`. */
  outputQuotes?: string;
  /** Matches a value that authors describe in other ways than it is shown, as they do a promise. */
  opaque?: RegExp;
  /** Arrows of its own. */
  arrows?: readonly string[];
  /** Reads the start of a REPL's answer, `res0: Int =`. With `above`, only if it can be about that code. */
  answer?(
    text: string,
    above?: string,
  ): { lead: string; fits(shown: readonly string[], type?: string): boolean } | undefined;
}

export interface TranscriptSyntax {
  /** Fence names that mean `repl` without the marker. */
  impliedBy?: readonly string[];
  /** The usual prompt, for messages: `>>> `. */
  sample: string;
  /** Matches the prompt, with the space after it, at the start of a line that begins an entry. */
  prompt: RegExp;
  /** A prompt that an answer could start with too. It counts only in a transcript that opens with it. */
  barePrompt?: RegExp;
  /** The same for a line that directly continues an entry. */
  continuation?: RegExp;
  /** `continuation` could also start an answer, so it counts only while the entry is `incomplete`. */
  continuesOnlyIfIncomplete?: boolean;
  /** Whether the entry so far goes on in the next line even without a continuation prompt. */
  incomplete?(code: string): boolean;
  /**
   * Matches a written answer that shows an error. Only then may the entry fail, and what it printed
   * followed by its fault's `shown` must still match that answer.
   */
  error: RegExp;
  /** The echo of a statement that has no value, such as `undefined`. An answer may leave it out. */
  emptyEcho?: string;
  /** Removes what does not count, such as stack frames, from both answers before they are compared. */
  normalize?(answer: string): string;
  /** A global pattern for durations and the like, for which `--update` writes a wildcard in a project. */
  timings?: RegExp;
  /** Whether in a project Runpress does the entry's work its own way, so that a pasted answer says nothing. */
  isStoodInFor?(code: string): boolean;
  /** Whether the entry asks not to be run, as a doctest can. */
  skips?(code: string): boolean;
  /** Asked when the rules above refuse an entry: whether the language's own customs make it right. */
  accepts?(attempt: Attempt): boolean;
}

/** An entry of a transcript that has been run. */
export interface Attempt {
  code: string;
  /** Its written answer. */
  written: string;
  outcome: Outcome;
  /** Compares as a pin is compared, wildcards included. */
  fits(written: string, actual: string): boolean;
}

export interface Context {
  /** The project's folder. */
  root: string;
  config: Config & { languages: Language[] };
  /** Starts confined processes. */
  sandbox: Sandbox;
  /** Tells the user of something slow, such as a download. */
  notify(message: string): void;
}

/** A toolchain, with whatever it keeps warm between scopes. It outlives many runs in `dev` and `--watch`. */
export interface Engine {
  /**
   * What would run this scope, or with no scope (`runpress doctor`) a scope with the site's settings. It is
   * asked for every scope, cached or not, so it must be quick and download nothing.
   * Throws `MissingToolchain`.
   */
  toolchain(scope?: Scope): Toolchain | Promise<Toolchain>;
  /**
   * The folders in which the scope's code can find a file by a bare name, as an import does. An answer says that
   * the toolchain needs nothing else of the project, which is then hidden from a scope that names nothing in it.
   */
  lookups?(scope: Scope): readonly string[] | undefined | Promise<readonly string[] | undefined>;
  /** Announces the scopes of this run, in the order they will be opened, for batching and warming up. */
  prepare?(scopes: readonly Scope[]): void;
  /** Several sessions are open at once. May throw `MissingToolchain`. */
  open(scope: Scope): Session | Promise<Session>;
  close?(): void | Promise<void>;
}

export interface Toolchain {
  /** For the page's "Tested on" line, with real versions: `["Groovy 5.1.3", "OpenJDK 17.0.15"]`. */
  versions: string[];
  /** Whatever else about this machine's toolchain could change a result. Only the cache sees it. */
  fingerprint?: string;
}

/** The examples of one family in one article that continue each other. */
export interface Scope {
  /** The article's folder, where imports are looked up after saved files. */
  folder: string;
  /** `examples:` of the article's front matter. The site's own choices are in `config.jvm`. */
  settings: ArticleSettings;
  /** What the site's config grants this article. Pass it to `sandbox.start`. */
  access: Access;
  /** In order. `snippets[n].id` is `n`. */
  snippets: readonly Snippet[];
  /** By ecosystem, with `node` for another version of Node. They are installed by the time the scope is opened. */
  packages?: Partial<Record<string, PackageSet>>;
}

/** Packages that were installed together. `Scope.access` has its folders and variables already. */
export interface PackageSet {
  /** Its contents never change. */
  folder: string;
  /** Those that an example can import, the declared ones among them. */
  packages: { name: string; version: string }[];
  /** More folders that it needs, such as its interpreter's. */
  readable: string[];
  /** Folders to put first on the `PATH`. */
  bin: string[];
  env: Record<string, string>;
  /** Folders by the names that they get in the folder above the working folder, where tools look for them. */
  links?: Record<string, string>;
  /** The folder in which imports are found, such as its `node_modules`. */
  library?: string;
  /** Arguments for the compiler. */
  flags?: string[];
  /** The interpreter that has to run the scope. */
  runtime?: { command: string; version: string; fingerprint?: string; usesProject?: boolean };
}

/** One scope in progress. It is given all of the scope's snippets in order, even after one has failed. */
export interface Session {
  /**
   * Once a snippet has ended the process, the next starts with no declarations, in the same working folder.
   * Output from between two snippets belongs to the later one.
   */
  perform(snippet: Snippet): Promise<Outcome>;
  /**
   * Ends the scope and all that it started. Returns the absolute paths of the files outside the working
   * folder that it is known to have used, those that it looked for and did not find included.
   */
  close(): Promise<readonly string[] | undefined>;
  /**
   * Read after `close`: there can have been no other file, not even for a child process or native code.
   * Without it, a cached result lasts only while nothing that the scope could read has changed.
   */
  readonly complete?: boolean;
  /** Where it runs. Without it, the scope cannot be given data files, and no example can show a file. */
  readonly workspace?: Workspace;
}

/** An example, one entry of a transcript, or a file to save. */
export interface Snippet {
  id: number;
  /**
   * - `save`: write `code` to `file` in the working folder. It may be in any language. If it is in the
   *   scope's own, a `check` or `run` of the same code and `file` follows.
   * - `check`: compile it with the scope's declarations in view. Run nothing and keep nothing.
   * - `run`: compile it, run it and keep its declarations.
   */
  action: "save" | "check" | "run";
  /** The language's id, or for a saved file in no known language its fence name. */
  language: string;
  /** The fence name in lower case: `tsx`. */
  fence: string;
  /** With `\n` line endings. */
  code: string;
  /** A relative path that stays inside the working folder. */
  file?: string;
  /** For `save`: the code is a diff. Runpress applies it to the working folder, and no session is given it. */
  isPatch?: boolean;
  /** A command that keeps running. The snippet ends once the port `ready` listens, or that text is printed. */
  background?: { ready?: string };
  /** For code included from a file, that file's folder, relative to the project. */
  includedFrom?: string;
  /** An entry of a transcript: report what the REPL would answer in `Outcome.echo`. */
  interactive?: boolean;
  /** An expression in prose, inside the language's `inline` code. */
  inline?: boolean;
  /** Report `Outcome.results`. */
  values?: boolean;
  /** What the author says will happen. It is for information: report what does happen. */
  expects?: "compile-error" | "throw" | "exit";
  args: readonly string[];
  /** Without it, standard input is at its end. */
  stdin?: string;
  /** Milliseconds of its own running time. */
  timeout: number;
  /** Each without `endsOn` must be answered in `Outcome.values` or `Outcome.notComments`, or the example fails. */
  probes: readonly Probe[];
  /** The scope has claims, so report `Outcome.printedValues`. */
  watchesPrints?: boolean;
  /** The edition of Rust that its fence names. */
  edition?: string;
  /** Report `Outcome.hovers`. */
  types?: boolean;
  /** Compiler options and files that the example's own comments ask for. */
  twoslash?: {
    options: Record<string, string>;
    files: { name: string; line: number }[];
    /** The codes of the errors that it declares. */
    errors: number[];
    /** Report this file in `Outcome.emitted`, or if it is empty the last file's JavaScript. */
    emits?: string;
  };
  /** If it compiles, report the compiler's warnings as faults named `warning`. */
  warns?: boolean;
  /** Its written answer is a syntax error, so allow nothing that the language's own prompt would refuse. */
  isRefused?: boolean;
}

/** A position in a snippet's code. Both count from 1; columns are UTF-16 units. */
export interface Position {
  line: number;
  column: number;
}

/**
 * Text that looks like the opening of a comment which states a result. If the language's parser finds that a
 * comment starts right there, `findSubjects` says which statement it is about. Probes are watched in the run
 * that the page shows, so watching must not change what the code does.
 */
export interface Probe extends Position {
  /** Unique in the scope. */
  id: number;
  /** For a comment that may be prose: it is left unanswered unless its subject ends on this line. */
  endsOn?: number;
  /** Likewise unless its subject is a whole statement, or one that neither declares nor assigns. */
  only?: "statement" | "expression";
  /** The statement is said to throw. Report `thrown`. With `catch` go on after it, and with `watch` throw it again. */
  throws?: "watch" | "catch";
  /** The example is to go on after that error, unless its own code may catch it. `findSubjects` decides. */
  goesOn?: boolean;
  /** There is no comment here. The probe is about the statement on this side of its position. */
  side?: "before" | "after";
  /**
   * How much of the value to report. With `nothing`, only what the statement prints matters. With `safe`, report
   * `withheld` for a value that cannot be shown without running the author's code, such as a lazy sequence.
   */
  shows?: "nothing" | "safe";
}

export interface Thrown {
  /** The error's type, then any that it inherits from. */
  names: string[];
  message: string;
}

/** One evaluation of a probed statement. It is reported by whichever snippet was running at the time. */
export interface Observation {
  probe: number;
  /** The value as the language shows it, then any other spellings that are just as true. */
  shown: string[];
  /** What the statement printed, if anything. */
  printed?: string;
  printedError?: string;
  /** What it printed was one value and no string, so it cannot be written in quotes. */
  notText?: boolean;
  /** The values other than strings that it printed. Each is spelt as it was printed, then in any other true way. */
  printedValues?: string[][];
  /** How much the snippet had printed on standard output when the statement began. */
  offset?: number;
  /** Showing the value would have run the author's code, so `shown` is empty. */
  withheld?: boolean;
  /** The value's static type, where authors write one: `List[Int]`. */
  type?: string;
  /** The result of a query, which is compared cell by cell. */
  rows?: Pick<Table, "columns" | "rows">;
  /** The value is a set, though it is shown like a list. */
  unordered?: boolean;
  /** It did not end, and `shown` is empty. */
  thrown?: Thrown;
  /** The error was thrown on, for the example's own code to catch. */
  rethrown?: boolean;
}

export type Location =
  | ({ snippet: number } & Partial<Position>)
  /** Absolute, or relative to the working folder for a saved file. */
  | ({ file: string } & Partial<Position>)
  /** A coordinate or key under `examples:` in the front matter. */
  | { setting: string };

/** A line of a compiler's diagnostic. Where `at` is in the article is written between `before` and `after`. */
export interface ReportLine {
  before: string;
  at?: Location;
  after?: string;
  /** It quotes code or marks it, and starts with a column for line numbers. */
  margin?: boolean;
}

export interface Fault {
  /**
   * `dependency`: a library, version or option that the article names cannot be had. `limit`: the code is
   * more than the language's tools can take. `unreported`: what happened is not known. `patch`: a diff does not
   * apply. None is ever expected.
   */
  phase: "compile" | "runtime" | "dependency" | "limit" | "unreported" | "patch";
  /** The error's type or code: `RangeError`, `TS2322`. */
  name?: string;
  message: string;
  /** The offending code; for a throw, the innermost frame in the author's code. */
  at?: Location;
  /** How many characters are at fault. */
  length?: number;
  hint?: string;
  /** The compiler's whole diagnostic, which the page shows for an expected error. */
  report?: ReportLine[];
  /** As the language's REPL would print it, without frames of Runpress's own. For transcripts. */
  shown?: string;
}

/** Rows that the page shows as a table. `start` and `end` delimit their aligned text in `stdout`. */
export interface Table {
  columns: string[];
  rows: (string | number | null)[][];
  start: number;
  end: number;
}

export interface Hover extends Position {
  length: number;
  text: string;
  docs?: string;
  /** Asked for by a `^?` comment, so always on show. */
  query?: boolean;
}

/** What a top-level statement gave, as the language's REPL words it. */
export interface StatementResult {
  /** The line on which it ends. */
  line: number;
  text: string;
}

/** A picture that the code would have shown in a window. */
export interface Figure {
  /** A PNG file in Base64. */
  data: string;
  /** Its pixels for each of the page's. */
  density?: number;
  title?: string;
}

/** What happened to a snippet. It is stored as JSON, so it holds nothing that varies from run to run. */
export interface Outcome {
  stdout?: string;
  stderr?: string;
  faults?: Fault[];
  /** It ended its process, with this code. */
  exitCode?: number;
  /** It was stopped at this limit. */
  stopped?: "timeout" | "output" | "memory" | "disk" | "processes";
  /** For a transcript entry, the REPL's answer after what was printed: `=> 3`. */
  echo?: string;
  values?: Observation[];
  /** As in an `Observation`, for the whole snippet. */
  printedValues?: string[][];
  /** Probes that lie inside a string or another comment. */
  notComments?: number[];
  /** Probes whose statement began and did not end, in the order in which they began. */
  unfinished?: number[];
  /**
   * If it failed, though it parses: the names that it would have declared, or pieces of code that hold them,
   * or `*` for any name. Without it, every name in its code counts.
   */
  declares?: string[];
  emitted?: { name: string; text: string };
  /** What looks wrong and fails nothing. */
  warnings?: Fault[];
  tables?: Table[];
  results?: StatementResult[];
  /** Comments that pin what a part of it printed, as in a Go `Example`. Each starts after its label. */
  pins?: (Position & { endLine: number; unordered: boolean; printed: string })[];
  figures?: Figure[];
  hovers?: Hover[];
  /** For the language's own `download`. */
  notes?: unknown;
}

export interface Step {
  snippet: Snippet;
  outcome: Outcome;
  /** It belongs to an example before the one that is downloaded, so what it prints should not be shown. */
  isEarlier?: boolean;
  /** The comments whose statements threw, as they said, while the example went on. */
  caught?: Position[];
}

export interface Download {
  /** The program first, then the files that it needs. */
  files: { name: string; text: string }[];
  /** The article's data files that the program may read. Runpress adds these itself. */
  data?: { name: string; bytes: Uint8Array }[];
  /** The name of the archive, where the files are a folder and no one program. */
  archive?: string;
  /** How to run it: `node example.mts`. */
  command?: string;
  /** Nothing but the steps went into it, so it may be kept while the article and its results stay the same. */
  isFixed?: boolean;
}
