// What `--update` writes in place of a refuted comment, and when it has to leave the comment alone.
import type { Example } from "../../article/article.ts";
import { isComment } from "../../article/transcript.ts";
import { placeIn } from "../../article/source.ts";
import type { Language } from "../../languages/language.ts";
import { uncommented } from "../claims/extent.ts";
import { insideQuotes, syntaxOf } from "../claims/literals.ts";
import { withRemark } from "../claims/remarks.ts";
import type { ValueComment } from "../result.ts";
import type { TextFile } from "./text-file.ts";

/** The real value, in the quotes that the author uses where that changes nothing else. */
function restyled(written: string, actual: string): string {
  const prefersDouble = written.includes('"') && !written.includes("'") && !/["\\]/.test(actual);
  const onlyInPairs = /^[^']*(?:(?<!\w)'[^']*'(?!\w)[^']*)*$/;
  return prefersDouble && actual.length < 10_000 && onlyInPairs.test(actual)
    ? actual.replaceAll("'", '"')
    : actual;
}

/** The real result in the form in which the claim was written, with its remark. */
function mendedText({ written, actual, isPrinted, lead }: ValueComment, { language }: Example): string {
  const own = written.slice(syntaxOf(language).answer?.(written)?.lead.length).trim();
  const { value = own, remark = "" } =
    withRemark(own, syntaxOf(language), isPrinted ? "loosely" : "any words") ?? {};
  const quote = insideQuotes(value) === undefined ? "" : value.charAt(0);
  const decimals = /round|approx|rough/i.test(remark) ? /^-?\d+\.(\d+)$/.exec(value)?.[1]?.length : undefined;
  if (decimals && Number.isFinite(Number(actual))) return Number(actual).toFixed(decimals) + remark;
  const real = isPrinted ? actual.replace(/^.*$/gm, (line) => quote + line + quote) : restyled(value, actual);
  return (lead ? `${lead} ` : "") + real + remark;
}

/** Why written lines cannot be replaced by the real ones, if they hold notes of the author's. */
export function lossIn(written: string, real: string): string | undefined {
  // `3 // surprising`, `a <- the first`, or prose below a blank line.
  const hasNote = [/\S\s+(?:\/\/|#|--|<-+|;+) \p{L}/u, /\n\s*\n\s*\p{L}+ \p{L}+ \p{L}/u].some(
    (note) => note.test(written) && !note.test(real),
  );
  return hasNote ? "it holds a note that would be lost" : undefined;
}

/** Why the comment cannot be rewritten without harm to what is around it, if it cannot. */
export function harmOf(value: ValueComment, example: Example): string | undefined {
  const { markers, display, language } = example;
  const { written, close, isPrinted } = value;
  const text = mendedText(value, example);
  // `// a note]` may close a value's bracket by chance.
  const hasSentence = !isPrinted && /\n\p{L}+ \p{L}+ \p{L}/u.test(written);
  if (hasSentence || uncommented(written, language as Language) !== written)
    return "other comments stand among its lines";
  const loss = lossIn(
    withRemark(written, syntaxOf(language), isPrinted ? "loosely" : "any words")?.value ?? written,
    value.actual,
  );
  if (loss) return loss;
  const isSentence = !isPrinted && /^\p{L}+ \p{L}+ \p{L}/u.test(written);
  if (
    isSentence ||
    (isPrinted && /\S \(\p{L}.*\)$/mu.test(text === value.actual ? written : "") && !text.includes("("))
  )
    return "it has words that may be a remark";
  if (!isPrinted && /\.\.\.|…/.test(written) && value.actual.length > 80)
    return "it is abridged, and the real result is long";
  if (!value.actual.trim()) return "the real result is empty";
  if (close && text.includes(close)) return `the real result holds \`${close}\`, which would end the comment`;
  const ranges = [
    ...(markers.hide ?? []),
    ...display.highlights.flatMap((each) => ("lines" in each ? each.lines : [])),
  ];
  const isCounted = ranges.some(([, to]) => to >= value.line) || /#L\d/.test(markers.file ?? "");
  const movesLines = text.split("\n").length !== value.extraLines + 1;
  const next = example.code.text.split("\n")[value.line + value.extraLines] ?? "";
  if (movesLines && isPrinted && !close && isComment(next, language as Language))
    return "the comment below it may be part of it";
  return movesLines && isCounted
    ? "the real result would move lines that a marker names by their numbers"
    : undefined;
}

export function rewriteValue(file: TextFile, example: Example, value: ValueComment): void {
  const { code, language } = example;
  const { line, column } = placeIn(code, { line: value.line, column: value.valueColumn });
  const opening = placeIn(code, value).column - 1;
  const text = file.line(line);
  const closer = value.close;
  const lead = text.slice(0, column - 1) + (/^\s*(?=\S)/.exec(text.slice(column - 1))?.[0] ?? " ");
  const [first = "", ...more] = mendedText(value, example).split("\n");
  const last = line + value.extraLines;
  const end = closer ? file.line(last).indexOf(closer, last === line ? column - 1 : 0) : -1;
  const tail = end < 0 ? text.slice(text.trimEnd().length) : ` ${file.line(last).slice(end)}`;
  // Further lines are comments of their own, lined up under the first.
  const margin = text.slice(0, opening).replace(/[^\s>]|(?<=[^\s>].*)>/g, " ");
  const own = language?.comments.find(([open]) => text.startsWith(open, opening))?.[0] ?? "";
  const repeated = own && /^(.)\1*/.exec(text.slice(opening))?.[0];
  const aligned = closer ? "" : (repeated || "").padEnd(lead.length - opening);
  const marker = value.repeatsLead ? lead.slice(opening) : aligned;
  const lines = [lead + first, ...more.map((each) => (margin + marker + each).trimEnd())];
  file.replace(line, ...lines.slice(0, -1), lines.at(-1) + tail);
  for (let extra = line + 1; extra <= last; extra++) file.replace(extra);
}
