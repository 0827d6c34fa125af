// Runs the SQL snippets of one scope against one database.
import fs from "node:fs";
import { positionAt } from "../common/text.ts";
import type { Outcome, Probe, Snippet, Table } from "../language.ts";
import { parseCommand, type Shell } from "./commands.ts";
import { Database, Refusal } from "./database.ts";
import { messageOf } from "../../errors.ts";
import { faultOf } from "./faults.ts";
import { type Channel, findFile, placeProbes, reportThrown, type Settings } from "./channel.ts";
import {
  asProse,
  formatPlan,
  formatRows,
  type Rows,
  type Style,
  observationOf,
  tableValues,
} from "./rows.ts";
import { declaredBy, opening, type Statement, splitStatements } from "./statements.ts";

const isCommand = ({ text }: Statement): boolean => text.startsWith(".");

export class Runner implements Shell {
  readonly database: Database = new Database();
  readonly style: Style = {};
  readonly #channel: Channel;
  readonly #settings: Settings;
  #snippet!: Snippet;
  #printed = 0;
  #tables: Table[] = [];
  /** For a transcript, the same rows in columns, as a shell that is set up differently would show them. */
  #inColumns = "";

  constructor(channel: Channel, settings: Settings) {
    this.#channel = channel;
    this.#settings = settings;
  }

  perform(snippet: Snippet): Outcome {
    [this.#snippet, this.#printed, this.#tables, this.#inColumns] = [snippet, 0, [], ""];
    const { statements, comments } = splitStatements(snippet.code);
    const probes = placeProbes(snippet, statements, comments, this.#channel);
    let current: Statement | undefined;
    const each = (step: (statement: Statement) => void): void => {
      for (current of statements) step(current);
    };
    this.#channel.send("running");
    try {
      each((statement) => this.#checkSyntax(statement));
      if (snippet.action === "run") each((statement) => this.#attempt(statement, probes.get(statement)));
      else if (this.#canCompile(snippet, statements))
        this.database.rehearse(() => each((it) => this.database.compile(it)));
    } catch (error) {
      const fault = faultOf(error, snippet, current as Statement, (part) => this.database.checkSyntax(part));
      const parses = fault.phase === "runtime";
      return {
        tables: this.#tables,
        faults: [fault],
        declares: parses ? statements.flatMap(declaredBy) : undefined,
      };
    }
    return { tables: this.#tables, notes: this.#inColumns };
  }

  print(text: string): void {
    this.#printed += text.length;
    this.#channel.print(text);
  }

  read(name: string): string {
    return fs.readFileSync(findFile(name, this.#settings, this.#channel), "utf8");
  }

  execute(code: string): void {
    for (const statement of splitStatements(code).statements) this.#run(statement);
  }

  /** A saved file may be meant for another database, and a dot command may bring in tables. */
  #canCompile({ file }: Snippet, statements: readonly Statement[]): boolean {
    return file === undefined && !statements.some(isCommand);
  }

  #checkSyntax(statement: Statement): void {
    if (isCommand(statement)) parseCommand(statement.text);
    else this.database.checkSyntax(statement);
    // Without its semicolon, an entry has taken the answer below it for more SQL.
    if (this.#snippet.interactive && !statement.complete && statement.text.includes("\n"))
      throw new Refusal("incomplete input");
  }

  #attempt(statement: Statement, probes: Probe[] = []): void {
    for (const { id } of probes.filter(({ throws }) => throws)) this.#channel.send("probe", { probe: id });
    try {
      const rows = this.#run(statement, probes);
      if (this.#snippet.values && rows?.cells.length) {
        const { line } = positionAt(this.#snippet.code, statement.start + statement.text.length);
        const text = formatRows(rows, { nullValue: "NULL", mode: "column", ...this.style });
        this.#channel.send("result", { line, text });
      }
    } catch (error) {
      if (!reportThrown(probes, { names: [], message: messageOf(error) }, this.#channel)) throw error;
    }
  }

  #run(statement: Statement, probes: Probe[] = []): Rows | undefined {
    if (isCommand(statement)) {
      parseCommand(statement.text)(this);
      return undefined;
    }
    const rows = this.database.query(statement.text, [], this.#settings.output);
    for (const { id, throws } of probes) {
      if (rows.columns.length) this.#channel.send("value", { probe: id, ...observationOf(rows) });
      else if (throws) this.#channel.send("value", { probe: id, shown: [""] });
    }
    if (this.#snippet.inline) this.print(asProse(rows));
    else if (!rows.cells.length) return rows;
    else if (/^explain query plan\b/i.test(opening(statement.tokens))) this.print(formatPlan(rows));
    else this.#show(rows);
    return rows;
  }

  #show(rows: Rows): void {
    if (this.#snippet.interactive)
      this.#inColumns += formatRows(rows, { ...this.style, mode: "column", headers: true });
    if (this.#snippet.interactive || this.style.mode) {
      this.print(formatRows(rows, this.style));
      return;
    }
    if (this.#tables.at(-1)?.end === this.#printed) this.print("\n");
    const start = this.#printed;
    this.print(formatRows(rows, { nullValue: "NULL", ...this.style, mode: "column" }));
    this.#tables.push({
      columns: rows.columns,
      rows: tableValues(rows),
      start,
      end: this.#printed,
    });
  }
}
