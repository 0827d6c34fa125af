import type { Context, Engine, Outcome, Scope, Session } from "../../languages/language.ts";
import type { KeptOutcome } from "../evidence.ts";
import { isFailure, judgePart } from "../judge/expectations.ts";
import { judgeScope } from "../judge/judge.ts";
import type { Part, Plan } from "../plan.ts";
import { ProjectFolder } from "../project/folder.ts";
import { gatherOutcomes } from "./inquiry.ts";
import { awaitFile, shownFigures } from "./shown.ts";

/** An outcome as it is stored: plain JSON with nothing empty in it, and no path of this machine. */
function portable(outcome: Outcome, scrub: (text: string) => string): Outcome {
  const { stdout = "" } = outcome;
  const shifts = scrub(stdout) !== stdout;
  const moved = (offset: number): number => (shifts ? scrub(stdout.slice(0, offset)).length : offset);
  const tables = outcome.tables?.map((table) => ({
    ...table,
    start: moved(table.start),
    end: moved(table.end),
  }));
  const values = outcome.values?.map((each) =>
    each.offset ? { ...each, offset: moved(each.offset) } : each,
  );
  const fields = Object.entries({ ...outcome, tables, values }).filter(
    ([key, value]) => value !== "" && !(Array.isArray(value) && !value.length && key !== "declares"),
  );
  return JSON.parse(
    JSON.stringify(Object.fromEntries(fields), (_, value) =>
      typeof value === "string" ? scrub(value) : (value ?? undefined),
    ),
  );
}

export interface Ran {
  outcomes: KeptOutcome[];
  inputs: string[];
  /** See `Session.complete`. */
  complete: boolean;
}

function supply({ workspace }: Session, { article, scope }: Plan): void {
  if (!article.dataFiles.length || !scope.snippets.some(({ action }) => action === "run")) return;
  if (!workspace) throw new Error("it has no working folder to put `examples.files` in");
  for (const { name, bytes } of article.dataFiles) workspace.save(name, bytes);
}

/** Runs a scope's snippets in order. */
export async function runScope(plan: Plan, engine: Engine, context: Context): Promise<Ran> {
  const { limits } = context.config;
  const inputs = new Set<string>();
  let complete = true;
  const runOnce = async (scope: Scope): Promise<Outcome[]> => {
    const session = await engine.open(scope);
    const outcomes: Outcome[] = [];
    let hasFailed = false;
    try {
      supply(session, plan);
      const hasFolder =
        plan.family === "shell" && (scope.settings.project || scope.snippets.some(({ isPatch }) => isPatch));
      const performer =
        hasFolder && session.workspace ? new ProjectFolder(session, session.workspace) : session;
      let takeFile: ReturnType<typeof awaitFile> | undefined;
      for (const snippet of scope.snippets) {
        const part = plan.parts[snippet.id] as Part;
        const show = snippet.action === "save" ? undefined : part.example.markers.show;
        if (show && !part.entry) takeFile = awaitFile(show, session.workspace, limits.shown);
        const { figures = [], ...performed } = await performer.perform(snippet);
        const { declares, ...reported } = portable(performed, (text) => context.sandbox.scrub(text));
        const endsExample = plan.parts[snippet.id + 1]?.example !== part.example;
        const outcome = {
          ...reported,
          ...(show ? endsExample && takeFile?.() : shownFigures(figures, limits.shown)),
        };
        const fails = isFailure(judgePart(plan, part, outcome, limits));
        hasFailed ||= fails;
        outcomes.push(fails && declares ? { ...outcome, declares } : outcome);
      }
    } catch (error) {
      await session.close().catch(() => {});
      // A language need not survive a failure. The rest is then blocked.
      if (hasFailed) return outcomes;
      throw error;
    }
    for (const file of (await session.close()) ?? []) inputs.add(file);
    complete &&= session.complete === true;
    return outcomes;
  };

  const outcomes = await gatherOutcomes(plan, runOnce, {
    fails: (id, outcome) => isFailure(judgePart(plan, plan.parts[id] as Part, outcome, limits)),
    judge: (all) => judgeScope(plan, { outcomes: all, versions: [], source: "run" }, limits),
  });
  return { outcomes, inputs: [...inputs], complete };
}
