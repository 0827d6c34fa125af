// What the engine and the Node driver say to each other, beyond the messages that all drivers share.

export interface Import {
  specifier: string;
  attributes: Record<string, string>;
  /** Without `imported` it is the whole namespace. An `optional` name may turn out to be only a type. */
  names: { local: string; imported?: string; optional?: boolean }[];
  /** Where the statement is in the example. */
  at: { line: number; column: number };
}

export interface Script {
  /** JavaScript with no module syntax left in it. */
  body: string;
  strict: boolean;
  imports: Import[];
  declares: string[];
  uses: string[];
}

/** Where imports are looked for once the working folder has failed. */
export interface Lookup {
  root: string;
  folders: string[];
  /** The `node_modules` of the article's own packages, which come before all of the project's. */
  packages?: string;
  /** Packages without an `exports` map that an example may import by their own name, with their folders. */
  ownPackages: Record<string, string>;
  /** The compiler option `paths`, relative to `root`. */
  aliases: Record<string, string[]>;
}

/** What it takes to make a function of an example. */
export interface Wrapped extends Script {
  /** Strict, with top-level `await`. */
  isModule: boolean;
  /** Names that some example of the scope assigns to. */
  reassigned: string[];
  interactive: boolean;
  /** Report the values that it prints. */
  watchesPrints?: boolean;
}

export interface Request extends Wrapped {
  /** The name in stack traces. No such file exists. */
  filename: string;
  lookup: Lookup;
  args: readonly string[];
  stdinFile?: string;
  /** The scope's last example that runs. */
  last: boolean;
  /** Goes up when a module is saved over, so that it is loaded again. */
  generation: number;
}

export interface Failure {
  /** The engine refused the code before any of it ran. */
  syntax?: boolean;
  name?: string;
  message: string;
  stack?: string;
  /** For a thrown value that is not an error, how the REPL shows it. */
  shown?: string;
  at?: { line: number; column: number };
}
