// What verification found. Positions in `values`, `errors` and `hovers` are in the example's own code.
import type { Article, Example, Pin, Problem, Source } from "../article/article.ts";
import type {
  Download,
  Fault,
  Hover,
  Outcome,
  Position,
  StatementResult,
  Step,
  Table,
} from "../languages/language.ts";
import type { Origin, ShownFile } from "./evidence.ts";

export type Status = "passed" | "failed" | "blocked" | "skipped" | "unchecked";

export type { Origin };

/** How many of the results that an article states were found true, found false, and neither. */
export interface ClaimCounts {
  confirmed: number;
  refuted: number;
  unconfirmed: number;
}

/** A value comment and what belongs in it. The position is that of the comment's opening. */
export interface ValueComment extends Position {
  /** The column right after its arrow or label. */
  valueColumn: number;
  /** What the author wrote there. Empty if the page is to fill it in. */
  written: string;
  /** How many of the following comment lines the written value takes up. */
  extraLines: number;
  actual: string;
  matches: boolean;
  /** How the comment closes, unless it ends with its line. */
  close?: string;
  /** `actual` is printed text, and not a value. */
  isPrinted?: boolean;
  /** What a REPL's answer has before the value: `res0: Int =`. */
  lead?: string;
  /** Each further line starts as its first does, label and all. */
  repeatsLead?: boolean;
}

/** The real result that takes the place of an announced fence. */
export interface Pasted {
  /** None, if it is the value of the last statement. */
  streams: Pin["stream"][];
  text: string;
  /** The lines for `--update` to rewrite, if they were refuted. */
  stale?: Source;
}

/** An error that the example was meant to produce. */
export interface ExpectedError extends Partial<Position> {
  phase: "compile" | "runtime";
  name?: string;
  message: string;
  length?: number;
}

/** A transcript entry's real answer. */
export interface Answer {
  text: string;
  /** The entry failed, as its written answer said it would. */
  isError: boolean;
  matches: boolean;
  /** The written answer is true and says more, as with a remark, so the page keeps it. */
  keepsWritten?: boolean;
  /** What is written is only a comment, and no claim. */
  isRemark?: boolean;
  /** What is written is close to the real answer, so this difference is only a warning. */
  nearly?: Problem;
  /** What `--update` writes, where that is not just `text`. */
  mended?: string;
}

export interface ExampleResult {
  example: Example;
  status: Status;
  source: Origin;
  /** With colour codes, and with the paths of the build machine replaced. */
  stdout: string;
  stderr: string;
  /** Parts of `stdout` that are rows. */
  tables: Table[];
  exitCode?: number;
  errors: ExpectedError[];
  values: ValueComment[];
  hovers: Hover[];
  /** What `values` asked for. */
  results: StatementResult[];
  shown: ShownFile[];
  /** For a value in prose, its text. */
  text?: string;
  /** One for each entry of `example.entries` that ran. */
  answers: Answer[];
  /** The toolchain that really produced this result: `["TypeScript 7.1.2", "Node 24.21.0"]`. */
  versions: string[];
  /** If it passed on several versions of its toolchain: the result on each, oldest first. */
  variants?: (Omit<ExampleResult, "example" | "source"> & { version: string })[];
  /** The versions that its `versions` marker left it to run on: `Python 3.12.1`. */
  onlyOn?: string;
  /** For an example that ran and passed: the files that repeat it on a reader's machine. */
  download?: () => Promise<Download>;
  /** What those files are made from. */
  steps?: () => Step[];
  problems: Problem[];
  warnings: Problem[];
  claims: ClaimCounts;
  pasted?: Pasted;
  /** What `--update` writes into a refuted pin of each stream. */
  mended?: Partial<Record<Pin["stream"], string>>;
  /** For a diff: its file as it is afterwards. */
  wholeFile?: string;
  /** What the compiler made of it, which the page shows in its place. */
  emitted?: Outcome["emitted"];
  /** Why it did not compile or run. The faults are not its own if its prelude or a saved file failed. */
  failure?: { faults: Fault[]; isOwn: boolean };
  /** A claim is refuted whose verdict or message would differ if its result varied. */
  wantsRepeats?: boolean;
  /** The probes whose values a claim needs, and which only a further run can show. */
  withheld?: number[];
}

export interface ArticleResult {
  article: Article;
  /** One for each of `article.examples`. */
  examples: ExampleResult[];
  /** One for each of `article.inlines`. */
  inlines: ExampleResult[];
  /** All of them, the examples' too, in order of position. */
  problems: Problem[];
  /** The same for warnings. */
  warnings: Problem[];
  /** Absolute paths of every file, the article aside, whose change could change this result. */
  inputs: string[];
}

export function claimsIn(examples: readonly ExampleResult[]): ClaimCounts {
  const sum = (state: keyof ClaimCounts): number =>
    examples.reduce((total, { claims }) => total + claims[state], 0);
  return { confirmed: sum("confirmed"), refuted: sum("refuted"), unconfirmed: sum("unconfirmed") };
}

/** The result under `--strict`, where each warning is a problem. */
export function strictly(result: ArticleResult): ArticleResult {
  return {
    ...result,
    examples: result.examples.map((each) => (each.warnings.length ? { ...each, status: "failed" } : each)),
    problems: [...result.problems, ...result.warnings].sort((a, b) => a.line - b.line),
    warnings: [],
  };
}
