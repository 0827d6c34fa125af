import { LISP_TEXT, leavesOpen } from "../jvm/brackets.ts";
import type { Language, TranscriptSyntax } from "../language.ts";
import { dialect } from "./dialect.ts";
import { missingName, values } from "./values.ts";

/** The REPL of `clj`, whose prompt is the current namespace. Leiningen's adds the `#_=>` lines. */
const transcript: TranscriptSyntax = {
  sample: "user=> ",
  prompt: /^[A-Za-z][\w.-]*=>(?: |$)/,
  // CIDER's.
  barePrompt: /^[a-z][\w.-]*\w>(?: |$)/,
  continuation: /^ *#_=>(?: |$)/,
  incomplete: (code) => leavesOpen(code, LISP_TEXT),
  error: /^(?:Execution error|Syntax error|Unexpected error|Error printing|FAIL in |ERROR in )/m,
  emptyEcho: "nil",
  // Where an error arose is given in generated names and in lines counted from the REPL's start.
  normalize: (answer) =>
    answer
      .replace(/^((?:\w+ error|Error printing)\b.*?) at .*\(.*\)\.$/gm, "$1")
      .replace(/^Error printing return value/gm, "Execution error")
      // The rule above what `doc` prints.
      .replace(/^-{25}\n/gm, "")
      .replace(/\bExample_\d+\.clj(?=:)/g, "NO_SOURCE_PATH"),
};

export const clojure: Language = {
  id: "clojure",
  label: "Clojure",
  fences: ["clojure", "clj"],
  ecosystems: ["maven"],
  versionSettings: ["clojure"],
  extension: "clj",
  comments: [[";"]],
  values,
  missingName,
  missingPackage: /Could not locate (\S+?)__init/,
  transcript,
  inline: () => ['(clojure.core/print "\\u001e" (clojure.core/identity ', "\n))"],
  start: async (context) => new (await import("../jvm/engine.ts")).JvmEngine(context, dialect),
  download: async (steps) => (await import("./download.ts")).download(steps),
};
