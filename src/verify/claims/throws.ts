// The claim that a statement throws.
import type { Thrown } from "../../languages/language.ts";
import type { Comment } from "./comments.ts";
import { insideQuotes } from "./literals.ts";
import { ANY_TEXT, matchesLine, WORD_EDGE } from "./pin.ts";

/** With no name and no words, any error will do. */
export interface ErrorClaim {
  name?: string;
  /** Words of its message. */
  words?: string;
  /** The comment only shows an error, with no word for throwing, so it may also state a value or output. */
  isShown?: boolean;
}

const VERB = /^(?:throws|raises)\b:?\s*/i;
const NAMED = /^(?:an? |new )?`?((?:[\w$]+(?:\.|::|\/))*[A-Z][\w$]*)`?(.*)$/s;
const ERROR_NAME = /(?:Error|Exception|ExceptionInfo|Warning|Exit|Interrupt|Iteration|Throwable)$|[.:]/;
/** `Uncaught TypeError: f is not a function`, `KeyError (no key)`, or the name alone. */
const SHOWN =
  /^(?:Uncaught (?:\(in promise\) )?)?((?:[\w$]+(?:\.|::))*(?:[A-Z][\w$]*)?(?:Error|Exception|Iteration))(?:!?$|: (.*)| \((.*)\)$)/;
/** `panics`, or `panic: index out of range` */
const PANIC = /^(?:[Pp]anics!?$|[Pp]anics?: (.+))/;
/** `key not found: :cup (KeyError)` */
const SHOWN_LAST = /^(.+) \(([A-Z][\w:]*(?:Error|Exception))\)$/;

function wordsOf(text: string): string {
  const words = text.trim().replace(/(?<!\.)\.$/, "");
  return (insideQuotes(words) ?? words).replace(/\s*(?:\.\.\.|…)\s*/g, ANY_TEXT);
}

function shownError({ head, following }: Comment): ErrorClaim | undefined {
  const lines = head.text
    ? [head.text]
    : following()
        .map(({ text }) => text)
        .filter(Boolean);
  const text = (lines[0]?.startsWith("Traceback (") ? lines.at(-1) : lines[0]) ?? "";
  const panic = PANIC.exec(text);
  if (panic) return { name: "Error", words: wordsOf(panic[1] ?? ""), isShown: true };
  const [, name, afterColon, words = afterColon ?? ""] = SHOWN.exec(text) ?? [];
  const [, wordsFirst = words, nameLast = name] = SHOWN_LAST.exec(name ? "" : text) ?? [];
  return nameLast ? { name: nameLast, words: wordsOf(wordsFirst), isShown: true } : undefined;
}

/** What a comment says that its statement throws, if it says so. */
export function errorClaimOf(comment: Comment): ErrorClaim | undefined {
  const { form, head } = comment;
  const isArrow = form.kind === "value" || form.kind === "arrow";
  if (isArrow ? !VERB.test(head.text) : form.says !== "throws")
    return head.text || form.kind === "label" ? shownError(comment) : undefined;
  const text = isArrow ? head.text.replace(VERB, "") : head.text;
  const [, name = "", rest = ""] = NAMED.exec(text) ?? [];
  if (ERROR_NAME.test(name) || (/[a-z][A-Z]/.test(name) && /^(?:$|[:(]| \()/.test(rest))) {
    // `: too hot`, `("too hot")`, `with message "too hot"`
    const [, ...words] =
      /^:(.*)$|^\((.*)\)\.?$|^,? (?:with|saying|-|(?=["']))[^"'`]*(["'`].*["'`])/s.exec(rest) ?? [];
    return { name, words: wordsOf(words.find(Boolean) ?? "") };
  }
  if (!isArrow) return undefined;
  return /^(?:an? )?(?:error|exception)?\.?$/i.test(text) ? {} : { words: wordsOf(text) };
}

export function describeThrown({ names: [name], message }: Thrown): string {
  return [name, message].filter(Boolean).join(": ");
}

/** `kind`: it is the error that is named, in other words. */
export function likeness({ name, words, isShown }: ErrorClaim, thrown: Thrown): "same" | "kind" | "other" {
  const last = (qualified: string): string => qualified.split(/[.:/$]/).at(-1) as string;
  const isNamed = (real: string): boolean =>
    real === name || last(real) === name || real === last(name ?? "");
  // Authors write `Error:` before the message of any error, in any language.
  if (name && !thrown.names.some(isNamed) && !(isShown && name === "Error")) return "other";
  const says = (text: string): boolean => {
    const pattern =
      ANY_TEXT + (/^\w/.test(text) ? WORD_EDGE : "") + text + (/\w$/.test(text) ? WORD_EDGE : "") + ANY_TEXT;
    return [...thrown.names.map((each) => `${each}: `), ""].some((lead) =>
      matchesLine(pattern, lead + thrown.message),
    );
  };
  if (!words || says(words) || says(wordsOf(words.replace(/ \(\p{L}[^()]*\)$/u, "")))) return "same";
  return name ? "kind" : "other";
}
