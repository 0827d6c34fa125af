// Which words at the start of a comment make it state a result.
import type { ValueSyntax } from "../../languages/language.ts";
import { escapeRegExp } from "../../process/scrub.ts";

export interface Form {
  /** `value` is the arrow `=>`. A `plain` comment has no words that announce a result. */
  kind: "value" | "arrow" | "label" | "plain";
  /** How many characters of the comment announce the result. */
  length: number;
  /** What a label says that the statement does. */
  says?: "prints" | "returns" | "throws";
  /** A label that holds only somewhere, or roughly: `Output (Firefox):`. */
  hedged?: boolean;
  /** It is never prose, as `=>` is not: pytest-examples' `#>`. */
  isFirm?: boolean;
  /** It is no comment, but a bare string under a print. */
  isString?: boolean;
}

const VALUE = /^[ \t]*=>/;
const ARROWS = ["-+>", "==+>", "[→⇒⟶⟹➜➔]"];

const PRINTS = "(?:console[ .])?outputs?|print(?:s|ed)(?: out)?|logs|logged|displays";
const RETURNS = "returns|returned|return value|evaluates to|yields|gives";
const EITHER = "results?(?: in)?";
/** Without a colon or a `will`, these tell the reader what to do. */
const VERBS = "print(?: out)?|log|display|return|yield|evaluate to";
const LABEL = new RegExp(
  String.raw`^\s*(?:(?:expected|the|this|it|which) )?(?:` +
    `(?<word>${PRINTS}|${RETURNS}|${EITHER}|(?:${VERBS}|expected)(?= ?:))|` +
    `(?:will|would|should) (?<verb>${VERBS}|output))` +
    String.raw`(?: (?:is|will be|would be|should be)\b)?` +
    String.raw`(?:(?<where> ?\([^()]{1,80}\))? ?(?<colon>:(?![\w-]+(?<= :[\w-]+))|=>|->|→|=)|(?=\s|$))`,
  "i",
);
const THROWS = /^\s*(?:(?:this|it) )?(?:throws|raises|(?:will|would|should) (?:throw|raise))\b ?:?/i;
/** After a label without a colon, these words start a sentence and not a result. */
const SENTENCE =
  /^\s*(?:an?|the|its?|this|that|these|those|each|every|all|any|no|nothing|some\w*|what\w*|whether|which|when|if|to|of|in|on|at|for|from|with|without|below|above|as|by|and|or|only|one|both|either|are|is|was|may|can|var(?:y|ies)|depends?|differs?)\s/i;

function labelIn(text: string): Form | undefined {
  const match = LABEL.exec(text);
  if (!match?.groups) return undefined;
  const { word, verb = word as string, where, colon } = match.groups;
  if (!colon && SENTENCE.test(`${text.slice(match[0].length)} `)) return undefined;
  const returns = /^(?:return|yield|evaluate|give)/i.test(verb) ? "returns" : undefined;
  const says = /output|print|log|display/i.test(verb) ? "prints" : returns;
  return { kind: "label", length: match[0].length, says, hedged: where !== undefined };
}

/** `text` follows the comment's `marker`, and `above` is the code before it. */
export function formOf(text: string, marker: string, above: () => string, syntax: ValueSyntax): Form {
  const value = VALUE.exec(text)?.[0];
  if (value) return { kind: "value", length: value.length };
  if (marker === "#" && /^>(?: |$)/.test(text))
    return { kind: "arrow", length: 1, says: "prints", isFirm: true };
  // In SQL's `-->`, the marker has taken the arrow's shaft.
  const heads = marker.endsWith("-") ? ["^>"] : [];
  const arrows = [...ARROWS, ...(syntax.arrows ?? []).map((each) => `${escapeRegExp(each)}(?!=)`)];
  const arrow = new RegExp([...heads, `^\\s*(?:${arrows.join("|")})`].join("|")).exec(text)?.[0];
  if (arrow || syntax.answer?.(text, above())) return { kind: "arrow", length: arrow?.length ?? 0 };
  const throws = THROWS.exec(text)?.[0];
  if (throws) return { kind: "label", length: throws.length, says: "throws" };
  // After a browser console's `>`, a literal is as bare as without it.
  return labelIn(text) ?? { kind: "plain", length: /^ ?> /.exec(text)?.[0].length ?? 0 };
}
