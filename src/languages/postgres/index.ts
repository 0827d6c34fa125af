import { MUTED, scriptDownload } from "../common/script.ts";
import type { Language } from "../language.ts";
import { inline } from "../sql/inline.ts";
import { isIncomplete } from "./statements.ts";
import { transcript } from "./transcript.ts";

const COMMAND_TAG =
  /^(?:(?:CREATE|ALTER|DROP|TRUNCATE) [A-Z ]+|(?:INSERT 0|UPDATE|DELETE|MERGE|COPY|SELECT) \d+|BEGIN|COMMIT|ROLLBACK|SAVEPOINT|RELEASE|SET|RESET|DO|CALL|GRANT|REVOKE|COMMENT|ANALYZE|VACUUM|PREPARE)$/;

/** It has the id of SQLite, so that settings for `sql` hold for either, and scopes and an engine of its own. */
export const postgres: Language = {
  id: "sql",
  family: "postgres",
  label: "PostgreSQL",
  fences: ["sql", "postgres", "postgresql", "pgsql", "plpgsql", "psql"],
  isChosen: ({ sql }) => sql === "postgres",
  extension: "sql",
  comments: [["--"], ["/*", "*/"]],
  values: { constants: ["NULL", "null", "true", "false"], quotes: "'\"", nothing: COMMAND_TAG },
  missingName:
    /(?:relation|table|view|index|sequence|type|schema|column|role|database|function|procedure) "?(?:\w+\.)*([^\s"(]+).* does not exist|relation named "(.+)"/i,
  transcript,
  inline,
  start: async (context) => new (await import("./engine.ts")).PostgresEngine(context),
  download: (steps) =>
    scriptDownload(steps, {
      extension: "sql",
      command: (file) => `psql ${steps.at(-1)?.snippet.interactive ? "" : "--quiet "}--file ${file}`,
      mute: [
        `-- ${MUTED}\n\\o /dev/null\nset client_min_messages = error;`,
        "reset client_min_messages;\n\\o",
      ],
      // psql goes on after an error by itself.
      render: ({ snippet: { code } }) => (isIncomplete(code) ? `${code}\n;` : code),
    }),
};
