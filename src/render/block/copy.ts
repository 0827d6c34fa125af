// What Copy gives, where that is not simply the code on the page without its prompts, answers and deleted lines.
import type { Example } from "../../article/article.ts";
import { commandsIn } from "./copy-commands.ts";
import { asScript } from "./copy-script.ts";

/** `--- a/file`, `@@ -1 +1 @@` and the other lines of a patch that are in neither version of the file. */
const PATCH_HEADER =
  /^(?:diff |index \w+\.\.|@@|\\ No newline|(?:new|deleted|old) (?:file )?mode |(?:similarity index|rename from|rename to) )/;

/** The code as it is after the change. */
function afterChange(diff: string): string {
  const all = diff.split("\n");
  const lines = all.filter(
    (line, at) => !PATCH_HEADER.test(line) && !(line.startsWith("+++ ") && all[at - 1]?.startsWith("--- ")),
  );
  const kept = lines.filter((line) => !line.startsWith("-"));
  // A diff written by hand may leave its unchanged lines unindented, and put a space after each sign.
  const hasMargin = kept.every((line) => /^(?:[ +]|$)/.test(line));
  const isPadded = lines.length === all.length && lines.every((line) => /^(?:[-+ ] |[-+ ]?$)/.test(line));
  const added = kept.filter((line) => /^\+./.test(line));
  const signIsApart = !hasMargin && added.every((line) => /^\+ (?: {2})*\S/.test(line));
  return kept
    .map((line) =>
      hasMargin ? line.slice(isPadded ? 2 : 1) : line.replace(signIsApart ? /^\+ ?/ : /^\+/, ""),
    )
    .join("\n");
}

/** For a block that does not run, by its fence name. */
export function copyOfText(name: string, text: string): string | undefined {
  return /^(?:u?diff|patch)(?:$|-)/.test(name) ? afterChange(text) : commandsIn(name, text);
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
