// Which comments a language is asked about, and what it is asked.
import type { Language, Probe, ValueSyntax } from "../../languages/language.ts";
import type { Part } from "../part.ts";
import { type Comment, numberComments } from "./comments.ts";
import { isLiteral, isUnfinished } from "./literals.ts";
import { Layout, type Placement } from "./placement.ts";
import { withRemark } from "./remarks.ts";
import { errorClaimOf } from "./throws.ts";

const STRINGS = /"[^"\n]*"|'[^'\n]*'|`[^`]*`/g;
const WORDS = /[\p{L}\p{N}]+/gu;
export const PRINTS = /print|console\.|\bputs\b|\bpp?\b|\bprn\b|\becho\b|cout|\blog\b/i;

function looksLikeValue(text: string, syntax: ValueSyntax): boolean {
  const value = withRemark(text, syntax, "loosely")?.value ?? text;
  return (
    isLiteral(value, syntax, value) ||
    /^[[{]/.test(text) ||
    (/^\S+ ?[[({]$/.test(text) && isUnfinished(text, syntax))
  );
}

/** `mayBePrinted`: the comment's words could be what its statement prints. */
function questionFor(
  comment: Comment,
  { between }: Placement,
  syntax: ValueSyntax,
  mayBePrinted: () => boolean,
): Partial<Probe> | undefined {
  const { form, head } = comment;
  const isError = errorClaimOf(comment) !== undefined;
  if (form.kind === "plain" && between.length) return undefined;
  if (form.isString) return { only: "expression", shows: "nothing" };
  if (isError) return { only: "statement", shows: "safe" };
  if (form.kind === "plain") {
    if (looksLikeValue(head.text, syntax)) return { only: "expression", shows: "safe" };
    return head.text && mayBePrinted() ? { only: "statement", shows: "nothing" } : undefined;
  }
  if (form.says === "throws" || !(head.text || comment.following().length)) return undefined;
  return { ...(form.kind === "label" && { only: "statement" }), shows: "safe" };
}

/** Whether the claim may also be about the statements above its own. */
export const speaksOfOutput = ({ form }: Comment): boolean =>
  form.says === "prints" || (form.kind === "label" && !form.says);

function probesOf(part: Part, quoted: () => ReadonlySet<string>, nextId: () => number): Probe[] {
  const { values: syntax } = part.example.language as Language;
  const { text } = part.source;
  const lines = text.split("\n");
  const layout = new Layout(text, part.comments);
  const goesOn = !part.snippet.expects && !part.snippet.interactive;
  const probes = part.comments.flatMap((comment): Probe[] => {
    const { id, line, column } = comment;
    const throws = errorClaimOf(comment) && { throws: "watch" as const, ...(goesOn && { goesOn }) };
    if (comment.form.kind === "value") return [{ id, line, column, ...throws }];
    const placement = layout.of(comment);
    const { endsOn = 0, runStart } = placement;
    const mayBePrinted = (): boolean =>
      PRINTS.test(lines[endsOn - 1]?.slice(0, comment.alone ? undefined : column) ?? "") ||
      [0, -1].some((at) => quoted().has(comment.head.text.match(WORDS)?.at(at) ?? ""));
    const question = syntax && endsOn && questionFor(comment, placement, syntax, mayBePrinted);
    if (!question) return [];
    const own: Probe = { id, line, column, endsOn, ...question, ...throws };
    if (!runStart || !speaksOfOutput(comment)) return [own];
    comment.runProbe = nextId();
    return [own, { id: comment.runProbe, ...runStart, side: "after", shows: "nothing" }];
  });
  if (!syntax || !part.example.announced || part.snippet.action !== "run") return probes;
  const end = { line: lines.length, column: (lines.at(-1) as string).length + 1 };
  return [
    ...probes,
    { id: part.endProbe, ...end, endsOn: layout.lastLine, side: "before", only: "statement", shows: "safe" },
  ];
}

/** Gives each snippet of a scope its probes. */
export function addProbes(parts: readonly Part[]): void {
  const comments = parts.flatMap((part) => part.comments);
  const count = numberComments(comments.filter(({ form }) => !form.isString));
  let last = count + parts.length - 1;
  for (const comment of comments.filter(({ form }) => form.isString)) comment.id = ++last;
  let words: Set<string> | undefined;
  const quoted = (): Set<string> => {
    words ??= new Set(
      parts.flatMap(({ source }) => source.text.match(STRINGS)?.join(" ").match(WORDS) ?? []),
    );
    return words;
  };
  for (const part of parts) {
    part.endProbe = count + part.snippet.id;
    if (part.comments.length || part.example.announced)
      part.snippet.probes = part.example.language ? probesOf(part, quoted, () => ++last) : [];
  }
  const hasClaims = ({ snippet, example }: Part): boolean =>
    Boolean(snippet.probes.length || snippet.interactive || example.announced || example.nextBlock);
  if (parts.some(hasClaims)) for (const { snippet } of parts) snippet.watchesPrints = true;
}

/** A comment that is not a `=>` may be prose, so its example has to pass whether or not it can be watched. */
export const isOptional = ({ endsOn, side }: Probe): boolean => Boolean(endsOn || side);
