import { leavesOpen } from "../jvm/brackets.ts";
import type { Language, TranscriptSyntax } from "../language.ts";
import { dialect } from "./dialect.ts";
import { missingName, values } from "./values.ts";

/** jshell, with its normal feedback. */
const transcript: TranscriptSyntax = {
  sample: "jshell> ",
  prompt: /^jshell>(?: |$)/,
  continuation: /^ *\.\.\.>(?: |$)/,
  incomplete: (code) => leavesOpen(code),
  error: /^\| +(?:Error:|Exception |attempted to )/m,
  normalize: (answer) =>
    answer
      .replace(/^\| +(?:at |\.\.\.|location: |update ).*\n?/gm, "")
      // The line of code that an error quotes, and the marks under it.
      .replace(/^\|.*\n\| +\^(?:-*(?:\^|\.\.\.))?$\n?/gm, "")
      .replace(/^\| +/gm, "| ")
      // Which of the two it is depends on whether that JVM can redefine a class.
      .replace(/^\| modified /gm, "| replaced ")
      .replace(/\bREPL\.\$JShell\$\d+[A-Z]*\$/g, ""),
};

export const java: Language = {
  id: "java",
  label: "Java",
  fences: ["java"],
  ecosystems: ["maven"],
  extension: "java",
  comments: [["//"], ["/*", "*/"]],
  values,
  missingName,
  missingPackage: /package (\w+\.[\w.]+) does not exist/,
  resolvesNames: true,
  transcript,
  // Only this way does an array of any type show its elements.
  inline: () => [
    'System.out.print("\\036" + java.util.Arrays.deepToString(new Object[] {(',
    '\n)}).replaceAll("(?s)\\\\A.|.\\\\z", ""));',
  ],
  start: async (context) => new (await import("../jvm/engine.ts")).JvmEngine(context, dialect),
  download: async (steps) => (await import("./download.ts")).download(steps),
};
