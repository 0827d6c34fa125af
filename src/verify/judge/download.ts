import { savedFiles } from "../../languages/common/script.ts";
import type { Download, Language, Outcome, Step } from "../../languages/language.ts";
import type { Part, Plan } from "../plan.ts";

function joined(steps: readonly Step[], language: Language): Download {
  const runs = steps.filter(
    ({ snippet, outcome }) =>
      snippet.action === "run" && (!outcome.faults?.length || snippet === steps.at(-1)?.snippet),
  );
  const program = {
    name: `example.${language.extension}`,
    text: `${runs.map(({ snippet }) => snippet.code).join("\n\n")}\n`,
  };
  return { files: [program, ...savedFiles(steps)] };
}

/** The snippet `id`, with the saved files and all that ran before it in its process. */
export function stepsUpTo(plan: Plan, outcomes: readonly Outcome[], id: number): Step[] {
  const restart = plan.parts[id]?.example.language?.keepsDeclarations
    ? -1
    : outcomes.slice(0, id).findLastIndex(({ exitCode }) => exitCode !== undefined);
  const thrown = new Set(
    outcomes.flatMap(({ values = [] }) => values.flatMap((each) => (each.thrown ? each.probe : []))),
  );
  return plan.scope.snippets
    .slice(0, id + 1)
    .filter((snippet) => snippet.action === "save" || (snippet.action === "run" && snippet.id > restart))
    .map((snippet) => {
      const { example, comments } = plan.parts[snippet.id] as Part;
      return {
        snippet,
        outcome: outcomes[snippet.id] as Outcome,
        isEarlier: example !== plan.parts[id]?.example,
        caught: comments.flatMap(({ id, line, column }) => (thrown.has(id) ? { line, column } : [])),
      };
    });
}

/** The files that let a reader run those steps. */
export async function downloadOf(plan: Plan, outcomes: readonly Outcome[], id: number): Promise<Download> {
  const steps = stepsUpTo(plan, outcomes, id).filter(({ snippet }) => !snippet.inline);
  const language = (plan.parts[id] as Part).example.language as Language;
  const place = { root: plan.root, folder: plan.scope.folder };
  const download = (await language.download?.(steps, plan.scope.settings, place)) ?? joined(steps, language);
  const code = steps.map(({ snippet }) => [snippet.code, ...snippet.args].join(" ")).join("\n");
  // Code that lists a folder, or makes a name up, still has a part of the path in it.
  const data = plan.article.dataFiles.filter(
    ({ name }) =>
      name.split(/\/|(?=\.\w+$)/).some((part) => code.includes(part)) &&
      !download.files.some((file) => file.name === name),
  );
  return data.length ? { ...download, data } : download;
}
