import type { Problem, Source } from "../../article/article.ts";
import { placeIn } from "../../article/source.ts";
import { canonical, insideQuotes } from "./literals.ts";
import { Effort, firstDifference, outputLines, significantLines, unorderedDifference } from "./pin.ts";

export const UPDATABLE = {
  updatable: true,
  hint: "If the real output is right, `runpress check --update` writes it into the article.",
};

/** Text for use inside a message: on one line, and not too long. */
export function quote(text: string): string {
  const line = text.replaceAll("\n", "\\n");
  return `\`${line.length > 200 ? `${line.slice(0, 200).toWellFormed()}…` : line}\``;
}

/** Letters of other alphabets that look Latin, each before the letter that it looks like. */
const TWINS = "аaеeоoрpсcхxуyіiАAВBЕEКKМMНHОOРPСCТTХXοoΑAΒBΕEΟO";

function looks(text: string): string {
  return canonical(
    text
      .normalize("NFKD")
      .replace(/[\p{Cf}\p{Variation_Selector}]|(?!\s)\p{Cc}/gu, "")
      .replace(/[^\S\n]+/g, " ")
      .replace(/[\p{Pd}−]/gu, "-")
      .replace(/[‘’“”]/g, '"')
      .replace(/\P{ASCII}/gu, (letter) =>
        TWINS.includes(letter) ? TWINS.charAt(TWINS.indexOf(letter) + 1) : letter,
      ),
  );
}

export function lookAlike(...texts: [string, string]): boolean {
  const [first, second] = texts.map((text) => looks(insideQuotes(text) ?? text));
  return first === second && texts.some((text) => /[^ -~\n]/.test(text));
}

/** Two texts that differ, for a message. If they look alike, what is not plain ASCII is spelt out. */
export function contrast(...texts: [string, string]): string[] {
  const spelt = (text: string): string =>
    text.replace(/[^ -~\n]/gu, (letter) => {
      const point = (letter.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0");
      return point.length > 4 ? `\\u{${point}}` : `\\u${point}`;
    });
  return texts.map((text) => quote(lookAlike(...texts) ? spelt(text) : text));
}

function describe(subject: string, expected: string | undefined, actual: string | undefined): string {
  const shown = (line: string): string => (line ? quote(line) : "a blank line");
  if (expected === undefined)
    return `the ${subject} has more lines than are written here, starting with ${shown(actual ?? "")}`;
  if (actual === undefined) return `the ${subject} lacks this line: ${shown(expected)}`;
  const [written, real] = expected && actual ? contrast(expected, actual) : [shown(expected), shown(actual)];
  return `the ${subject} differs: expected ${written}, got ${real}`;
}

/**
 * Compares what is written in `source` with real output, and points at the first line that differs.
 * `normalize` removes from both what does not count.
 */
export function compareOutput(
  source: Source,
  output: string,
  {
    subject,
    unordered,
    normalize,
  }: { subject: string; unordered?: boolean; normalize?: (text: string) => string },
): Problem | undefined {
  const written = significantLines(source.text);
  const reduce = (lines: string[]): string[] =>
    normalize ? outputLines(normalize(lines.join("\n"))) : lines;
  const patterns = reduce(written.map(({ text }) => text));
  const lines = reduce(outputLines(output));
  const effort = new Effort();
  const differ = unordered ? unorderedDifference : firstDifference;
  const difference = differ(patterns, lines, effort);
  // A pin may also list each state of a line that was redrawn.
  const drafts = (): string[] => reduce(significantLines(output).map(({ text }) => text));
  if (!difference || (/[\r\b]|\[[\d;?]*[A-Za-ln-z]/.test(output) && !differ(patterns, drafts(), effort)))
    return undefined;

  const expected = patterns[difference.pattern];
  // Normalising may have dropped lines, so the differing one is looked for from its index on.
  const same = written.slice(difference.pattern).find(({ text }) => text === expected);
  const culprit = same ?? written[difference.pattern] ?? written.at(-1);
  const place = placeIn(source, { line: (culprit?.index ?? 0) + 1 });
  if (effort.exhausted) {
    const message = `these wildcards can match the ${subject} in too many ways to try`;
    return { kind: "mismatch", ...place, message, hint: "Pin fewer lines, or use fewer wildcards." };
  }
  return {
    kind: "mismatch",
    ...place,
    length: culprit?.text.length,
    message: describe(subject, expected, lines[difference.line]),
    ...UPDATABLE,
    diff: { expected: patterns.join("\n"), actual: lines.join("\n") },
  };
}
