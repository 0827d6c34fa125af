// What the build tells the page, and what the page and a worker say to each other.
import type { Snippet, Table } from "../../languages/language.ts";
import type { PlaygroundLabels } from "../../render/script-labels.ts";

/** `typescript` is `javascript` with a way to strip types. */
export type Runtime = "javascript" | "typescript" | "sql" | "python";

/** A file to save or code to run. */
export interface Step
  extends Pick<Snippet, "action" | "code" | "file" | "args" | "stdin" | "interactive" | "values"> {
  /** Its name in stack traces. In JavaScript, the extension says whether it has types. */
  name?: string;
  isModule?: boolean;
  /** The index of the editable example that it belongs to. */
  example?: number;
  /** It failed when it was verified, as it was meant to. */
  fails?: boolean;
}

export interface Editable {
  runtime: Runtime;
  /** The language's id. */
  language: string;
  /** The language's name. */
  label: string;
  /** Names its code in the reader's storage, whatever else changes in the article. */
  key: string;
  /** Its number among all the article's examples, with which `data-block` ends. */
  block: number;
  /** The numbers of the examples that run after it and show a result. */
  later: number[];
  /** The numbers of the examples below which the text has a value that comes after it. */
  prose: number[];
  /** The example itself. A transcript's code has its prompts, and no answers. */
  own: Step;
  /** Indexes into `Programs.steps`. */
  earlier: number[];
  /** Those of `earlier` that run only if the reader's code has one of `names` in it. */
  spare?: { steps: number[]; names: string[] };
  /** Lines of `own.code`, from 1, that run and are not shown. */
  hiddenLines: number[];
  /** For a transcript, the sources of the patterns for its prompts, and the prompt that Enter gives. */
  prompts?: { first: string; further?: string; usual: string };
  /** The number of the first line, if the block shows numbers. */
  firstLine?: number;
  timeout: number;
}

/** The editable examples of one article. */
export interface Programs {
  labels: PlaygroundLabels;
  /** By name, relative to this file: the worker's script, then what else it needs. */
  runtimes: Partial<Record<Runtime, string[]>>;
  /** The bytes in those files. */
  sizes: Partial<Record<Runtime, number>>;
  steps: Step[];
  examples: Editable[];
}

export interface Job {
  steps: Step[];
  /** The index of the first step that is the reader's. Those before it show nothing but an unexpected failure. */
  firstOwn: number;
}

/** A line, from 1, of one of the job's steps. */
export interface Place {
  step: number;
  line: number;
}

export interface Failure {
  text: string;
  /** The stack, innermost first. */
  places: Place[];
}

export type Report =
  | { type: "ready"; version?: string }
  | { type: "unavailable"; text: string }
  | { type: "step"; step: number }
  | { type: "stdout" | "stderr"; text: string }
  | ({ type: "table" } & Pick<Table, "columns" | "rows">)
  | ({ type: "value"; text: string } & Place)
  | ({ type: "failure" } & Failure)
  | { type: "flood" }
  | { type: "done" };

/** What one run may report before it is stopped. */
export const OUTPUT_LIMIT = { characters: 100_000, reports: 5000 };
