// Turns what a language reports into problems at the author's own lines.
import path from "node:path";
import type { Example, Place, Problem } from "../../article/article.ts";
import { positionOfKey } from "../../article/read.ts";
import { placeIn } from "../../article/source.ts";
import type { Fault, Location } from "../../languages/language.ts";
import type { Part, Plan } from "../plan.ts";

const KINDS: Record<Fault["phase"], Problem["kind"]> = {
  compile: "compile",
  dependency: "compile",
  runtime: "runtime",
  unreported: "runtime",
  limit: "limit",
  patch: "mismatch",
};

export function fenceOf(plan: Pick<Plan, "article">, { fence }: Example): Place {
  return { file: plan.article.file, line: fence.line, column: fence.column };
}

export function describeFault({ name, message }: Fault): string {
  if (!name || message.startsWith(name)) return message;
  return message ? `${name}: ${message}` : name;
}

/** The part's own entry if it is in a transcript, else its fence. */
export function placeOfPart(plan: Plan, part: Part): Place {
  return part.entry === undefined ? fenceOf(plan, part.example) : placeIn(part.source);
}

function placeOfSetting({ article }: Plan, setting: string): Place {
  const index = article.settings.dependencies?.indexOf(setting) ?? -1;
  const declared = article.dependencies.find(({ text }) => text === setting)?.at;
  if (declared?.file === article.file) return declared;
  const key = index < 0 ? [setting] : ["dependencies", index];
  return { file: article.file, ...positionOfKey(article, ["examples", ...key]) };
}

export function placeOf(plan: Plan, part: Part, at: Location | undefined): Place | undefined {
  if (!at) return undefined;
  if ("setting" in at) return placeOfSetting(plan, at.setting);
  if ("snippet" in at) {
    const owner = plan.parts[at.snippet];
    return owner && (at.line === undefined ? placeOfPart(plan, owner) : placeIn(owner.source, at));
  }
  // Paths have been scrubbed by now, so the two folders that matter have fixed names.
  const name = path.posix.normalize(at.file.replace(/^\/example\//, ""));
  const saved = plan.parts
    .slice(0, part.snippet.id + 1)
    .findLast(({ snippet }) => snippet.file === name && !snippet.isPatch);
  if (saved) return placeIn(saved.source, at);
  if (!name.startsWith("/project/")) return undefined;
  return { file: name.slice("/project/".length), line: at.line ?? 1, column: at.column ?? 1 };
}

function usualHint(fault: Fault, { example, entry, isPrelude }: Part): string | undefined {
  if (isPrelude) return "This is in a prelude, which runs before the examples.";
  if (fault.phase !== "compile" && fault.phase !== "runtime") return undefined;
  if (example.inline)
    return "A value in prose is one expression, and continues the last example above it that is not isolated.";
  if (entry !== undefined) return "If the entry is meant to fail, write the error below it as its answer.";
  const text = fault.name ?? "…";
  if (fault.phase === "compile") {
    return `If the error is the point of the example, mark it \`fails="${text}"\`. For a fragment, use \`skip="why"\`.`;
  }
  if (example.language?.runsOnlyWhenAsked)
    return "If the command is meant to fail, mark the block with its `exit=` code.";
  return `If it is meant to throw, mark it \`throws="${text}"\`. To check it without running it, use \`no-run\`.`;
}

export function faultProblem(plan: Plan, part: Part, fault: Fault): Problem {
  const place = placeOf(plan, part, fault.at);
  const own = placeOfPart(plan, part);
  const elsewhere = place && !(fault.at && "snippet" in fault.at && fault.at.snippet === part.snippet.id);
  const origin =
    elsewhere && fault.phase === "runtime"
      ? `Reached from the example at ${own.file}:${own.line}.`
      : undefined;
  return {
    kind: KINDS[fault.phase],
    ...(place ?? own),
    length: place && fault.length,
    message: describeFault(fault),
    hint: [origin, fault.hint ?? usualHint(fault, part)].filter(Boolean).join(" ") || undefined,
  };
}
