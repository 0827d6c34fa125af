import type { ExampleResult } from "../../verify/result.ts";
import type { Labels } from "../labels.ts";
import { fillLabel } from "../script-labels.ts";

/** What was done with a block, in the reader's terms. */
export interface Label {
  state: "ran" | "checked" | "expected" | "skipped" | "unverified" | "failed";
  text: string;
}

function passedLabel(
  { example: { markers, mode, check }, errors, emitted }: ExampleResult,
  labels: Labels,
): Label {
  if (check && !check.command) return { state: "unverified", text: labels.patched };
  if (markers.warns) return { state: "expected", text: labels.expectedWarning };
  if (emitted && !errors.length) return { state: "checked", text: labels.emitted };
  if (errors[0]?.phase === "compile") return { state: "expected", text: labels.expectedCompileError };
  if (errors.length) return { state: "expected", text: labels.expectedThrow };
  if (markers.exit)
    return { state: "expected", text: fillLabel(labels.expectedExit, { code: markers.exit }) };
  return mode === "run" ? { state: "ran", text: labels.ran } : { state: "checked", text: labels.checked };
}

function withClaims({ state, text }: Label, { claims }: ExampleResult, labels: Labels): Label {
  const { confirmed: count, unconfirmed } = claims;
  if (!count && !unconfirmed) return { state, text };
  const all = count === 1 ? labels.oneClaim : labels.allClaims;
  const tally = fillLabel(unconfirmed ? labels.someClaims : all, { count, total: count + unconfirmed });
  return { state, text: `${text} · ${tally}` };
}

function withVersions({ state, text }: Label, { onlyOn }: ExampleResult, labels: Labels): Label {
  return { state, text: onlyOn ? `${text} ${fillLabel(labels.onlyOn, { versions: onlyOn })}` : text };
}

export const notVerified = (labels: Labels): Label => ({ state: "unverified", text: labels.notVerified });

export function labelOf(result: ExampleResult, labels: Labels): Label {
  const { skip, save } = result.example.markers;
  switch (result.status) {
    case "passed":
      return withClaims(withVersions(passedLabel(result, labels), result, labels), result, labels);
    case "skipped":
      return {
        state: "skipped",
        text: skip ? fillLabel(labels.skippedBecause, { reason: skip }) : labels.skipped,
      };
    case "unchecked":
      return save
        ? { state: "unverified", text: result.example.patch ? labels.patched : labels.saved }
        : notVerified(labels);
    case "blocked":
      return { state: "failed", text: labels.blocked };
    case "failed":
      return { state: "failed", text: labels.failed };
  }
}
