// The comparisons by which a claim can be confirmed. There is no other way.
import type { ValueSyntax } from "../../languages/language.ts";
import { insideQuotes, isLiteral, itemsOf } from "./literals.ts";
import { firstDifference, outputLines, significantLines } from "./pin.ts";
import { fitsRows, type Rows } from "./rows.ts";
import { type Reading, sameValue, stringIn } from "./same-value.ts";

/** What a claim is about. It has one of `spellings`, `text` and `tables`, or else is several evaluations. */
export interface Subject {
  /** A value, as the language shows it and then in any other true way. */
  spellings?: readonly string[];
  unordered?: boolean;
  type?: string;
  /** Printed text, without its last line break. */
  text?: string;
  /** The spellings of each value other than a string that is printed in `text`. */
  values?: readonly (readonly string[])[];
  tables?: readonly Rows[];
  /** The evaluations of a statement that ran several times. */
  times?: readonly Subject[];
}

type Rule = (written: string, subject: Subject, reading: Reading) => boolean;

/** `~0.33`, `about 0.33`, `0.33 (rounded)` */
const ROUNDED =
  /^(?:[~≈]|approx\w*\.?|about|roughly) ?(-?\d+(?:\.\d+)?)$|^(-?\d+(?:\.\d+)?),? \(?(?:approx\w*\.?|roughly|rounded)\)?$/i;
/** How many ways to read one claim as a series of values are tried. */
const MOST_TRIES = 5000;

/** A string may be written bare only where the language shows it so, and is then compared letter by letter. */
function isSpelling(written: string, spellings: readonly string[], reading: Reading): boolean {
  const strings = spellings.map((each) => stringIn(each, reading.syntax));
  return spellings.some((real, index) =>
    strings.includes(real)
      ? written === real && (!index || !isLiteral(real, reading.syntax))
      : sameValue(written, real, reading),
  );
}

/** A value such as `[1, 2]` or `Point(1, 2)`, and not a sentence that an object gives as its text. */
function isValueShaped([printed = "", ...others]: readonly string[], syntax: ValueSyntax): boolean {
  const last = itemsOf(printed, syntax).at(-1);
  const isWhole =
    last?.kind === "group"
      ? last.closed && /^[\w$.:#]* ?(?:\(\d+\) )?$/.test(printed.slice(0, last.start))
      : last?.start === 0;
  return others.length > 0 || isWhole;
}

/** The printed text as a series of values, with the text between them. A line without a value is one string. */
function piecesOf({ text = "", values = [] }: Subject, syntax: ValueSyntax): (string | readonly string[])[] {
  const known = values
    .filter((each) => each[0] && isValueShaped(each, syntax))
    .sort((a, b) => (b[0]?.length ?? 0) - (a[0]?.length ?? 0));
  const pieces: (string | readonly string[])[] = [];
  for (let at = 0; at < text.length; ) {
    const startsLine = !at || text[at - 1] === "\n";
    const isHere = ([printed = ""]: readonly string[]): boolean =>
      text.startsWith(printed, at) && !text[at + printed.length]?.trim();
    const rest = text.slice(at).split("\n", 1)[0] as string;
    const value = known.find(isHere) ?? (startsLine && rest ? [rest, JSON.stringify(rest)] : undefined);
    const piece = value ?? (/^\s/.test(rest) ? rest.charAt(0) : rest || "\n");
    pieces.push(piece);
    at += (typeof piece === "string" ? piece : (piece[0] as string)).length;
  }
  return pieces;
}

/** Between two literals, a comma or a space may stand for a space or a line break: `1, 2, 3`. */
function fitsPieces(
  written: string,
  pieces: readonly (string | readonly string[])[],
  reading: Reading,
): boolean {
  let tries = 0;
  const fitsFrom = (index: number, at: number, afterLiteral: boolean, needsLiteral: boolean): boolean => {
    const piece = pieces[index];
    if (piece === undefined) return at === written.length;
    if (typeof piece === "string") {
      const gaps =
        afterLiteral && /^\s$/.test(piece) && !written.includes("\n") && !reading.keepsLines
          ? [piece, ", ", " "]
          : [piece];
      return gaps.some(
        (gap) => written.startsWith(gap, at) && fitsFrom(index + 1, at + gap.length, false, gap !== piece),
      );
    }
    const rest = written.slice(at);
    const isString = stringIn(piece[1] ?? "", reading.syntax) === piece[0];
    const ends =
      index === pieces.length - 1
        ? [rest.length]
        : [
            piece[0]?.length ?? 0,
            rest.indexOf("\n"),
            ...itemsOf(rest.slice(0, 5000), reading.syntax)
              .slice(0, 20)
              .map(({ end }) => end),
          ];
    return [...new Set(ends)].some((end) => {
      const own = rest.slice(0, Math.max(end, 0));
      const isBare = isString && own === piece[0];
      const fits =
        ++tries < MOST_TRIES &&
        own &&
        !(isBare && needsLiteral) &&
        !/^\s/.test(isBare ? "" : own) &&
        isSpelling(own, piece, reading);
      return fits && fitsFrom(index + 1, at + end, !isBare, false);
    });
  };
  return pieces.length < MOST_TRIES / 5 && fitsFrom(0, 0, false, false);
}

const RULES = {
  /** `[1, 2]` for `[ 1, 2 ]`, `0xFF` for `255`. A type that is written has to be right. */
  value(written, { spellings, unordered, type }, reading) {
    const answer = reading.syntax.answer?.(written);
    if (!spellings || (answer && !answer.fits(spellings, type))) return false;
    return isSpelling(written.slice(answer?.lead.length).trim(), spellings, { ...reading, unordered });
  },
  /** `0.67 (rounded)` for `2 / 3`. */
  "rounded number"(written, { spellings, text }) {
    const [, before, after] = ROUNDED.exec(written) ?? [];
    const [own = "", real = ""] = [before ?? after, spellings?.[0] ?? text];
    const half = 0.5 * 10 ** -(own.split(".")[1]?.length ?? 0);
    return Boolean(own && real) && Math.abs(Number(real) - Number(own)) <= half * (1 + 1e-9);
  },
  /** Letter by letter, but for trailing spaces, object addresses and wildcards. */
  text(written, { text }, { syntax }) {
    const steady = (each: string): string => (syntax.addresses ? each.replace(syntax.addresses, "@") : each);
    const lines = significantLines(steady(written)).map((line) => line.text);
    const isAllDots = /^[.\s]*$/.test(written) && written.trim() !== text?.trim();
    return text !== undefined && !isAllDots && !firstDifference(lines, outputLines(steady(text)));
  },
  /** `"tea"` for the printed string tea, but not `"3"` for the printed number 3. */
  "text in quotes"(written, { text, values = [] }, { syntax }) {
    const isText = text !== undefined && !values.some(([printed]) => printed === text);
    return isText && (insideQuotes(written) === text || stringIn(written, syntax) === text);
  },
  /** `"size" Array [1, 2]` for `console.log("size", [1, 2])`. Each value is compared as a value. */
  "printed values": (written, subject, reading) =>
    Boolean(subject.text) &&
    fitsPieces(written, piecesOf(subject, reading.syntax), { ...reading, keepsZeros: true }),
  /** Cell by cell, in any database shell's layout. */
  rows: (written, { tables }) => tables !== undefined && fitsRows(written, tables),
  /** A statement in a loop gave this each time. */
  "every time": (written, { times }, reading): boolean =>
    times !== undefined &&
    [...new Map(times.map((each) => [JSON.stringify(each), each])).values()].every((each) =>
      ruleFor(written, each, reading),
    ),
  /** `1, 2, 3` for a statement that ran three times. */
  "each in turn"(written, { times = [] }, reading) {
    const plain = times.map(({ text, spellings }) => text ?? spellings?.[0]);
    const pieces = times.flatMap(({ spellings }) => (spellings ? ["\n", spellings] : [])).slice(1);
    const isListed = times.length > 0 && [", ", " "].some((gap) => plain.join(gap) === written);
    // With a wildcard, a list could hide an evaluation that does not match.
    return (
      isListed || (pieces.length > 0 && !written.includes("[..]") && fitsPieces(written, pieces, reading))
    );
  },
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;
export const RULE_NAMES = Object.keys(RULES) as RuleName[];

/** The rule by which the written text is true of the subject, if there is one. */
export function ruleFor(written: string, subject: Subject, reading: Reading): RuleName | undefined {
  return written.trim() ? RULE_NAMES.find((name) => RULES[name](written, subject, reading)) : undefined;
}
