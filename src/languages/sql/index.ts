import path from "node:path";
import { MissingToolchain } from "../../errors.ts";
import { driverSession } from "../common/driver.ts";
import { importFolders } from "../common/interpreter.ts";
import type { Context, Engine, Language } from "../language.ts";
import type { Settings } from "./channel.ts";
import { download } from "./download.ts";
import { inline } from "./inline.ts";
import { transcript } from "./transcript.ts";

const DRIVER = path.join(import.meta.dirname, `driver${path.extname(import.meta.filename)}`);

function start(context: Context): Engine {
  return {
    toolchain() {
      if (process.versions.sqlite) return { versions: [`SQLite ${process.versions.sqlite}`] };
      throw new MissingToolchain("this Node was built without SQLite", "Install an official build of Node.");
    },
    lookups: (scope) => importFolders(context, scope),
    open(scope) {
      const settings: Settings = {
        folders: importFolders(context, scope),
        output: context.config.limits.output,
      };
      const args = ["--disable-warning=ExperimentalWarning", DRIVER, JSON.stringify(settings)];
      return driverSession(context, scope, { launch: () => ({ command: process.execPath, args }) });
    },
  };
}

export const sql: Language = {
  id: "sql",
  label: "SQL",
  fences: ["sql", "sqlite"],
  extension: "sql",
  comments: [["--"], ["/*", "*/"]],
  values: { constants: ["NULL", "null"], quotes: "'\"" },
  missingName: /no such (?:table|view|index|trigger|column): (?:\w+\.)*"?([^\s"]+)|no column named (\S+)/i,
  transcript,
  inline,
  start,
  download,
};
