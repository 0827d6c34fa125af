// The runner that verified the page, on SQLite as WebAssembly. The bundler gives it ./sql/ for Node's modules.
import type { Table } from "../../../../languages/language.ts";
import { Runner } from "../../../../languages/sql/runner.ts";
import { OUTPUT_LIMIT } from "../../protocol.ts";
import { type Engine, report, serve } from "./host.ts";
import { saveFile } from "./sql/files.ts";
import { startSqlite } from "./sql/sqlite.ts";

function startEngine(): Engine {
  let printed = "";
  const channel = {
    print(text: string): void {
      printed += text;
    },
    send(): void {},
  };
  const runner = new Runner(channel, { folders: [], output: OUTPUT_LIMIT.characters });
  // The page shows nothing for a query without rows. A reader who wrote it wants to see that it worked.
  let empty: Table[] = [];
  const query = runner.database.query.bind(runner.database);
  runner.database.query = (sql, values, room) => {
    const rows = query(sql, values, room);
    const { length } = printed;
    if (room && rows.columns.length && !rows.cells.length)
      empty.push({ columns: rows.columns, rows: [], start: length, end: length });
    return rows;
  };
  let hasQuit = false;
  const exit = (): never => {
    hasQuit = true;
    throw new Error("the session is over");
  };
  Object.assign(globalThis, { process: { exit } });
  return {
    perform(step, id) {
      if (step.action === "save") return void saveFile(step.file as string, step.code);
      [printed, empty, hasQuit] = ["", [], false];
      const snippet = { ...step, id, language: "sql", fence: "sql", timeout: 0, probes: [] };
      const { tables = [], faults: [fault] = [] } = runner.perform(snippet);
      const isFlood = printed.length > OUTPUT_LIMIT.characters;
      const all = [...empty, ...tables].sort((a, b) => a.start - b.start);
      let offset = 0;
      for (const { start, end, columns, rows } of isFlood ? [] : all) {
        report({ type: "stdout", text: printed.slice(offset, start) });
        report({ type: "table", columns, rows });
        offset = end;
      }
      report({ type: "stdout", text: printed.slice(offset) });
      if (hasQuit) return "exit";
      if (!fault) return undefined;
      const line = fault.at && "line" in fault.at ? fault.at.line : undefined;
      const text = (step.interactive && fault.shown) || fault.message;
      return { text, places: line ? [{ step: id, line }] : [] };
    },
  };
}

serve(async (files) => {
  await startSqlite(files["sqlite3.wasm"] as Blob);
  return startEngine();
});
