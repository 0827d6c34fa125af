import { leavesOpen } from "../jvm/brackets.ts";
import type { Language, TranscriptSyntax } from "../language.ts";
import { dialect } from "./dialect.ts";
import { missingName, values } from "./values.ts";

/** Leaves of an error its message: the frame around it differs with the version and the terminal. */
function withoutFrame(answer: string): string {
  if (!/^-- .*Error|^ *error: /m.test(answer)) return answer;
  return answer
    .replace(/^-- .*Error.*/gm, "error:")
    .replace(/^(?: *\d+ \|.*| *\|? *\^*|.*longer explanation available.*|\d+ errors? found)$\n?/gm, "")
    .replace(/^ *\|? */gm, "")
    .replace(/^error:\s+/gm, "error: ");
}

const transcript: TranscriptSyntax = {
  sample: "scala> ",
  prompt: /^scala>(?: |$)/,
  continuation: /^ +\|(?: |$)/,
  incomplete: (code) => leavesOpen(code),
  error: /^(?:-- .*Error| *error: |[\w.$]*(?:Exception|Error)\b|rs\$line\$)/m,
  normalize: (answer) =>
    withoutFrame(answer)
      .replace(/^\s+(?:at \S+\(.*\)|\.\.\. \d+ (?:elided|more))$\n?/gm, "")
      .replace(/\brs\$line\$\d+\$/g, "")
      // Older prompts leave out the keyword and echo imports, and an article rarely shows every numbered result.
      .replace(
        /^(?:va[lr] )?(\w+)(?=: .* =(?: |$))/gm,
        (_, name: string) => `val ${name.replace(/^res\d+$/, "res")}`,
      )
      .replace(/^import .*\n?/gm, "")
      // How much of a type's package is shown changes from release to release.
      .replace(/^(?:lazy val|val|var|def) .*?(?= =|$)/gm, (head) =>
        head.replace(/\b(?:[a-z]\w*\.)+(?=[A-Z])/g, ""),
      ),
};

export const scala: Language = {
  id: "scala",
  label: "Scala",
  fences: ["scala"],
  ecosystems: ["maven"],
  versionSettings: ["scala"],
  extension: "scala",
  comments: [["//"], ["/*", "*/"]],
  values,
  missingName,
  missingPackage:
    /not found: object (\w+)|(?:object|value) (\w+) is not a member of (?:package )?(?:org|com|io)\b/,
  resolvesNames: true,
  transcript,
  inline: () => [
    "_root_.scala.Predef.print(30.toChar.toString + (({",
    "\n}: Any) match { case all: Array[_] => _root_.scala.runtime.ScalaRunTime.stringOf(all); case one => one }))",
  ],
  start: async (context) => new (await import("../jvm/engine.ts")).JvmEngine(context, dialect),
  download: async (steps) => (await import("./download.ts")).download(steps),
};
