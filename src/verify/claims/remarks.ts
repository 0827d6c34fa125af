// Tells a written value from the prose after it: `true (for now)`, `3, as we saw`.
import type { ValueSyntax } from "../../languages/language.ts";
import { type Item, isLiteral, itemsOf } from "./literals.ts";

export interface Remarked {
  value: string;
  /** With the space or comma before it. */
  remark: string;
}

const LONGEST = 2000;
/** What sets a remark off from its value. */
const OPENINGS = [
  /^\s+\(.*\)(?:[.,;:]|\s*$|\s+[-–—\p{L}])/su, // (for now)
  /^[,;:]\s+\S+\s+\S/, // , as we saw
  /^\s+(?:[-–—]+|because|since)\s+\S/, // - the sum
  /^\s+(?:\/\/|#|;+|<-+)\s/, // another comment
  /^\s+(?:[\p{Extended_Pictographic}✓✗]|[:;]-?[()]$)/u, // a smile
  /^\.(?:$|\s+\p{Lu})/u, // a full stop
];
/** What may go on with the value instead. */
const CONTINUATIONS = [
  /^[\s(,;:–—-]*(?:and|or|plus|minus|times|to|then|squared|[*/×%+^]|x ?\d)(?![\p{L}/])/iu, // , or 4
  /\b(?:hundred|thousand|\w+illion|dozen|percent)s?\b/i, // (in millions)
  /^(?:[,;:]|\s+-)\s+(?:[-\d"'[{]|\p{Lu}|true|false|null)(?!\S* (?:is|are|was|has|comes)\b)/u, // , 2 and 3
];
/** A remark that makes the value a sample, or one case of several. */
const HEDGE =
  /\b(?:if|when\w*|unless|otherwise|or|for|on|in|e\.?g|approx\w*|about|around|rough\w*|may\w*|might|could|random\w*|depend\w*|var(?:y|ies|iable)|example|sample|similar|like|order|after|before|until|then|once)\b|[~≈?]/i;

function hasWords(items: readonly Item[]): boolean {
  const isWord = ({ kind, text }: Item): boolean =>
    kind === "word" || (kind === "mark" && /^[+*/=×\p{Extended_Pictographic}✓✗]$/u.test(text));
  return items.some((item) => (item.kind === "group" ? hasWords(item.items) : isWord(item)));
}

/**
 * The value and its remark, where the remark cannot be part of the value. `loosely`, it may go on with the value,
 * and with `any words` it need not be set off either. A `unit`, as in `3 letters`, may only not go on with it.
 */
export function withRemark(
  written: string,
  syntax: ValueSyntax,
  how?: "loosely" | "any words" | "unit",
): Remarked | undefined {
  const items = written.length > LONGEST ? [] : itemsOf(written, syntax);
  let first: Remarked | undefined;
  for (const [index, last] of items.slice(0, -1).entries()) {
    const [value, remark] = [written.slice(0, last.end), written.slice(last.end)];
    const rest = items.slice(index + 1);
    const isProse = hasWords(rest) || /^(?:\.|\s+[:;]-?[()])$/.test(remark);
    const isSetOff =
      how === "any words" || how === "unit"
        ? /^[\s,;.:]/.test(remark)
        : OPENINGS.some((each) => each.test(remark));
    // `false (null)` names its case, where `(1 2) (3 4)` would be more of the value.
    const namesCase = last.kind !== "group" && /^\s+\(.*\p{L}/u.test(remark);
    if (!isSetOff || last.kind === "mark" || (!namesCase && (!isProse || isLiteral(remark, syntax))))
      continue;
    const isWhole = last.kind === "group" || /^\s+(?:\/\/|#|;+)\s/.test(remark) || isLiteral(value, syntax);
    if (!isWhole || remark.includes("\n")) continue;
    if (!CONTINUATIONS.some((each) => each.test(remark))) return { value, remark };
    first ??= { value, remark };
  }
  return how === "loosely" || how === "any words" ? first : undefined;
}

/** Whether the value is meant exactly, for all that the remark says. */
export function isFirm({ remark }: Remarked): boolean {
  return /^(?:,?\s+(?:because|since)\s|\.$)/.test(remark) || (/^\s+\(/.test(remark) && !HEDGE.test(remark));
}
