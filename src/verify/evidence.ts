// What is known of a scope, be it from a run, the cache or a record.
import type { Observation, Outcome } from "../languages/language.ts";

/** Where the outcome came from. */
export type Origin = "run" | "cache" | "record";

/** What only serves a snippet's claims. No page shows it. */
export interface Watched {
  /** The snippet's probes, but for those of its `=>` comments. */
  asked?: number[];
  values?: Observation[];
  notComments?: number[];
  unfinished?: number[];
  printedValues?: string[][];
  /**
   * What differed when the scope was run again. `patterns` has a probe's result by its id, or the snippet's
   * `output`, with a wildcard for each part that varies.
   */
  repeated?: { probes?: number[]; output?: boolean; patterns?: Record<string, string> };
}

export const SHOWN_TYPES = ["png", "jpg", "gif", "webp", "svg", "csv"] as const;

/** A file that an example shows. */
export interface ShownFile {
  /** What it holds, whatever its name says. */
  type: (typeof SHOWN_TYPES)[number];
  digest: string;
  /** In Base64. A record keeps the bytes in a file beside it. */
  data: string;
  /** On the page. */
  width?: number;
  height?: number;
  /** That of a figure. */
  title?: string;
}

/** An outcome as it is cached and recorded. */
export interface KeptOutcome extends Omit<Outcome, "figures"> {
  shown?: ShownFile[];
  /** Why there is nothing to show. */
  unshown?: "missing" | "irregular" | "too large" | "unreadable" | "unsupported";
  watched?: Watched;
  /** In a project: the text files that the snippet made or changed, and those that it removed. */
  changed?: Record<string, string>;
  removed?: string[];
  /** For a snippet with claims about its output that printed on both streams: all of it, in the order of a terminal. */
  interleaved?: string;
}

export interface Evidence {
  /** One for each snippet, unless the toolchain gave up. */
  outcomes: KeptOutcome[];
  versions: string[];
  source: Origin;
}
