// What a failed command said of its failure, and where.
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Location } from "../language.ts";

/** `TypeError: x is not a function`, `error[E0425]: …`, `E   assert 1 == 2`, `thread 'main' panicked at …` */
const ERROR =
  /^\W*(?:[\w.]*(?:Error|Exception)\b(?: \[\w+\])?:|(?:npm )?error\b|fatal\b|panic:|E {3}|thread '.*panicked)|^\S+:\d+(?::\d+)?: |: error\b/;
const FAILURE = /\b(?:fail\w*|not ok|cannot|not found|denied|refused)\b|[✖✗×]/i;
/** Stack frames, a closing brace and a rule tell nothing. */
const NOISE = /^\s+at |^[^\p{L}]*$|^Node\.js v/u;
const LINES = 3;

/** The few lines of a command's output that are most likely to say why it failed. */
export function causeIn(stderr: string, stdout = ""): string {
  const [errors = [], printed = []] = [stderr, stdout].map((text) =>
    stripVTControlCharacters(text)
      .split("\n")
      .filter((line) => !NOISE.test(line)),
  );
  // A test runner reports on standard output, where only a clear sign of failure counts.
  for (const [lines, sign] of [
    [errors, ERROR],
    [printed, ERROR],
    [errors.length > LINES ? errors : [], FAILURE],
    [errors.length ? [] : printed, FAILURE],
  ] as const) {
    const at = lines.findIndex((line) => sign.test(line));
    if (at >= 0)
      return lines
        .slice(at, at + LINES)
        .join("\n")
        .trim();
  }
  return errors.slice(-LINES).join("\n").trim();
}

/** The innermost place in one of these files that the output names, as `src/a.ts:3:7` or `File "a.py", line 3`. */
export function placeNamedIn(output: string, files: readonly string[], folder = "."): Location | undefined {
  const text = stripVTControlCharacters(output);
  const places = [...text.matchAll(/([\w@./[\]-]+\.\w+)(?::|", line |\()(\d+)(?:[:,](\d+))?/g)].flatMap(
    ([, named = "", line, column = 1]) => {
      const name = path.posix.normalize(named);
      const file =
        files.find((each) => each === path.posix.join(folder, name)) ??
        files.find((each) => `/${name}`.endsWith(`/${each}`) || each.endsWith(`/${name}`));
      return file ? { file, line: Number(line), column: Number(column) } : [];
    },
  );
  return places.at(text.includes("Traceback (most recent call last)") ? -1 : 0);
}
