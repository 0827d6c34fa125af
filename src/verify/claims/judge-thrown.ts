import { placeIn } from "../../article/source.ts";
import type { Observation, Thrown } from "../../languages/language.ts";
import { type Claim, problemAt } from "./claim.ts";
import type { Row } from "./comments.ts";
import { quote } from "./mismatch.ts";
import { EXCUSES, type Tally } from "./tally.ts";
import { describeThrown, errorClaimOf, likeness } from "./throws.ts";

/** If the comment says that its statement throws, and not what that shows, judges it and returns its rows. */
export function judgeThrown(claim: Claim, errors: readonly Observation[], tally: Tally): Row[] | undefined {
  const { form, evaluations, language, part, endsOn = claim.line } = claim;
  const stated = errorClaimOf(claim);
  const mayBeResult =
    stated?.isShown && (form.kind !== "plain" || evaluations.some(({ printed }) => printed));
  if (!stated || (!errors.length && (mayBeResult || !evaluations.length))) return undefined;
  const liken = (thrown: Thrown): ReturnType<typeof likeness> => {
    const found = likeness(stated, thrown);
    // A general name such as `Error` is no excuse for a name that is misspelt.
    const isTypo =
      !stated.words &&
      thrown.names[0]?.split(/[.:]/).at(-1) !== stated.name?.split(/[.:]/).at(-1) &&
      language.missingName?.test(describeThrown(thrown));
    // Without a word for throwing, only the error's own message shows that the comment is about it.
    return (isTypo && stated.name) || (stated.isShown && found === "kind") ? "other" : found;
  };
  const { thrown, rethrown } = errors.find((each) => liken(each.thrown as Thrown) !== "same") ?? {};
  const [value] = evaluations[0]?.shown ?? [];
  const message = thrown
    ? `this throws ${quote(describeThrown(thrown))}, which is not the error that is written`
    : `this does not ${errors.length ? "always " : ""}throw${value ? `: its result is ${quote(value)}` : ""}`;
  const problem = problemAt(claim, message, "Mend the statement or the comment.");
  if (!thrown && !evaluations.length) tally.count();
  else if (form.kind === "value" && (thrown || !errors.length)) tally.count(problem);
  else if (!thrown || rethrown || liken(thrown) === "kind") tally.warn(problem, EXCUSES.prose);
  else {
    // A label may be prose, so it excuses only the error that it names.
    tally.result.failure ??= {
      faults: [{ phase: "runtime", name: thrown.names[0], message: thrown.message }],
      isOwn: true,
    };
    tally.result.problems.push({
      ...problem,
      kind: "runtime",
      ...placeIn(part.source, { line: endsOn }),
      length: undefined,
    });
  }
  return claim.rows.slice(0, claim.length);
}
