// Shows a part of an example's result once, or once for each group of versions on which it is the same.
import type { ExampleResult } from "../../verify/result.ts";
import { escapeText, tag } from "../html.ts";
import type { Labels } from "../labels.ts";
import { fillLabel } from "../script-labels.ts";

/** The result on each version, oldest first. */
export function variantsOf(result: ExampleResult): ExampleResult[] {
  return (
    result.variants?.map((variant) => ({ ...result, ...variant, problems: result.problems })) ?? [result]
  );
}

/** `parts` has the HTML for each of `variantsOf(result)`. */
export function byVersion(
  { variants = [] }: ExampleResult,
  parts: readonly string[],
  labels: Labels,
): string {
  if (new Set(parts).size === 1) return parts[0] as string;
  const groups = Map.groupBy(variants, (_, index) => parts[index] as string);
  const sections = [...groups].map(([html, own]) => {
    const versions = own.map(({ version }) => version).join(", ");
    const heading = fillLabel(html ? labels.onVersions : labels.nothingOnVersions, { versions });
    return tag(
      "div",
      { class: "rp-version" },
      tag("p", { class: "rp-version-name" }, escapeText(heading)),
      html,
    );
  });
  return sections.join("");
}
