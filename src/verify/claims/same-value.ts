// Compares a written value with a real one: by kind, digits and order, with sets and maps in any order.
import { amountOf } from "../../languages/common/numbers.ts";
import type { ValueSyntax } from "../../languages/language.ts";
import { canonical, type Item, insideQuotes, isMark, itemsOf, joinsKey, outsideStrings } from "./literals.ts";
import { ANY_TEXT, matchesLine } from "./pin.ts";

export interface Reading {
  syntax: ValueSyntax;
  /** The outermost brackets hold a set, though they do not show it. */
  unordered?: boolean;
  /** `...` is text, as it is in a doctest, and does not stand for elements. */
  keepsDots?: boolean;
  /** The value was printed, so a reader would see the zeros that end a decimal. */
  keepsZeros?: boolean;
  /** It is pasted output, in which a line break cannot be written as a comma or a space. */
  keepsLines?: boolean;
}

/** An item. A group has the word and the length that stand before it, as in `Map(2) {`. */
type Unit = Item & { tag: string; size?: string };

function unitsOf(items: readonly Item[]): Unit[] {
  const units: Unit[] = [];
  for (const item of items) {
    const last = units.at(-1);
    const [size, more] = last?.kind === "group" && last.text === "(" ? last.items : [];
    const isSized = item.kind === "group" && item.text !== "(" && /^\d+$/.test(size?.text ?? "") && !more;
    if (isSized) units.push({ ...item, tag: (units.pop() as Unit).tag, size: size?.text });
    else
      units.push({
        ...item,
        tag: item.kind === "group" && last?.kind === "word" ? (units.pop() as Unit).text : "",
      });
  }
  return units;
}

/** How many of the last items are the dots that stand for what is left out. */
function dotsAfter(items: readonly Item[]): number {
  if (isMark(items.at(-1), "…")) return 1;
  return items.length > 2 && items.slice(-3).every((item) => isMark(item, ".")) ? 3 : 0;
}

const isDots = (entry?: readonly Item[]): boolean =>
  Boolean(entry?.length && dotsAfter(entry) === entry.length);

/** The elements or pairs between a group's brackets. */
function entriesOf({ text, items, tag }: Unit & { kind: "group" }, syntax: ValueSyntax): Item[][] {
  const entries: Item[][] = [[]];
  for (const [index, item] of items.entries()) {
    const spaced = syntax.commasAreSpace && item.start > (items[index - 1]?.end ?? Infinity);
    if (spaced || isMark(item, ",")) entries.push([]);
    if (!isMark(item, ",")) entries.at(-1)?.push(item);
  }
  if (!syntax.commasAreSpace) {
    // In `(1,)` the comma makes the tuple.
    const isTrailing = !entries.at(-1)?.length && (text !== "(" || tag !== "" || entries.length !== 2);
    return isTrailing ? entries.slice(0, -1) : entries;
  }
  const forms = entries.filter(({ length }) => length);
  return text === "{"
    ? forms.flatMap((form, at) => (at % 2 ? [] : [[...form, ...(forms[at + 1] ?? [])]]))
    : forms;
}

function sameInOrder(own: Item[][], real: Item[][], reading: Reading): boolean {
  let [at, realAt, dots, covered] = [0, 0, -1, 0];
  while (realAt < real.length) {
    if (!reading.keepsDots && isDots(own[at])) [dots, covered] = [at++, realAt];
    else if (own[at] && sameItems(own[at] as Item[], real[realAt] as Item[], reading))
      [at, realAt] = [at + 1, realAt + 1];
    else if (dots < 0) return false;
    else [at, realAt] = [dots + 1, ++covered];
  }
  // Dots that stand for nothing would claim an element that is not there.
  return at === own.length;
}

function sameInAnyOrder(own: Item[][], real: Item[][], reading: Reading): boolean {
  const named = own.filter((entry) => reading.keepsDots || !isDots(entry));
  const left = [...real];
  const isFound = (entry: Item[]): boolean => {
    const at = left.findIndex((other) => sameItems(entry, other, reading));
    return at >= 0 && left.splice(at, 1).length > 0;
  };
  return named.every(isFound) && left.length > 0 === named.length < own.length;
}

function sameUnit(own: Unit, real: Unit, { unordered, ...reading }: Reading, isKey: boolean): boolean {
  const { syntax } = reading;
  if (own.kind !== "group" || real.kind !== "group") {
    const amount = syntax.amount ?? amountOf;
    const [decimals, realDecimals] = [own, real].map(({ text }) => /\.\d+$/.exec(text)?.[0]);
    const isPadded = reading.keepsZeros && decimals !== realDecimals && !/e/i.test(own.text);
    if (own.kind === "atom" && real.kind === "atom")
      return !isPadded && amount(own.text) === amount(real.text);
    const mayBeBare = isKey && (syntax.bareKey ?? /^[\p{L}_$][\p{L}\p{N}_$]*$/u).test(own.text);
    return own.text === real.text && (own.kind === real.kind || mayBeBare);
  }
  const [owns, reals] = [entriesOf(own, syntax), entriesOf(real, syntax)];
  const isTagged = own.tag === real.tag || syntax.isTagOf?.(own.tag, real.tag, real.text);
  const isSized = own.size === undefined || own.size === (real.size ?? String(reals.length));
  if (own.text !== real.text || own.closed !== real.closed || !isTagged || !isSized) return false;
  const isSet =
    unordered ||
    syntax.unordered?.(
      real.tag + real.text,
      reals.every((entry) => entry.some(joinsKey)),
    );
  return (isSet ? sameInAnyOrder : sameInOrder)(owns, reals, reading);
}

function sameItems(own: readonly Item[], real: readonly Item[], reading: Reading): boolean {
  const dots = reading.keepsDots ? 0 : dotsAfter(own);
  const [start, whole] = [own.at(-1 - dots), real.at(-1)];
  // `3.14...` is the start of a number that has more decimals and no exponent.
  const isCut =
    dots > 0 && [start, whole].every((item) => item?.kind === "atom" && /^-?\d+\.\d+$/.test(item.text));
  if (isCut && start && whole && whole.text.length > start.text.length && whole.text.startsWith(start.text))
    return sameItems(own.slice(0, -1 - dots), real.slice(0, -1), reading);
  const [owns, reals] = [unitsOf(own), unitsOf(real)];
  const isKey = (index: number): boolean => index === 0 && isMark(reals[1], ":");
  return (
    owns.length === reals.length &&
    owns.every((unit, at) => sameUnit(unit, reals[at] as Unit, reading, isKey(at)))
  );
}

function rewritten(text: string, syntax: ValueSyntax, dropped: readonly RegExp[] = []): string {
  const rewrites = [...(syntax.rewrites ?? []), ...dropped.map((pattern) => [pattern, " "] as const)];
  const change = (part: string): string =>
    rewrites.reduce((sofar, [from, to]) => sofar.replace(from, to), part);
  const steady = syntax.addresses ? text.replace(syntax.addresses, "@") : text;
  return rewrites.length ? outsideStrings(steady, syntax, change) : steady;
}

/** What the text holds, if it is one string. */
export function stringIn(text: string, syntax: ValueSyntax): string | undefined {
  const [only, more] = /^["'`]/.test(text) ? itemsOf(text, syntax) : [];
  return only?.kind === "string" && !more ? only.text : undefined;
}

export function sameValue(written: string, real: string, reading: Reading): boolean {
  const { syntax } = reading;
  // Quotes inside a string are often left as they are.
  const isAsItIs = !written.includes("\\") && insideQuotes(written) === (stringIn(real, syntax) ?? null);
  if (written === real || isAsItIs) return true;
  const own = rewritten(written, syntax);
  const leftOut = (syntax.optional ?? []).filter((pattern) => rewritten(written, syntax, [pattern]) === own);
  // Dots alone would confirm anything.
  const keepsDots = reading.keepsDots || !/[\p{L}\p{N}]/u.test(own);
  return [...new Set([rewritten(real, syntax), rewritten(real, syntax, leftOut)])].some((other) =>
    own.includes(ANY_TEXT)
      ? matchesLine(canonical(own), canonical(other))
      : sameItems(itemsOf(own, syntax), itemsOf(other, syntax), { ...reading, keepsDots }),
  );
}
