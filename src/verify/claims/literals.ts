// Reads the text in which a value is written: its strings, words and brackets.
import type { Language, ValueSyntax } from "../../languages/language.ts";

interface Span {
  start: number;
  end: number;
}

/** For a string, `text` is what it holds. For a group, it is the opening bracket. */
export type Item = Span & { text: string } & (
    | { kind: "string" | "atom" | "word" | "mark" }
    | { kind: "group"; items: Item[]; closed: boolean }
  );

const USUAL: ValueSyntax = { constants: ["true", "false", "null", "nil"] };

export function syntaxOf(language: Language | undefined): ValueSyntax {
  return language?.values ?? USUAL;
}

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "#{": "}" };
const DEEPEST = 100;
const TOKEN =
  /(?<![\p{L}\p{N})\]])[-+]?\.?\d(?:\w|\.(?=\d)|(?<=\de)[-+](?=\d))*|[\p{L}\p{N}_$][\p{L}\p{N}\p{M}_$]*|#\{|=>|->|[\s\S]/uy;
const NUMBER = /^[-+]?(?:0[xob][\da-f_]+|(?!0\d)(?:\d[\d_]*)?\.?\d[\d_]*(?:e[-+]?\d+)?)[nmlfdg]?$/i;
const ESCAPE = /\\(?:u\{([\da-f]{1,6})\}|u([\da-f]{4})|x([\da-f]{2})|([\s\S]))/gi;
const ESCAPED: Record<string, string> = { n: "\n", t: "\t", r: "\r" };

function unescaped(text: string): string {
  return text.replace(ESCAPE, (whole, long, short, byte, letter) => {
    if (letter) return ESCAPED[letter] ?? (/\w/.test(letter) ? whole : letter);
    const point = Number.parseInt(long ?? short ?? byte, 16);
    return point > 0x10ffff ? whole : String.fromCodePoint(point);
  });
}

function closingQuote(text: string, open: number): number {
  for (let at = open + 1; at < text.length; at += text[at] === "\\" ? 2 : 1)
    if (text[at] === text[open]) return at;
  return -1;
}

function* tokensOf(text: string, syntax: ValueSyntax): Generator<Item> {
  const atom = syntax.atom && new RegExp(syntax.atom.source, "uy");
  const quotes = new Set(syntax.quotes ?? "\"'`");
  let previous: Item | undefined;
  for (let start = 0; start < text.length; start = previous.end) {
    while (/\s/.test(text[start] ?? "")) start++;
    const letter = text[start];
    if (letter === undefined) return;
    const isApostrophe = letter === "'" && previous?.kind === "word" && previous.end === start;
    const close = quotes.has(letter) && !isApostrophe ? closingQuote(text, start) : undefined;
    if (close === -1) quotes.delete(letter);
    if (close !== undefined && close > 0) {
      previous = { kind: "string", text: unescaped(text.slice(start + 1, close)), start, end: close + 1 };
    } else {
      TOKEN.lastIndex = start;
      if (atom) atom.lastIndex = start;
      const own = atom?.exec(text)?.[0];
      const token = own || (TOKEN.exec(text)?.[0] as string);
      const isAtom = own || NUMBER.test(token) || syntax.constants.includes(token);
      const kind = isAtom ? "atom" : /[\p{L}\p{N}_$]/u.test(token) ? "word" : "mark";
      previous = { kind, text: token, start, end: start + token.length };
    }
    yield previous;
  }
}

export function itemsOf(text: string, syntax: ValueSyntax): Item[] {
  const top: Item[] = [];
  const open: Extract<Item, { kind: "group" }>[] = [];
  for (const token of tokensOf(text, syntax)) {
    const inner = open.at(-1);
    const mark = token.kind === "mark" ? token.text : "";
    if (inner && mark === CLOSERS[inner.text]) {
      Object.assign(inner, { end: token.end, closed: true });
      open.pop();
    } else if (CLOSERS[mark] && open.length < DEEPEST) {
      open.push({ ...token, kind: "group", end: text.length, items: [], closed: false });
      (inner?.items ?? top).push(open.at(-1) as Item);
    } else (inner?.items ?? top).push(token);
  }
  return top;
}

export const isMark = (item: Item | undefined, ...marks: string[]): boolean =>
  item?.kind === "mark" && marks.includes(item.text);

export const joinsKey = (item: Item | undefined): boolean => isMark(item, ":", "=>", "=", "->");

/** Changes the parts of a text that are outside its strings. */
export function outsideStrings(text: string, syntax: ValueSyntax, change: (part: string) => string): string {
  let [result, copied] = ["", 0];
  for (const { kind, start, end } of tokensOf(text, syntax)) {
    if (kind !== "string") continue;
    result += change(text.slice(copied, start)) + text.slice(start, end);
    copied = end;
  }
  return result + change(text.slice(copied));
}

export function isUnfinished(text: string, syntax: ValueSyntax): boolean {
  const last = itemsOf(text, syntax).at(-1);
  return last?.kind === "group" && !last.closed;
}

/** Browsers show printed text in quotes, and leave the quotes inside it as they are. */
export function insideQuotes(text: string): string | undefined {
  return /^(["'`]).*\1$/s.test(text) && !/["'`],? (?:or|and|then) ["'`]/.test(text)
    ? text.slice(1, -1)
    : undefined;
}

function areLiterals(items: readonly Item[], nested: boolean, isTag: (word: string) => boolean): boolean {
  return items.every((item, index) => {
    const [next, afterNext] = [items[index + 1], items[index + 2]];
    if (item.kind === "group") return item.closed && areLiterals(item.items, true, isTag);
    if (item.kind === "mark") return item.text === "," || (nested && joinsKey(item));
    if (item.kind !== "word") return true;
    const tags = next?.kind === "group" || (next?.kind === "word" && afterNext?.kind === "group");
    return (nested && joinsKey(next)) || (tags && isTag(item.text));
  });
}

/**
 * Whether nobody could take the text for prose. A word before a bracket counts only if it is one of the
 * language's own tags or is in the `real` value, since it may be a call.
 */
export function isLiteral(text: string, syntax: ValueSyntax, real = ""): boolean {
  if (insideQuotes(text) !== undefined && text.split(text.charAt(0)).length % 2) return true;
  const items = itemsOf(text, syntax);
  const isTag = (word: string): boolean =>
    syntax.tags?.test(word) || (/^\p{Lu}/u.test(word) && real.includes(word));
  return items.some(({ kind }) => kind !== "mark") && areLiterals(items, false, isTag);
}

const WORD = /[\p{L}\p{N}_]/u;

/** One spelling for all that differ only in spacing, quote style or a trailing comma, outside strings. */
export function canonical(text: string): string {
  const parts: string[] = [];
  const unpaired = new Set<string>();
  let spaced = false;
  for (let at = 0; at < text.length; at++) {
    const letter = text[at] as string;
    if (/\s/.test(letter)) {
      spaced = true;
      continue;
    }
    const close = "\"'`".includes(letter) && !unpaired.has(letter) ? closingQuote(text, at) : undefined;
    if (close !== undefined && close > 0) {
      parts.push(
        `\x02${text.slice(at + 1, close).replace(/\\(.)/gs, (whole, next) => ("\"'`".includes(next) ? next : whole))}\x03`,
      );
      at = close;
    } else {
      if (close !== undefined) unpaired.add(letter);
      // `(1 2)` is not `(12)`, and `(1 .5)` is not `(1.5)`.
      const joins = /[\p{L}\p{N}_.]/u.test(letter) && WORD.test(parts.at(-1)?.at(-1) ?? "");
      if (spaced && joins) parts.push(" ");
      if ("]}".includes(letter) && parts.at(-1) === ",") parts.pop();
      parts.push(letter);
    }
    spaced = false;
  }
  return parts.join("");
}
