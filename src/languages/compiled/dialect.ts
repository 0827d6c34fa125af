// What a compiled language supplies: a table of syntax, templates, and a toolchain.
import type { Site, Span } from "../common/subjects.ts";
import type { Edit } from "../common/text.ts";
import type { Context, Scope, Snippet } from "../language.ts";
import type { Node } from "./tree.ts";

/** What a top-level piece of code is. */
export interface Role {
  /**
   * - `header`: comes first in its file and is not inherited, like `package main` or `#![allow(unused)]`.
   * - `variable`: a statement that moves out of the function if a declaration uses it.
   */
  kind: "header" | "import" | "declaration" | "variable" | "statement";
  /** What it declares. */
  names?: string[];
  /** A later declaration with one of these keys replaces it. The default is its names, or else its text. */
  keys?: string[];
  /** It adds to the first of these types that the article declares, as a method does. */
  owners?: string[];
  /** It declares something that can have methods. */
  isType?: boolean;
  /** It replaces its name in any text, and code can ask whether it is defined. */
  isMacro?: boolean;
  /** It is in force without being named, like `using namespace std`. */
  isAmbient?: boolean;
  /** Code calls it without naming it, as it does an operator, so it cannot be renamed. */
  isImplicit?: boolean;
  /** Adding it changes what code that compiles without it does, as `impl Drop` or Go's `String` method does. */
  isHook?: boolean;
  /** Showing a value may call it. */
  formats?: boolean;
  /** It holds a value that statements can change, as a `static` does. */
  hasState?: boolean;
  /** A variable or an import that a later program may use without having it. */
  isGlobal?: boolean;
  /** The toolchain starts it. Later examples do not inherit it. */
  entry?: "main" | "test";
  /** It is one item of a list, such as a method of an `impl`, and this is how to write it alone. */
  item?: Span & { before: string; after: string };
}

/** Something that can be watched, with what a template needs to know of it. */
export interface Watchable extends Site {
  /** The expression whose value is reported. */
  value?: Span;
  /** The value is also the result of the code around it. */
  isUsed?: boolean;
  /** Expressions that give the value once the statement has run: the variables that it declared. */
  results?: string[];
  /** It declares variables, so it cannot be put in braces. */
  declares?: boolean;
  /** It prints one value that is no string. */
  printsValue?: boolean;
}

export interface Syntax {
  grammar: string;
  /** Code to put around a block, so that the grammar takes both statements and declarations. */
  wrapper: readonly [before: string, after: string];
  /** Matches the types of nodes that belong to the node after them. */
  prefix?: RegExp;
  /** Statements end at the end of a line. */
  endsAtLine?: boolean;
  /** `lead` is the text of the node's prefixes, and `above` all of the scope's code up to the block's end. */
  roles(node: Node, lead: string, above: string): Role[];
  /** The names that this node binds, and the code in which they hold. */
  binds(node: Node): (Span & { names: Node[] }) | undefined;
  /** Finds the names inside a token that is no name itself, such as a format string. */
  namesInside?(token: Node): Iterable<RegExpExecArray> | undefined;
  /** Matches the types of nodes whose errors the example may catch itself. */
  guards: RegExp;
  /** Matches the types of declarations that hold only for the code after them. */
  ordered?: RegExp;
  /** Matches the types of nodes through which a new method can change what existing code does. */
  inspects?: RegExp;
  /** `isTop` says that the node is one of a fragment's own statements. */
  watchable(node: Node, isTop: boolean): Watchable | undefined;
  /** Matches the names through which statements can see or change anything outside their process's memory. */
  effects?: RegExp;
}

/** What the layer has learnt of one example from the compiler, as words such as `void 42`. */
export type Choices = ReadonlySet<string>;

export interface Frame {
  /** The code before the function's statements, and after them. */
  open: string;
  close: string;
}

/** Some code, and the names that it takes from around it. */
export interface Used {
  code: string;
  names: ReadonlySet<string>;
}

export interface Adapting {
  node: Node;
  code: string;
  /** It goes into the fragment's function. */
  isStatement: boolean;
  /** The example runs, so its comments may be claims. */
  isRun: boolean;
  /** Nothing but comments follows it in its block. */
  isLast: boolean;
  choices: Choices;
  /** For a download, which is to have no more changes than it needs: the statements of later examples. */
  later?: string;
}

export interface Templates {
  /** What a file starts with unless it has a header of its own. */
  header?: string;
  /** Imports for the standard names that the code uses. `declared` names need none. */
  supply?(used: Used, declared: ReadonlySet<string>, choices: Choices): string[];
  /** Whether this missing name could be a standard one. With the choice `all imports`, `supply` then gives them all. */
  mayLack?(message: string, code: string): boolean;
  /** Whether nothing uses an import, where that would be an error. */
  isUnused?(text: string, names: readonly string[], used: Used, choices: Choices): boolean;
  /** Makes the runtime's functions available. Unless `isFull`, only `main` and `pause` are needed. */
  runtime(isFull: boolean, used: Used): string;
  /** The function that holds the statements of one run of fragments. */
  unit(name: string): Frame;
  /** Calls the function that Runpress asks for, again and again. */
  main(names: readonly string[]): string;
  /** The one function of a download. */
  plainMain(statements: readonly Node[]): Frame;
  /** Reports that an example is over, and waits for the next. */
  pause: string;
  /** A variable can be declared again without a new block. */
  shadows?: boolean;
  /** Lets the process go on if the statements inside throw. */
  guard: Frame;
  /** The same for a download. The choice `crashes` says that what happens there is not an exception. */
  plainGuard(choices: Choices): Frame;
  /** Whether a guard changes nothing for statements that do not throw. */
  isGuardFree?(statements: readonly Node[]): boolean;
  /** Statements that report the start of a watched statement, and its end. */
  begin(probe: number): string;
  end(...probes: number[]): string;
  /** A statement that keeps these values for `end` to report. */
  keep(values: readonly string[]): string;
  /** Does the same around an expression. A `used` value is handed on, with these statements before and after. */
  keepAround(used?: { before: string; after: string; isShown: boolean }): Frame;
  /** Changes that let a piece of a fragment compile, though it is unused or lacks its last semicolon. */
  adapt(piece: Adapting): Edit[];
  /** Calls each function whose output is pinned in a comment, between `begin` and `end`. */
  pinned?(calls: readonly string[]): string;
  indent: string;
}

/** A position in a file that the compiler was given. Columns count bytes. */
export interface Place {
  file: string;
  line: number;
  column?: number;
  length?: number;
}

export interface Diagnostic {
  name?: string;
  message: string;
  /** The main one first. */
  places: Place[];
  /** As the compiler prints it. */
  text: string;
  /** The error comes of how the code was wrapped, and this choice mends it. `void` is for a watched statement. */
  mend?: string;
  /** Later statements may resolve it, as they can a type that is not known yet. */
  isProvisional?: boolean;
}

/** A report of a panic, an uncaught exception or a sanitizer, and where it is in the text that holds it. */
export interface Crash extends Span {
  /** Its type, then other names for it. */
  names: string[];
  message: string;
  /** The innermost frame first. */
  places: Place[];
  /** It is also an ordinary exit. */
  isExit?: boolean;
}

export interface Job {
  /** The file to compile, in the working folder. */
  file: string;
  /** The other files there that the article saved. */
  saved: ReadonlyMap<string, string>;
  /** With `check`, no program is made. `saved` checks a file that the article saved. */
  goal: "check" | "build" | "saved";
  hasTests: boolean;
  /** The code uses the runtime. */
  reports: boolean;
  /** Where the program goes. */
  output: string;
  /** Where the compiler runs. */
  folder: string;
  scope: Scope;
  snippet: Snippet;
}

export interface Command {
  args: string[];
  env?: Record<string, string>;
  writable?: string[];
}

/** An installed compiler. */
export interface Compiler {
  command: string;
  /** `Rust 1.95.0` */
  version: string;
  fingerprint: string;
  readable: string[];
  /** The project holds it, or its settings may name files there. */
  usesProject: boolean;
  /** A folder of the user's cache, for what `warmUp` makes. */
  cache: string;
  /** The command that builds the runtime into `target`, which then becomes `cache`. It runs in `folder`. */
  warmUp(target: string, folder: string): Command;
  /** May write files of its own to the job's folder. */
  compile(job: Job): Command;
  /** The config's settings, as choices that a download can read. */
  notes?: string[];
  /** The environment of a compiled program. */
  env: Record<string, string>;
  /** The arguments that make a program of tests run them. */
  testArgs?: string[];
}

/** The half of a language that needs no compiler. A download is made from it alone. */
export interface Grammar {
  extension: string;
  syntax: Syntax;
  templates: Templates;
  /** How a reader compiles and runs a download. */
  command(
    job: Pick<Job, "file" | "saved" | "snippet" | "hasTests"> & {
      settings: Scope["settings"];
      notes: Choices;
    },
  ): string;
}

export interface Dialect extends Grammar {
  label: string;
  missingName: RegExp;
  /** Watching a value can make code compile that otherwise would not, so a program is also checked as written. */
  watchingHides?: boolean;
  /** Throws `MissingToolchain`. */
  find(context: Context): Promise<Compiler>;
  /** The errors in what a compiler printed. */
  diagnostics(printed: string): Diagnostic[];
  /** The last report of a crash in what a program printed. */
  crash(printed: string, exitCode?: number): Crash | undefined;
  /** Removes what differs from run to run in the output of tests, and finds the test that failed. */
  tests?(
    stdout: string,
    stderr: string,
  ): { stdout: string; stderr?: string; failure?: Omit<Crash, keyof Span> };
  /** The comment in a test function that pins its output, from the end of its label to its last line. */
  pin?(node: Node, comments: readonly Span[], code: string): (Span & { unordered: boolean }) | undefined;
}
