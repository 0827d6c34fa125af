import { leavesOpen } from "../jvm/brackets.ts";
import type { Language, TranscriptSyntax } from "../language.ts";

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
  error: /^(?:-- .*Error| *error: |[\w.$]*(?:Exception|Error)\b|Example_\d+\$)/m,
  normalize: (answer) =>
    withoutFrame(answer.replace(/^\s+(?:at \S+\(.*\)|\.\.\. \d+ (?:elided|more))$/gm, "")).replace(
      /\b(?:Example_\d+(?:\$In_)*|rs\$line\$\d+)\$/g,
      "",
    ),
};

export const scala: Language = {
  id: "scala",
  label: "Scala",
  fences: ["scala"],
  extension: "scala",
  comments: [["//"], ["/*", "*/"]],
  transcript,
  start: async (context) => (await import("./engine.ts")).startScala(context),
  download: async (steps) => (await import("./download.ts")).download(steps),
};
