// A code block and its result as one figure.
import type { Example, Pin } from "../../article/article.ts";
import type { ShownFile } from "../../verify/evidence.ts";
import type { ExampleResult } from "../../verify/result.ts";
import { codeHtml } from "./code.ts";
import { copyOf, copyOfText } from "./copy.ts";
import { grammarName, highlight } from "./highlight.ts";
import { type Attributes, escapeText, tag } from "../html.ts";
import { type Label, labelOf, notVerified } from "./label.ts";
import type { Labels } from "../labels.ts";
import { fillLabel } from "../script-labels.ts";
import { withLineMarks } from "./line-marks.ts";
import { type Line, listingOf } from "./listing.ts";
import { type CodeNode, fenceName } from "../fences/match.ts";
import { errorsHtml, streamHtml, valueHtml } from "./output.ts";
import { patchHtml } from "./patch.ts";
import { shownHtml } from "./shown.ts";
import { byVersion, variantsOf } from "./versions.ts";
import { problemsHtml } from "../problems.ts";

export interface BlockContext {
  root: string;
  labels: Labels;
  /** The lines of the article's file. */
  lines: readonly string[];
  /** Where a reader can download each example, and each picture, if anywhere. */
  downloads?: ReadonlyMap<ExampleResult | ShownFile, DownloadLink>;
  /** What the playground needs to know of each example, if anything. */
  editLinks?: ReadonlyMap<ExampleResult, EditLink> | undefined;
}

export interface EditLink {
  /** Marks the example and its outputs, which an edit can outdate. One that cannot be edited has only this. */
  block: string;
  program?: string;
  /** Relative to `program`. */
  editor?: string;
}

export interface DownloadLink {
  url: string;
  name: string;
  command?: string | undefined;
}

const STREAMS = ["stdout", "stderr"] as const;

export function grammarOf({ name, language, entries, check }: Example): string {
  if (check) return name;
  const own = language?.grammar ?? language?.id ?? name;
  // `tsx` says more than TypeScript does, but `console` describes a whole transcript and not its code.
  return entries?.length || !grammarName(name) ? own : name;
}

/**
 * Where prose leads up to a pin ("This prints:"), the real output takes the pin's place. Otherwise it
 * stays with its code.
 */
function distantPin({ fence, pins }: Example, stream: Pin["stream"], context: BlockContext): Pin | undefined {
  const pin = pins.find((candidate) => candidate.stream === stream);
  const isProse = (other: Pin, index: number): boolean => {
    const above = pins[index - 1]?.fence ?? fence;
    return /[^\s>]/.test(context.lines.slice(above.endLine, other.fence.line - 1).join(""));
  };
  return pin && pins.slice(0, pins.indexOf(pin) + 1).some(isProse) ? pin : undefined;
}

function showsStreams({ example }: ExampleResult): boolean {
  // A transcript's answers are its output.
  return !example.markers.quiet && !example.entries?.length;
}

function outputHtml(result: ExampleResult, context: BlockContext): string {
  const streams = STREAMS.filter(
    (stream) =>
      showsStreams(result) &&
      !distantPin(result.example, stream, context) &&
      !result.pasted?.streams.includes(stream),
  );
  return [
    ...streams.map((stream) => streamHtml(result, stream, context.labels)),
    result.example.markers.quiet
      ? ""
      : shownHtml(result, (file) => context.downloads?.get(file)?.url, context.labels),
    result.example.markers.quiet ? "" : errorsHtml(result.errors, context.labels),
    problemsHtml(result.problems, context.root),
  ].join("");
}

function eachVersion(
  result: ExampleResult,
  { labels }: BlockContext,
  html: (variant: ExampleResult) => string,
): string {
  return byVersion(result, variantsOf(result).map(html), labels);
}

const resultHtml = (result: ExampleResult, context: BlockContext): string =>
  eachVersion(result, context, (variant) => outputHtml(variant, context));

function statusHtml({ text }: Label): string {
  return tag("span", { class: "rp-status", "data-pagefind-ignore": true }, escapeText(text));
}

function downloadHtml(link: DownloadLink | undefined, labels: Labels): string {
  if (!link) return "";
  const title = link.command && fillLabel(labels.runWith, { command: link.command });
  return tag(
    "a",
    { class: "rp-download", href: link.url, download: link.name, title, "data-command": link.command },
    escapeText(labels.download),
  );
}

function editHtml(result: ExampleResult, { editLinks, labels }: BlockContext): string {
  const { program, editor } = editLinks?.get(result) ?? {};
  const attributes = {
    class: "rp-action rp-try",
    type: "button",
    "data-program": program,
    "data-editor": editor,
  };
  return program ? tag("button", attributes, escapeText(labels.edit)) : "";
}

/** The button holds the code itself where that is not what the page shows. */
function copyHtml(labels: Labels, code: string | undefined): string {
  return tag("button", { class: "rp-copy", type: "button", "data-code": code }, escapeText(labels.copy));
}

/** The attributes of an element that holds an example or its output. */
function frameOf(kind: string, result?: ExampleResult, context?: BlockContext): Attributes {
  // `not-content` asks Starlight to keep its prose styles out.
  return { class: `${kind} not-content`, "data-block": result && context?.editLinks?.get(result)?.block };
}

function figure(frame: Attributes, label: Label, name: string, actions: string, ...body: string[]): string {
  const buttons = actions && tag("span", { class: "rp-buttons" }, actions);
  const caption = tag("figcaption", {}, name, statusHtml(label), buttons);
  return tag("figure", { ...frame, "data-state": label.state }, caption, ...body);
}

function nameHtml(title: string | undefined, language: string): string {
  return tag("span", { class: title ? "rp-name rp-title" : "rp-name" }, escapeText(title ?? language));
}

async function listingHtml(result: ExampleResult): Promise<string> {
  const { example } = result;
  const listing = await listingOf(result, (code) => highlight(code, grammarOf(example)));
  // A block of Markdown may be there to show such comments.
  const { lines, words } = /^(md|mdx|markdown)$/.test(example.name)
    ? { lines: listing, words: [] }
    : withLineMarks(listing);
  const display = { ...example.display, highlights: [...example.display.highlights, ...words] };
  return codeHtml(lines, display, result);
}

/** Values that are filled into the code may differ between versions, and then the code is shown for each. */
async function bodyHtml(result: ExampleResult, context: BlockContext): Promise<string> {
  if (result.example.patch) return (await patchHtml(result, context.labels)) + resultHtml(result, context);
  const variants = variantsOf(result);
  const listings = await Promise.all(variants.map(listingHtml));
  if (new Set(listings).size === 1) return listings[0] + resultHtml(result, context);
  const parts = variants.map((variant, index) => listings[index] + outputHtml(variant, context));
  return byVersion(result, parts, context.labels);
}

export async function exampleHtml(result: ExampleResult, context: BlockContext): Promise<string> {
  const { example } = result;
  if (example.markers.hidden) return problemsHtml(result.problems, context.root);
  const language = example.language?.label ?? grammarName(example.name) ?? example.name;
  return figure(
    frameOf("rp-example", result, context),
    labelOf(result, context.labels),
    nameHtml(example.display.title ?? example.markers.save, language),
    downloadHtml(context.downloads?.get(result), context.labels) +
      (example.markers.outputOnly
        ? ""
        : copyHtml(context.labels, await copyOf(example)) + editHtml(result, context)),
    example.markers.outputOnly ? resultHtml(result, context) : await bodyHtml(result, context),
  );
}

/** The label and the result alone, to follow code that the site's own highlighter shows. */
export function appendixHtml(label: Label, result?: ExampleResult, context?: BlockContext): string {
  const body = result && context ? resultHtml(result, context) : "";
  const bar = tag(
    "div",
    { class: "rp-bar" },
    statusHtml(label),
    result && context ? editHtml(result, context) : "",
  );
  return tag("div", { ...frameOf("rp-appendix", result, context), "data-state": label.state }, body, bar);
}

/** What takes the place of an announced fence. Nothing does if the example has no result to show. */
export function pastedHtml(result: ExampleResult, context: BlockContext): string {
  const html = eachVersion(result, context, (variant) => {
    const { streams = [], text = "" } = variant.pasted ?? {};
    const panels = streams.map((stream) => streamHtml(variant, stream, context.labels));
    return streams.length ? panels.join("") : valueHtml(text, context.labels);
  });
  return html && tag("div", frameOf("rp-example", result, context), html);
}

/** What takes the place of an `output` fence. */
export function pinHtml(pin: Pin, result: ExampleResult, context: BlockContext): string {
  if (result.example.markers.hidden || !showsStreams(result) || result.pasted?.streams.includes(pin.stream))
    return "";
  const html =
    distantPin(result.example, pin.stream, context) === pin &&
    eachVersion(result, context, (variant) => streamHtml(variant, pin.stream, context.labels));
  return html ? tag("div", frameOf("rp-example", result, context), html) : "";
}

/** A block that is no example: indented code, or one that a plugin added. */
export async function plainHtml(node: CodeNode, labels: Labels): Promise<string> {
  const name = fenceName(node);
  const tokens = await highlight(node.value.replace(/\r\n?/g, "\n"), name);
  const lines = tokens.map((line): Line => ({ kind: "code", tokens: line }));
  const code = codeHtml(lines, { highlights: [] }, { hovers: [], errors: [] });
  return figure(
    frameOf("rp-example"),
    notVerified(labels),
    nameHtml(undefined, grammarName(name) ?? name),
    copyHtml(labels, copyOfText(name, node.value)),
    code,
  );
}
