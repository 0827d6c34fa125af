import { OPTIONAL } from "../languages/table.ts";
import { type ArticleResult, claimsIn, type ExampleResult, type Status } from "../verify/result.ts";
import { count } from "./style.ts";

const STATUSES: readonly Status[] = ["passed", "failed", "blocked", "skipped", "unchecked"];

function tally(examples: readonly ExampleResult[]): [Status, number][] {
  return STATUSES.map((status) => [status, examples.filter((example) => example.status === status).length]);
}

/** `3 passed, 1 skipped` */
export function briefTally({ examples }: ArticleResult): string {
  const parts = tally(examples).flatMap(([status, amount]) => (amount ? [`${amount} ${status}`] : []));
  return parts.join(", ") || "no examples";
}

/** Says which results were not produced on this machine. */
export function recordsNote(results: readonly ArticleResult[]): string | undefined {
  const recorded = results.flatMap(({ examples }) => examples).filter(({ source }) => source === "record");
  if (!recorded.length) return undefined;
  const languages = [...new Set(recorded.map(({ example }) => example.language?.label))].sort().join(", ");
  return `${count(recorded.length, "example")} came from records and did not run here, for want of a toolchain: ${languages}`;
}

/** Names the setting that would verify the blocks of a built-in language that is not turned on. */
export function languagesNote(results: readonly ArticleResult[]): string | undefined {
  const off = results
    .flatMap(({ examples }) => examples)
    .flatMap(
      ({ status, example }) =>
        (status === "unchecked" && OPTIONAL.find(({ fences }) => fences.includes(example.name))) || [],
    );
  const ids = [...new Set(off.map(({ id }) => id))];
  if (!ids.length) return undefined;
  const setting = `languages: [${ids.map((id) => `"${id}"`).join(", ")}]`;
  return `to verify ${count(off.length, "more block")}, put \`${setting}\` in runpress.config.mjs, or try \`--languages ${ids}\``;
}

function claimsNote(examples: readonly ExampleResult[]): string {
  const counts = Object.entries(claimsIn(examples));
  const total = counts.reduce((sum, [, amount]) => sum + amount, 0);
  const parts = counts.map(([state, amount]) => `${amount} ${state}`);
  return total ? `; ${count(total, "claim")}: ${parts.join(", ")}` : "";
}

/** The closing line, which accounts for every block and every claim. */
export function summaryOf(results: readonly ArticleResult[], problems: number, warnings: number): string {
  const examples = results.flatMap((result) => result.examples);
  const cached = examples.filter(({ source }) => source === "cache").length;
  const notes = [
    problems > 0 && count(problems, "problem"),
    warnings > 0 && count(warnings, "warning"),
    cached > 0 && `${cached} from the cache`,
  ].filter(Boolean);
  const statuses = tally(examples).map(([status, amount]) => `${amount} ${status}`);
  const subject = `${count(examples.length, "block")} in ${count(results.length, "article")}`;
  return `${subject}: ${statuses.join(", ")}${claimsNote(examples)}${notes.length ? ` (${notes.join("; ")})` : ""}`;
}
