// The one rule for which statement a comment is about. A language supplies only positions, from its parser.
import type { Probe, Snippet } from "../language.ts";
import { offsetAt } from "./text.ts";

/** Offsets in a snippet's code, in UTF-16 units. `end` is past the last character. */
export interface Span {
  start: number;
  end: number;
}

/**
 * A piece of code that a language can watch.
 * - `expression`: a statement that is only an expression, such as `total + 1` or `print(x)`.
 * - `statement`: one that declares, assigns, returns or throws. Its value is what it assigns or returns.
 * - `block`: a loop or the like, which has no value but may print.
 * - `operand`: a call inside an unfinished statement, such as one step of a chain.
 * - `other`: only a `=>` comment can be about it, as with a list's element or a function's body.
 */
export interface Site extends Span {
  kind: "expression" | "statement" | "block" | "operand" | "other";
}

export interface Outline<Own extends Site = Site> {
  /** Where each comment starts. */
  comments: readonly number[];
  /** At any depth, in any order. */
  sites: readonly Own[];
  /** Code whose errors the example may catch itself: the body of each `try`, and of each function but `main`. */
  guarded?: readonly Span[];
}

export interface Subjects<Own extends Site = Site> {
  /** The probes to watch. A probe's `throws` is `catch` where the example is to go on after the error. */
  watched: { probe: Probe; site: Own }[];
  notComments: number[];
}

/** Of the sites that end together, a lower rank wins. */
const RANK: Record<Site["kind"], number> = { expression: 0, statement: 0, block: 1, operand: 2, other: 2 };

const SUITS: Record<NonNullable<Probe["only"]> | "any", readonly Site["kind"][]> = {
  expression: ["expression"],
  statement: ["expression", "statement", "block"],
  any: ["expression", "statement", "block", "operand"],
};

/** What may stand between a statement and its comment. Only a `=>` reaches into a block, as in `f() } // =>`. */
const BETWEEN = { any: /^[\s;,)]*$/, value: /^(?:[\s;,)\]}]|\bend\b)*$/ };

function withoutComments(code: string, { start, end }: Span, comments: readonly number[]): string {
  let [text, from] = ["", start];
  for (const at of comments.filter((each) => each >= start && each < end).sort((a, b) => a - b)) {
    const closing = code.startsWith("/*", at) ? "*/" : "\n";
    text += code.slice(from, at);
    from = `${code}${closing}`.indexOf(closing, at) + closing.length;
  }
  return text + code.slice(from, end);
}

const indentAt = (code: string, at: number): number =>
  code.slice(code.lastIndexOf("\n", at - 1) + 1, at + 1).search(/\S/);

/**
 * A comment is about the code that ends last before it. Where several pieces end there, a label is not about one
 * that is indented further than itself. Then a statement comes before a part of one, and one that starts on the
 * comment's own line before one that starts above. The widest of the rest wins.
 */
function siteBefore<Own extends Site>(
  code: string,
  at: number,
  probe: Probe,
  outline: Outline<Own>,
): Own | undefined {
  const lineStart = code.lastIndexOf("\n", at - 1) + 1;
  const end = outline.sites.reduce((last, site) => (site.end <= at ? Math.max(last, site.end) : last), -1);
  const startsAbove = ({ start }: Site): number => Number(start < lineStart);
  const isDeeper = ({ start }: Site): number =>
    Number(probe.only === "statement" && indentAt(code, start) >= probe.column);
  const [site] = outline.sites
    .filter((each) => each.end === end)
    .sort(
      (a, b) =>
        isDeeper(a) - isDeeper(b) ||
        RANK[a.kind] - RANK[b.kind] ||
        startsAbove(a) - startsAbove(b) ||
        a.start - b.start,
    );
  const between = site && withoutComments(code, { start: end, end: at }, outline.comments);
  if (!site || !BETWEEN[probe.endsOn ? "any" : "value"].test(between as string)) return undefined;
  if (!probe.endsOn) return site;
  const endsThere = code.slice(0, end).split("\n").length === probe.endsOn;
  return endsThere && SUITS[probe.only ?? "any"].includes(site.kind) ? site : undefined;
}

/** The first statement from `at` on that is indented no further than `at` is. */
function siteAfter<Own extends Site>(
  code: string,
  at: number,
  { column }: Probe,
  sites: readonly Own[],
): Own | undefined {
  return sites
    .filter(
      (site) =>
        site.start >= at && SUITS.statement.includes(site.kind) && indentAt(code, site.start) < column,
    )
    .sort((a, b) => a.start - b.start || b.end - a.end)[0];
}

export function findSubjects<Own extends Site>(
  { code, probes }: Pick<Snippet, "code" | "probes">,
  outline: Outline<Own>,
): Subjects<Own> {
  const comments = new Set(outline.comments);
  const isComment = (probe: Probe): boolean => Boolean(probe.side) || comments.has(offsetAt(code, probe));
  const found = probes.filter(isComment).flatMap((probe) => {
    const at = offsetAt(code, probe);
    const site =
      probe.side === "after"
        ? siteAfter(code, at, probe, outline.sites)
        : siteBefore(code, at, probe, outline);
    return site ? [{ probe, site }] : [];
  });
  const guardOf = (site: Site): Span | undefined =>
    outline.guarded
      ?.filter(({ start, end }) => start <= site.start && site.end <= end)
      .sort((a, b) => b.start - a.start)[0];
  // Once one error is known to escape from a function, the errors of the statements beside it would too.
  const unguarded = new Set([
    undefined,
    ...found.filter(({ probe }) => probe.throws === "catch").map(({ site }) => guardOf(site)),
  ]);
  return {
    watched: found.map(({ probe, site }) =>
      probe.goesOn && unguarded.has(guardOf(site))
        ? { probe: { ...probe, throws: "catch" }, site }
        : { probe, site },
    ),
    notComments: probes.filter((probe) => !isComment(probe)).map(({ id }) => id),
  };
}

/**
 * For a driver whose parser is in its own process. The answer has a word for each probe that it has to act on:
 * `3:0:catch` for probe 3 at the first site, and `4:text:` for a probe that is no comment.
 */
export function answerOutline(snippet: Pick<Snippet, "code" | "probes">, outline: Outline): string {
  const { watched, notComments } = findSubjects(snippet, outline);
  return [
    ...watched.map(({ probe, site }) => `${probe.id}:${outline.sites.indexOf(site)}:${probe.throws ?? ""}`),
    ...notComments.map((id) => `${id}:text:`),
  ].join(" ");
}
