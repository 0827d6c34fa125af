// An example as one clean program, with the declarations and the earlier statements that it needs.
import type { ArticleSettings } from "../../config/schema.ts";
import { savedFiles, shellWord, stepsThatRan, withInput } from "../common/script.ts";
import type { Download, Outcome, Step } from "../language.ts";
import { fileFor } from "./build.ts";
import type { Grammar } from "./dialect.ts";
import { generate } from "./generate.ts";
import { blocksOf } from "./session.ts";
import { type Stage, stagesOf } from "./stages.ts";
import { parserFor } from "./tree.ts";
import { type Unit, unitsOf } from "./units.ts";

const CRASH = /Sanitizer$|^SIG|^assertion$/;

export async function download(
  grammar: Grammar,
  steps: readonly Step[],
  settings: ArticleSettings,
): Promise<Download> {
  const ran = stepsThatRan(steps);
  const outcomeOf = (id: number): Outcome => ran.find(({ snippet }) => snippet.id === id)?.outcome ?? {};
  const notesOf = (id: number): Set<string> => {
    const { notes = [], faults = [], values = [] } = outcomeOf(id);
    const thrown = [...faults.map(({ name }) => name), ...values.map((each) => each.thrown?.names[0])];
    return new Set([
      ...(notes as string[]),
      ...(thrown.some((name) => CRASH.test(name ?? "")) ? ["crashes"] : []),
    ]);
  };
  const blocks = blocksOf(
    ran.map(({ snippet, caught = [] }) => ({ ...snippet, probes: caught.map((at, id) => ({ ...at, id })) })),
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
  const given = [...new Set(unit.stages.map(({ block }) => block.snippet))];
  const input = given.flatMap(({ stdin }) => stdin ?? []);
  const args = given.find((each) => each.args.length)?.args ?? [];
  // The earlier statements stay as the article has them, so the command passes over what they print.
  const earlier = given
    .slice(0, -1)
    .map(({ id }) => outcomeOf(id).stdout ?? "")
    .join("");
  const skip = earlier.endsWith("\n")
    ? `-n +${earlier.split("\n").length}`
    : `-c +${Buffer.byteLength(earlier) + 1}`;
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
    command: [...commands, earlier ? `${run} | tail ${skip}` : run].join(" && "),
    isFixed: true,
  };
}
