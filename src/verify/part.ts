import type { Example, Source } from "../article/article.ts";
import type { Snippet } from "../languages/language.ts";
import type { Comment } from "./claims/comments.ts";

/** A snippet and what it came from. */
export interface Part {
  snippet: Snippet;
  example: Example;
  source: Source;
  /** What looks like a comment, if it runs. */
  comments: Comment[];
  /** The id of the probe for the value of its last statement. */
  endProbe: number;
  /** For an entry of a transcript, its index. */
  entry?: number;
  /** It is a prelude, and `example` a stand-in. */
  isPrelude?: boolean;
}
