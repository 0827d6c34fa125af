// Decides what stands in the place of each code block of an article.
import type { ArticleResult, ExampleResult } from "../../verify/result.ts";
import {
  appendixHtml,
  type BlockContext,
  exampleHtml,
  grammarOf,
  pastedHtml,
  pinHtml,
  plainHtml,
} from "../block/block.ts";
import { asEmitted } from "../block/emitted.ts";
import { labelOf, notVerified } from "../block/label.ts";
import { listingOf, textOf } from "../block/listing.ts";
import { inlineTexts, isSpan } from "./inlines.ts";
import { type CodeNode, fenceName, type Match, matchFences } from "./match.ts";

/** Code for the site's own highlighter, then HTML. With neither, the block disappears. */
export interface Replacement {
  code?: CodeNode;
  html?: string;
  /** For a code span. Without it, the span stays. */
  text?: string | undefined;
}

export interface FenceOptions extends Omit<BlockContext, "lines"> {
  /** The site has a theme of its own, whose highlighter shows the code. */
  keepsTheme: boolean;
  isRunnable(name: string): boolean;
  editLinksOf?(result: ArticleResult): Promise<BlockContext["editLinks"]> | undefined;
}

/** Blocks that are there to be drawn, by a plugin of the site's or later on. */
const NOT_CODE = new Set(["math", "mermaid"]);

function unverified(node: CodeNode, file: string): Error {
  const start = node.value.trim().split("\n", 1)[0];
  return new Error(
    `${file}: a \`${node.lang}\` block that starts with \`${start}\` has no result, so it cannot be published. ` +
      "Runpress verifies the fenced blocks of the file itself. If a plugin makes this one, " +
      'write it in the article, include it with file="…", or list the file under `exclude`.',
  );
}

async function inTheme(node: CodeNode, result: ExampleResult, context: BlockContext): Promise<Replacement> {
  const { example } = result;
  // No highlighter but ours can draw hovers, or copy other lines than it shows.
  const needsOurs =
    example.markers.hide || example.markers.outputOnly || result.hovers.length || result.results.length;
  if (example.markers.hidden || needsOurs) return { html: await exampleHtml(result, context) };
  const lines = await listingOf(result, async (code) =>
    code.split("\n").map((text) => [{ text, style: "" }]),
  );
  const isPlain = result.status === "unchecked" && !result.problems.length;
  const { save } = example.markers;
  const title = save && !example.display.title ? `title=${JSON.stringify(save)} ` : "";
  const code = {
    lang:
      example.name === "pycon" || result.emitted || node.lang?.startsWith("{")
        ? grammarOf(example)
        : node.lang,
    meta: title + (node.meta ?? "") || null,
    value: lines.map(textOf).join("\n"),
  };
  return { code, html: isPlain ? "" : appendixHtml(labelOf(result, context.labels), result, context) };
}

async function replacementOf(
  node: CodeNode,
  match: Match | undefined,
  context: BlockContext & FenceOptions,
): Promise<Replacement> {
  if (match?.pin) return { html: pinHtml(match.pin, match.result, context) };
  if (match?.isPasted) {
    const html = pastedHtml(match.result, context);
    return html ? { html } : replacementOf(node, undefined, context);
  }
  if (match && context.keepsTheme) return inTheme(node, asEmitted(match.result), context);
  if (context.keepsTheme || NOT_CODE.has(fenceName(node))) return { code: node };
  return {
    html: await (match ? exampleHtml(asEmitted(match.result), context) : plainHtml(node, context.labels)),
  };
}

/** Throws if a block in a runnable language has no result. */
export async function replaceFences(
  nodes: readonly CodeNode[],
  result: ArticleResult,
  options: FenceOptions,
): Promise<Replacement[]> {
  const editLinks = await options.editLinksOf?.(result);
  const context = { ...options, editLinks, lines: result.article.text.split(/\r\n?|\n/) };
  const blocks = nodes.filter((node) => !isSpan(node));
  const texts = inlineTexts(nodes, result, options.isRunnable);
  const matches = matchFences(blocks, result);
  const stray = blocks.find((node, index) => !matches[index] && options.isRunnable(fenceName(node)));
  // An article with problems is never published, and in `dev` they say more than this would.
  if (stray && !result.problems.length) throw unverified(stray, result.article.file);
  let next = 0;
  return Promise.all(
    nodes.map((node) =>
      isSpan(node) ? { text: texts.get(node) } : replacementOf(node, matches[next++], context),
    ),
  );
}

/** Throws if the site's own plugins have added a runnable block to those that `kept` were left with. */
export function refuseAdded(
  nodes: readonly CodeNode[],
  kept: readonly CodeNode[],
  file: string,
  options: FenceOptions,
): void {
  const runnable = (all: readonly CodeNode[]): CodeNode[] =>
    all.filter((node) => options.isRunnable(fenceName(node)));
  const [now, before] = [runnable(nodes), runnable(kept)];
  if (now.length <= before.length) return;
  const texts = new Set(before.map(({ value }) => value));
  throw unverified(now.find(({ value }) => !texts.has(value)) ?? (now[0] as CodeNode), file);
}

/** For a file that the config excludes from verification: its examples say so. */
export function disownFences(nodes: readonly CodeNode[], options: FenceOptions): Replacement[] {
  return nodes.map((code) => ({
    code,
    html: options.isRunnable(fenceName(code)) ? appendixHtml(notVerified(options.labels)) : "",
  }));
}
