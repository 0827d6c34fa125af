// An example as one clean program, with the declarations and the earlier statements that it needs.
import type { ArticleSettings } from "../../config/schema.ts";
import { savedFiles, shellWord, stepsThatRan, withInput } from "../common/script.ts";
import type { Download, Step } from "../language.ts";
import { fileFor } from "./build.ts";
import type { Grammar } from "./dialect.ts";
import { generate } from "./generate.ts";
import { blocksOf } from "./session.ts";
import { type Stage, stagesOf } from "./stages.ts";
import { parserFor } from "./tree.ts";
import { type Unit, unitsOf } from "./units.ts";

export async function download(
  grammar: Grammar,
  steps: readonly Step[],
  settings: ArticleSettings,
): Promise<Download> {
  const ran = stepsThatRan(steps);
  const notesOf = (id: number): Set<string> =>
    new Set(ran.find(({ snippet }) => snippet.id === id)?.outcome.notes as string[] | undefined);
  const blocks = blocksOf(
    ran.map(({ snippet }) => snippet),
    await parserFor(grammar.syntax.grammar),
    grammar,
  );
  const stages = stagesOf(blocks, notesOf);
  const last = stages.at(-1) as Stage;
  const { snippet, kind } = last.block;
  const unit = kind === "fragment" ? (unitsOf(stages).at(-1) as Unit) : { stages: [last], from: 0 };
  const others = savedFiles(steps).filter(({ name }) => name !== snippet.file);
  const saved = new Map(others.map(({ name, text }) => [name, text]));
  const hasTests = kind === "tests";
  const file = fileFor(grammar.extension, hasTests, (name) => saved.has(name));
  const command = grammar.command({ file, saved, snippet, hasTests, settings, notes: notesOf(snippet.id) });
  const given = unit.stages.map(({ block }) => block.snippet);
  const input = given.flatMap(({ stdin }) => stdin ?? []);
  const args = given.find((each) => each.args.length)?.args ?? [];
  const commands = command.split(" && ");
  const run = withInput(
    [commands.pop(), ...args.map(shellWord)].join(" "),
    input.length ? input.join("") : undefined,
  );
  return {
    files: [
      { name: file, text: `${generate([unit], stages, grammar, "download").code.text.trimEnd()}\n` },
      ...others,
    ],
    command: [...commands, run].join(" && "),
    isFixed: true,
  };
}
