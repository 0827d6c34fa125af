// Whether a claim that no rule confirms is still close enough to the truth to be only a warning. Nothing here
// can confirm a claim.
import type { ValueSyntax } from "../../languages/language.ts";
import { canonical, insideQuotes, itemsOf, outsideStrings } from "./literals.ts";
import { ANY_TEXT, matchesLine, WORD_EDGE } from "./pin.ts";
import { withRemark } from "./remarks.ts";
import { nearlyRows } from "./rows.ts";
import type { Subject } from "./rules.ts";
import { sameValue } from "./same-value.ts";

/** Lengths, the names of fields, the zeros that end a decimal, and the words `Array` and `Object`. */
const DETAILS = /\(\d+\)(?= ?[[{])|(?<=[(,]\s*)\w+ = |(?<=\d\.\d+?)0+\b|(?<=\d)\.0+\b|\b(?:Array|Object)\b/g;

/** Dots stand for anything: the rest of a word only if they touch it. */
function withWildcards(text: string): string {
  const isWord = (part = ""): boolean => /[\p{L}\p{N}]/u.test(part);
  const edge = (gap: string, beside?: string): string => (gap && isWord(beside) ? WORD_EDGE : "");
  return text.replace(/(,?\s*)(?:\.{3}|…)((?:\s*,)?\s*)/g, (whole, before, after, at) =>
    isWord(text) ? edge(before, text[at - 1]) + ANY_TEXT + edge(after, text[at + whole.length]) : whole,
  );
}

/** As it would be printed: `"a", 1` is `a 1`. In `"a "b""` the inner quotes are part of the text. */
function unquoted(text: string, syntax: ValueSyntax): string {
  const items = itemsOf(text, syntax).filter((item) => item.text !== "," || item.kind !== "mark");
  const touches = items.some((item, index) => item.start === items[index - 1]?.end);
  return touches
    ? text
    : items.map((item) => (item.kind === "string" ? item.text : text.slice(item.start, item.end))).join(" ");
}

function textsOf({ spellings = [], text, values = [], times = [] }: Subject): string[] {
  const lines = text?.split("\n") ?? times.map((each) => textsOf(each)[0] ?? "");
  const printed = values.filter(([first]) => first === text).flat();
  return [...spellings, ...printed, ...(lines.length ? ["\n", ", ", " "].map((gap) => lines.join(gap)) : [])];
}

export function isNearly(written: string, subject: Subject, syntax: ValueSyntax): boolean {
  const cut = [
    written,
    ...(["loosely", "unit"] as const).map((how) => withRemark(written, syntax, how)?.value ?? written),
  ];
  const owns = new Set(
    cut.flatMap((each) => [
      each,
      each.slice(syntax.answer?.(each)?.lead.length).trim(),
      each.replace(/^"(\[.*\])"$/, "$1"),
      each.replace(/(?<=\d),(?=\d{3}\b)/g, ""),
    ]),
  );
  const flush = (text: string): string => text.replace(/\n\s*/g, " ");
  const plain = (text: string): string => outsideStrings(text, syntax, (part) => part.replace(DETAILS, ""));
  const isText = subject.text !== undefined && !subject.values?.some(([first]) => first === subject.text);
  const isClose = (own: string, real: string): boolean =>
    matchesLine(canonical(withWildcards(own)), canonical(real)) ||
    sameValue(plain(own), plain(real), { syntax, unordered: subject.unordered }) ||
    (isText &&
      [insideQuotes(own) ?? own, unquoted(own, syntax)].some((each) =>
        matchesLine(withWildcards(flush(each)), flush(real)),
      ));
  const reals = [...new Set(textsOf(subject))];
  return (
    [...owns].some((own) => own && reals.some((real) => isClose(own, real))) ||
    nearlyRows(written, subject.tables ?? []) ||
    Boolean(subject.times?.every((each) => isNearly(written, each, syntax)))
  );
}
