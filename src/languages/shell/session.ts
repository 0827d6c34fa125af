// One scope in one bash.
import fs from "node:fs";
import path from "node:path";
import type { Message } from "../../process/exchange.ts";
import type { Workspace } from "../../process/workspace.ts";
import { type DriverRequest, driverSession, MAX_OBSERVATIONS } from "../common/driver.ts";
import { importFolders, isLast } from "../common/interpreter.ts";
import type { Context, Fault, Observation, Outcome, Scope, Session, Snippet } from "../language.ts";
import { failureFault, syntaxFault, untrappedFault } from "./faults.ts";
import { instrument, readsStatus, SEARCHES, silently } from "./instrument.ts";
import { compileFaults, jobFault, savedBefore, startInBackground, UNUSED_FILE } from "./jobs.ts";
import type { ShellTools } from "./tools.ts";

const own = (name: string): string => path.join(import.meta.dirname, name);
/** A background command gives up by itself at its time limit, and needs a moment to say so. */
const GRACE = 10_000;
// biome-ignore lint/suspicious/noControlCharactersInRegex: the driver's `PS4` is this character.
const TRACE_LEVELS = /^\x1f(\x1f*) /gm;

/** A word that bash reads back as this text, on one line. */
const quoted = (text: string): string => `$'${text.replace(/['\\]/g, "\\$&").replaceAll("\n", "\\n")}'`;

/** A sourced file may source those beside it, which the driver does not see. */
function withSiblings(file: string, seen: Set<string>): void {
  if (seen.has(file)) return;
  seen.add(file);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return;
  for (const [name] of fs.readFileSync(file, "utf8").matchAll(/(?<=[)}\w]"?\/)[\w./-]+/g)) {
    const sibling = path.join(path.dirname(file), name);
    if (fs.existsSync(sibling)) withSiblings(sibling, seen);
  }
}

/** The driver can only send text: a variable's, or the status of a command that failed. */
function observationOf({
  text = "",
  status,
  ...observation
}: Observation & { text?: string; status?: string }): Observation {
  if (!status) return { ...observation, shown: [text, JSON.stringify(text)] };
  const message = `${observation.printedError?.trim() ?? ""} (exit ${status})`.trim();
  return { ...observation, thrown: { names: [], message } };
}

export class ShellSession implements Session {
  readonly #scope: Scope;
  readonly #folders: string[];
  readonly #driver: Session;
  readonly #inputs: Set<string>;
  readonly #scripts = new Map<string, Snippet>();
  /** How much a background command may print, if the scope has one. */
  readonly #jobLimit: number;
  #excused = " ";
  /** How the previous snippet ended: its status, and that of each stage of its last pipeline. */
  #left = { status: "0", stages: "0" };
  #messages: Message[] = [];
  #declares: string[] | undefined;
  #notComments: number[] = [];

  constructor(context: Context, scope: Scope, bash: string, { inputs, launch }: ShellTools) {
    this.#scope = scope;
    this.#folders = importFolders(context, scope);
    this.#inputs = new Set(inputs());
    this.#jobLimit = scope.snippets.some(({ background }) => background) ? context.config.limits.output : 0;
    const files = ["driver.sh", this.#jobLimit && "background.sh", scope.settings.project && "project.sh"];
    this.#driver = driverSession(context, scope, {
      launch: () => ({
        ...launch,
        command: bash,
        args: ["--norc", ...files.flatMap((name) => (name ? own(name) : []))],
      }),
      encode: (request, workspace) => this.#encode(request, workspace),
      onMessage: (message) => this.#hear(message),
    });
  }

  get workspace(): Workspace | undefined {
    return this.#driver.workspace;
  }

  async perform(snippet: Snippet): Promise<Outcome> {
    [this.#messages, this.#notComments, this.#declares] = [[], [], undefined];
    const started = snippet.background && {
      code: startInBackground(snippet, this.#jobLimit),
      probes: [],
      timeout: snippet.timeout + GRACE,
    };
    const raw = await this.#driver.perform({ ...snippet, ...started });
    const fault = this.#faultOf(snippet, raw);
    const [uncompiled, failed] = [this.#heard("uncompiled"), this.#heard("failed")];
    const jobs = this.#messages
      .filter(({ event }) => event === "background")
      .map((each) => jobFault(each, this.#scope, snippet, this.#jobLimit));
    const faults = [
      ...jobs,
      ...(fault ? [fault] : (raw.faults ?? [])),
      ...(uncompiled ? compileFaults(uncompiled, this.#scope, snippet) : []),
    ];
    const status =
      failed && snippet.expects === "exit" && this.#outlivesExit && !jobs.length
        ? Number(failed.status)
        : undefined;
    const tidy = (text = ""): string => this.#tidy(text, snippet);
    return {
      ...raw,
      stdout: tidy(raw.stdout),
      stderr: tidy(raw.stderr),
      exitCode: this.#heard("finished") ? raw.exitCode || status : (raw.exitCode ?? status),
      faults,
      warnings: this.#heard("unused") && [UNUSED_FILE],
      values: raw.values?.map(observationOf),
      declares: this.#declares,
      notComments: this.#notComments,
      notes: fault && this.#searchedInVain() ? "no match" : undefined,
    };
  }

  async close(): Promise<string[]> {
    await this.#driver.close();
    return [...this.#inputs];
  }

  /** A command that is meant to fail must not cost a project its folder, or a server its life. */
  get #outlivesExit(): boolean {
    return Boolean(this.#scope.settings.project || this.#jobLimit);
  }

  #heard(event: string): Message | undefined {
    return this.#messages.find((message) => message.event === event);
  }

  #hear(message: Message): void {
    if (message.event === "sourced") withSiblings(path.normalize(String(message.file)), this.#inputs);
    else if (message.event === "left")
      this.#left = { status: String(message.status), stages: String(message.stages) };
    else this.#messages.push(message);
  }

  #faultOf(snippet: Snippet, outcome: Outcome): Fault | undefined {
    const [refused, failed] = [this.#heard("refused"), this.#heard("failed")];
    if (refused) return syntaxFault(snippet, String(refused.errors));
    return failed
      ? failureFault(failed, this.#scripts, outcome, savedBefore(this.#scope, snippet.id))
      : untrappedFault(this.#scripts, outcome);
  }

  #searchedInVain(): boolean {
    const failures = this.#messages.filter(({ event }) => event === "failed");
    const searched = ({ status, command }: Message): boolean =>
      status === "1" &&
      String(command)
        .split(" ", 2)
        .some((word) => SEARCHES.test(word));
    return failures.length > 0 && failures.every(searched);
  }

  #tidy(text: string, { interactive }: Snippet): string {
    const traced = text.replace(TRACE_LEVELS, (_, levels: string) => `${"+".repeat(levels.length || 1)} `);
    return interactive ? traced.replace(/^\.\/example(?:-\d+)?\.sh: line \d+: /gm, "bash: ") : traced;
  }

  /** Gives an entry the `$?` and `PIPESTATUS` that the one before it left. */
  #restoreStatus({ code, interactive }: Snippet): string {
    if (!interactive || !readsStatus(code)) return ":";
    const { status, stages } = this.#left;
    const replay = (stages.includes(" ") ? stages : status).split(" ").map((each) => `(exit ${each})`);
    return `${replay.join(" | ")} ${status === "0" ? "||" : "&&"} :`;
  }

  #writeScript(request: DriverRequest, workspace: Workspace): string {
    const { snippets } = this.#scope;
    const same = snippets.filter(({ language }) => language === request.language);
    const next = snippets[request.id + 1];
    const { code, notComments, excused, declares } = instrument(
      request,
      same.map((each) => each.code).join("\n"),
      next?.interactive ? next.code : "",
    );
    const usual = this.#scripts.size ? `example-${this.#scripts.size + 1}.sh` : "example.sh";
    const name = `./${request.file === undefined ? usual : path.basename(request.file)}`;
    const enter = silently(`__runpress_enter; ${this.#restoreStatus(request)}`);
    workspace.post(`${enter}; ${code}\n\n${silently("__runpress_leave")}\n`, name);
    this.#scripts.set(name, request);
    [this.#notComments, this.#declares] = [notComments, declares];
    this.#excused += excused.map((line) => `${name}:${line} `).join("");
    return name;
  }

  #encode(request: DriverRequest, workspace: Workspace): string {
    const { action, interactive, expects, args, stdinFile = "/dev/null" } = request;
    const afterFailure = interactive ? "continue" : "return";
    const fields = {
      action,
      source: workspace.post(`${request.code}\n`),
      script: action === "run" ? this.#writeScript(request, workspace) : "",
      inbox: workspace.inbox,
      stdin: stdinFile,
      job_limit: String(this.#jobLimit || ""),
      on_failure: expects === "exit" && !this.#outlivesExit ? "exit" : afterFailure,
      last: !interactive && isLast(this.#scope, request.id) ? "yes" : "",
      excused: this.#excused,
      most: String(MAX_OBSERVATIONS),
    };
    const assignments = Object.entries(fields).map(([name, value]) => `__runpress_${name}=${quoted(value)}`);
    const setArguments = interactive && !args.length ? "" : `; builtin set -- ${args.map(quoted).join(" ")}`;
    return `${assignments.join(" ")} __runpress_folders=(${this.#folders.map(quoted).join(" ")})${setArguments}`;
  }
}
