import { leavesOpen } from "../jvm/brackets.ts";
import type { Language, TranscriptSyntax } from "../language.ts";
import { dialect } from "./dialect.ts";
import { missingName, values } from "./values.ts";

/** groovysh. Before Groovy 5 its prompt counted lines, and `===>` came before each value. */
const transcript: TranscriptSyntax = {
  sample: "groovy> ",
  prompt: /^groovy(?::0+)?>(?: |$)/,
  continuation: /^(?:groovy:0*[1-9]\d*|add: \S+)>(?: |$)/,
  incomplete: (code) => leavesOpen(code),
  error: /^(?:ERROR\b|Assertion failed|[\w.$]*(?:Exception|Error)\b)/m,
  normalize: (answer) =>
    answer
      .replace(/^===> null$\n?|^\s+at .*\n?/gm, "")
      .replace(/^===> /gm, "")
      .replace(/^(?:ERROR )?(?:[a-z]\w*\.)*(\w*(?:Exception|Error)):\s+/gm, "$1: ")
      .replace(/\b(?:Script\d+|Example_\d+|groovysh_evaluate)\b/g, "Script"),
};

export const groovy: Language = {
  id: "groovy",
  label: "Groovy",
  fences: ["groovy"],
  ecosystems: ["maven"],
  versionSettings: ["groovy"],
  extension: "groovy",
  comments: [["//"], ["/*", "*/"]],
  values,
  missingName,
  missingPackage: /unable to resolve class ((?:[a-z]\w*\.)+\w+)/,
  transcript,
  inline: () => ["System.out.print('\\036' + (", "\n))"],
  start: async (context) => new (await import("../jvm/engine.ts")).JvmEngine(context, dialect),
  download: async (steps) => (await import("./download.ts")).download(steps),
};
