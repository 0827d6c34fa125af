// Runs the snippets of one scope against one server, as psql would.
import fs from "node:fs";
import { messageOf } from "../../errors.ts";
import { positionAt } from "../common/text.ts";
import type { Outcome, Probe, Snippet, Table } from "../language.ts";
import { type Channel, findFile, placeProbes, reportThrown, type Settings } from "../sql/channel.ts";
import { asProse, type Rows, observationOf, tableValues } from "../sql/rows.ts";
import { declaredBy } from "../sql/statements.ts";
import { checkSyntax, compile, rehearse } from "./check.ts";
import { type Psql, parseCommand } from "./commands.ts";
import { copy } from "./copy.ts";
import { faultOf, formatRemark, Routines } from "./faults.ts";
import { formatReport, type Report, type Style, USUAL_STYLE } from "./print.ts";
import { type Remark, type Reply, type Server, ServerError, ServerLost } from "./server.ts";
import { isCommand, type Statement, splitStatements, wordsOf } from "./statements.ts";
import { Variables } from "./variables.ts";

const ENDS_TRANSACTION = /^(?:commit|end|abort|rollback)\b(?!.* to )/;

/** psql shows a boolean as `t` or `f`, and authors write it out. */
export class Runner implements Psql {
  readonly server: Server;
  readonly style: Style = { ...USUAL_STYLE };
  readonly variables: Variables = new Variables();
  readonly #channel: Channel;
  readonly #settings: Settings;
  readonly #routines = new Routines();
  #snippet!: Snippet;
  #printed = 0;
  #tables: Table[] = [];
  /** psql leaves a blank line below a table. */
  #gap = "";

  constructor(server: Server, channel: Channel, settings: Settings) {
    this.server = server;
    this.#channel = channel;
    this.#settings = settings;
  }

  async perform(snippet: Snippet): Promise<Outcome> {
    [this.#snippet, this.#printed, this.#tables, this.#gap] = [snippet, 0, [], ""];
    const { statements, comments } = splitStatements(snippet.code);
    const probes = placeProbes(snippet, statements, comments, this.#channel);
    let current = statements[0] as Statement;
    this.#channel.send("running");
    try {
      if (snippet.action === "run")
        for (current of statements) await this.#attempt(current, probes.get(current));
      else this.#check(statements, (statement) => (current = statement));
      return { tables: this.#tables };
    } catch (error) {
      const rest = statements.slice(statements.indexOf(current));
      const faults = [faultOf(error, snippet, current, this.#routines)];
      if (error instanceof ServerLost) {
        this.#channel.send("ending", { faults });
        process.exit(1);
      }
      if (snippet.action === "run") this.#recover(rest);
      return {
        tables: this.#tables,
        faults,
        declares: faults[0]?.phase === "runtime" ? rest.flatMap(declaredBy) : undefined,
      };
    }
  }

  readonly say = (text: string): void => this.#print(`${text}\n`);

  readonly acknowledge = (text: string): void => {
    if (this.#snippet.interactive) this.say(text);
  };

  show(report: Report, style: Style = this.style): void {
    this.#print("");
    const start = this.#printed;
    this.#print(formatReport(report, style));
    if (style.format !== "aligned") return;
    this.#gap = "\n";
    if (
      !this.#snippet.interactive &&
      !style.expanded &&
      !style.tuplesOnly &&
      !report.title &&
      report.columns.length
    )
      this.#tables.push({ columns: report.columns, rows: tableValues(report), start, end: this.#printed });
  }

  async execute(code: string, data?: string): Promise<void> {
    try {
      for (const statement of splitStatements(code).statements)
        await this.#run({ ...statement, data: data ?? statement.data });
    } catch (error) {
      // The position is in text that is not the example's.
      if (error instanceof ServerError) error.remark.position = undefined;
      throw error;
    }
  }

  read(name: string): string {
    return fs.readFileSync(this.#find(name), "utf8");
  }

  async untimed(work: () => Promise<void>): Promise<void> {
    this.#channel.send("compiling");
    await work();
    this.#channel.send("running");
  }

  readonly #find = (name: string): string => findFile(name, this.#settings, this.#channel);

  #print(text: string): void {
    this.#channel.print(this.#gap + text);
    this.#printed += this.#gap.length + text.length;
    this.#gap = "";
  }

  /** A saved file may be meant for another database, and a command may bring in tables. */
  #check(statements: readonly Statement[], onStatement: (statement: Statement) => void): void {
    const resolves = this.#snippet.file === undefined && !statements.some(isCommand);
    rehearse(this.server, () => {
      for (const step of resolves ? [checkSyntax, compile] : [checkSyntax]) {
        for (const statement of statements) {
          onStatement(statement);
          if (isCommand(statement)) parseCommand(statement);
          else step(this.server, { ...statement, text: this.variables.inStatement(statement) });
        }
      }
    });
  }

  /** A failed transaction would fail all later examples. It stays only if the article is about to deal with it. */
  #recover(unreached: readonly Statement[]): void {
    const isMeant = this.#snippet.expects || this.#snippet.interactive;
    const wouldEnd = unreached.some((statement) => ENDS_TRANSACTION.test(wordsOf(statement)));
    if (this.server.status === "E" && (!isMeant || wouldEnd)) this.server.query("rollback");
  }

  async #attempt(statement: Statement, probes: Probe[] = []): Promise<void> {
    // Without its semicolon, an entry has taken the answer below it for more SQL.
    if (this.#snippet.interactive && !statement.complete && statement.text.includes("\n"))
      throw new Error("this statement has no semicolon, so psql would wait for more");
    this.#routines.note(this.#snippet, statement);
    const watched = isCommand(statement) ? [] : probes;
    // What a query prints is its rows, which are compared as a value.
    for (const { id } of watched.filter(({ throws }) => throws || /^(?:do|call)\b/i.test(statement.text)))
      this.#channel.send("probe", { probe: id });
    try {
      await this.#run(statement, (reply) => this.#report(statement, reply, watched));
    } catch (error) {
      const names = error instanceof ServerError ? [error.remark.code ?? ""] : [];
      if (
        error instanceof ServerLost ||
        !reportThrown(probes, { names, message: messageOf(error) }, this.#channel)
      )
        throw error;
    }
  }

  #report({ start, text }: Statement, reply: Reply, probes: readonly Probe[]): void {
    for (const { id } of probes)
      this.#channel.send("value", {
        probe: id,
        ...(reply.rows ? observationOf(reply.rows) : { shown: [reply.tag ?? ""] }),
      });
    if (!this.#snippet.values) return;
    const { line } = positionAt(this.#snippet.code, start + text.length);
    this.#channel.send("result", {
      line,
      text: reply.rows ? formatReport(reply.rows, this.style) : reply.tag,
    });
  }

  async #run(statement: Statement, onReply?: (reply: Reply) => void): Promise<void> {
    if (isCommand(statement)) return parseCommand(statement)(this);
    const reply = this.#send(statement);
    const { rows, tag = "", copied } = reply;
    onReply?.(reply);
    if (this.#snippet.inline) return this.#print(asProse(rows ?? { columns: [], cells: [] }));
    if (copied !== undefined) this.#print(copied);
    else if (rows) await this.#deliver(rows, statement.sentBy);
    if (rows ? /^(?:INSERT|UPDATE|DELETE|MERGE)\b/.test(tag) : copied === undefined) this.acknowledge(tag);
    for (const { channel, payload, processId } of reply.notifications) {
      const carrying = payload && ` with payload "${payload}"`;
      this.say(
        `Asynchronous notification "${channel}"${carrying} received from server process with PID ${processId}.`,
      );
    }
  }

  #send(statement: Statement): Reply {
    const text = this.variables.inStatement(statement);
    const tell = (notices: readonly Remark[]): void => {
      for (const notice of notices) this.say(formatRemark(notice, text));
    };
    try {
      const [parsed = statement] = /^copy\b/i.test(text) ? splitStatements(text).statements : [];
      const reply =
        parsed === statement
          ? this.server.query(text)
          : copy(this.server, { ...parsed, data: statement.data }, this.#find);
      tell(reply.notices);
      return reply;
    } catch (error) {
      if (error instanceof ServerError) tell(error.notices);
      throw error;
    }
  }

  async #deliver(rows: Rows, sentBy = ""): Promise<void> {
    const [command, prefix = ""] = sentBy.trim().split(/[\s;]+/);
    if (command === "\\gset") this.variables.takeRow(rows, prefix);
    else if (command !== "\\gexec")
      this.show(rows, { ...this.style, expanded: this.style.expanded || command === "\\gx" });
    else for (const { kind, text } of rows.cells.flat()) if (kind !== "null") await this.execute(text);
  }
}
