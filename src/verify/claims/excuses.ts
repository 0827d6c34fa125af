// When a comment that is not true is no claim at all, or only a warning, because a fair reader takes it another way.
import { type Claim, codeOf } from "./claim.ts";
import type { Row } from "./comments.ts";
import { textOf, uncommented } from "./extent.ts";
import { insideQuotes, isLiteral, isMark, itemsOf } from "./literals.ts";
import { lookAlike } from "./mismatch.ts";
import { isFirm, withRemark } from "./remarks.ts";
import { ruleFor } from "./rules.ts";
import type { Candidate } from "./subjects.ts";

/** `i++`, `list.splice(0, 1)`, `list.sort!` */
const CHANGES =
  /\+\+|--|\.(?:push|pop|shift|unshift|splice|add\w*|put\w*|set\w*|insert|remove\w*|delete\w*|append|\w+!)(?!\w)/;
/** `const { a } = pair`, `a, b = 1, 2` */
const UNPACKS = /[\]})]\s*=[^=>]|^\s*\w+(?:, *\w+)+ *=[^=]/;

/** The text of the rows, and the value in it without its remark or a REPL's `res0: Int =`. */
export function statedValue({ language, syntax }: Claim, rows: readonly Row[]) {
  const text = uncommented(textOf(rows), language);
  const remarked = withRemark(text, syntax, "loosely");
  const written = (remarked?.value ?? text).slice(syntax.answer?.(text)?.lead.length).trim();
  return { text, written, remarked, isValue: /^[[{]/.test(text) || isLiteral(written, syntax, written) };
}

/** Whether it is no claim. `isAbout`: it has no subject, but may be about something all the same. */
export function isProse(
  claim: Claim,
  rows: readonly Row[],
  meant: Candidate | undefined,
  isAbout: boolean,
): boolean {
  const { form, syntax, evaluations, alone, leads } = claim;
  const { text, written, remarked } = statedValue(claim, rows);
  const isNumbering = /^\d+\./.test(text)
    ? remarked || (alone && leads)
    : alone && leads && /^\d+$/.test(text);
  const isBare =
    isLiteral(written, syntax, meant?.actual) &&
    !isNumbering &&
    !(form.kind === "plain" && /^\(\d+\)$/.test(text));
  const returnsNothing =
    form.says === "returns" &&
    isBare &&
    evaluations.some(({ shown }) => syntax.absent?.includes(shown[0] ?? ""));
  if (form.kind === "value") return false;
  if (form.kind === "plain" ? !isBare : claim.isRemote && (leads || !isBare)) return true;
  return !meant && !returnsNothing && (!isAbout || Boolean(form.isString));
}

/** Whether a label or an arrow that is not true is only a warning. */
export function mayBeProse(
  claim: Claim,
  rows: readonly Row[],
  { says, actual, subjects }: Candidate,
): boolean {
  const { form, syntax } = claim;
  const { written, remarked } = statedValue(claim, rows);
  const values = says === "the value is" ? claim.evaluations.map(({ shown: [first = ""] }) => first) : [];
  const code = codeOf(claim);
  const isCollection = (text: string): boolean => itemsOf(text, syntax).at(-1)?.kind === "group";
  const mayBeChanged = CHANGES.test(code) || (isCollection(written) && !isCollection(actual));
  const reasons = {
    "a bare literal may number a step": form.kind === "plain",
    "it has words": !isLiteral(written, syntax, actual),
    "it is hedged": form.hedged || (remarked && !isFirm(remarked)),
    "it may be about code that is commented out": claim.isRemote,
    "it looks the same": lookAlike(written, actual),
    "it is true at times": subjects.some(({ times }) =>
      times?.some((each) => ruleFor(written, each, { syntax })),
    ),
    "it lists what is possible":
      values.length === 1 && itemsOf(written, syntax).some((item) => isMark(item, ",")),
    "the value is not shown as a literal": values.some((real) => syntax.opaque?.test(real)),
    "the value is wrapped, as in Optional[5]": values.some(
      (real) => /^\p{Lu}\w*[[(](.*).$/su.exec(real)?.[1] === (insideQuotes(written) ?? written),
    ),
    "it says what the statement changed":
      values.length && (UNPACKS.test(code) || (form.says !== "returns" && mayBeChanged)),
  };
  return Object.values(reasons).some(Boolean);
}
