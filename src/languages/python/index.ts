import path from "node:path";
import { interpreterEngine } from "../common/interpreter.ts";
import type { Language } from "../language.ts";
import { download } from "./download.ts";
import { findPython } from "./interpreter.ts";
import { transcript } from "./transcript.ts";
import { missingName, values } from "./values.ts";

export const python: Language = {
  id: "python",
  label: "Python",
  fences: ["python", "py", "pycon"],
  extension: "py",
  ecosystems: ["pypi"],
  versionSettings: ["python"],
  comments: [["#"]],
  values,
  missingName,
  missingPackage: /No module named '(\w+)/,
  transcript,
  inline: () => ['print("\\x1e", (', "\n))"],
  download,
  start: (context) =>
    interpreterEngine(context, {
      find: findPython,
      driver: path.join(import.meta.dirname, "driver.py"),
      library: "src",
    }),
};
