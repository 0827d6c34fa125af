// What Copy gives, where that is not simply the code on the page without its prompts, answers and deleted lines.
import type { Example } from "../../article/article.ts";
import { isDiff } from "../../article/project/titles.ts";
import { readPatch } from "../../languages/common/patch.ts";
import { commandsIn } from "./copy-commands.ts";
import { asScript } from "./copy-script.ts";

/** The code as it is after the change. */
const afterChange = (diff: string): string =>
  readPatch(diff)
    .flatMap(({ kind, text }) => (kind === "added" || kind === "context" ? text : []))
    .join("\n");

/** For a block that does not run, by its fence name. */
export function copyOfText(name: string, text: string): string | undefined {
  return isDiff(name) ? afterChange(text) : commandsIn(name, text);
}

/** The code with its hidden lines, and without the deleted ones, whose numbers count only the lines on the page. */
function withHiddenLines({ code, hiddenLines, display }: Example): string {
  const deleted = display.highlights.flatMap((each) =>
    each.type === "del" && "lines" in each ? each.lines : [],
  );
  let number = 0;
  const isKept = (_: string, index: number): boolean => {
    if (hiddenLines.includes(index + 1)) return true;
    number++;
    return !deleted.some(([from, to]) => from <= number && number <= to);
  };
  return code.text.split("\n").filter(isKept).join("\n");
}

export async function copyOf(example: Example): Promise<string | undefined> {
  const { name, code, entries, language, markers, mode } = example;
  if (example.patch) return afterChange(example.patch.diff.text);
  const texts = entries?.map(({ code }) => code.text);
  if (texts && language?.family === "typescript") {
    const { parse } = await import("../../languages/typescript/syntax.ts");
    const { namesOf } = await import("../../languages/typescript/names.ts");
    return asScript(texts, (entry) => {
      const { program, error } = parse(entry, language.id === "typescript" ? "ts" : "js");
      return error ? undefined : [...namesOf(program).declared.keys()];
    });
  }
  const shown = mode === "run" || markers.save !== undefined ? undefined : copyOfText(name, code.text);
  return shown ?? (markers.hide ? (texts?.join("\n") ?? withHiddenLines(example)) : undefined);
}
