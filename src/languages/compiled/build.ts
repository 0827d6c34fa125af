// Runs a compiler, confined like an example, in a folder that no example can write to.
import fs from "node:fs";
import path from "node:path";
import type { Reply } from "../../process/exchange.ts";
import { type Access, NO_ACCESS } from "../../process/sandbox.ts";
import type { Workspace } from "../../process/workspace.ts";
import { removeUnused } from "../common/user-cache.ts";
import type { Context, Outcome, Scope, Snippet } from "../language.ts";
import { Code } from "./code.ts";
import type { Command, Compiler, Diagnostic, Dialect, Job } from "./dialect.ts";
import type { Sources } from "./faults.ts";
import type { Generated } from "./generate.ts";
import type { RecentCompiles } from "./recent.ts";

/** An author's limits are for examples. A compiler may need more, and says much about a template. */
const COMPILER = { memory: 2 * 2 ** 30, output: 16 * 2 ** 20, timeout: 300_000 };

function execute(
  context: Context,
  compiler: Compiler,
  command: Command,
  workspace: Workspace,
  access: Access,
): Promise<Reply> {
  const child = context.sandbox.start({
    ...command,
    command: compiler.command,
    workspace,
    access: { ...access, oneStream: false },
    readable: [...compiler.readable, ...(command.writable?.length ? [] : [compiler.cache])],
    path: [path.dirname(compiler.command)],
  });
  return child.reply({ ...COMPILER, memory: Math.max(COMPILER.memory, context.config.limits.memory) });
}

/** Builds the runtime once for each compiler, and keeps it in the user's cache. No example's code takes part. */
export async function warmUp(context: Context, compiler: Compiler, label: string): Promise<void> {
  const { cache } = compiler;
  if (fs.existsSync(cache)) return fs.utimesSync(cache, new Date(), new Date());
  fs.mkdirSync(path.dirname(cache), { recursive: true });
  removeUnused(path.dirname(cache));
  const scratch = fs.mkdtempSync(`${cache}-`);
  const workspace = context.sandbox.workspace();
  const notice = setTimeout(() => context.notify(`preparing ${label}, which is done once`), 2000);
  try {
    const command = { ...compiler.warmUp(scratch, workspace.work), writable: [scratch] };
    const { exitCode, stderr } = await execute(context, compiler, command, workspace, {
      ...NO_ACCESS,
      sealed: !compiler.usesProject,
    });
    if (exitCode)
      throw new Error(`${compiler.command} cannot compile a small program: ${stderr.trim().slice(0, 600)}`);
    fs.renameSync(scratch, cache);
  } catch (error) {
    // Another run may have finished first.
    if (!fs.existsSync(cache)) throw error;
  } finally {
    clearTimeout(notice);
    fs.rmSync(scratch, { recursive: true, force: true });
    await workspace.remove();
  }
}

/** What the scopes of one language share. */
export interface Tools {
  context: Context;
  dialect: Dialect;
  compiler: Compiler;
  recent: RecentCompiles;
}

export interface Built extends Sources {
  errors: Diagnostic[];
  /** The compiler was stopped, or failed without an error about the code. */
  failure?: Outcome;
  /** The compiled program, if one was asked for. */
  program: string;
  reports: boolean;
}

/** The compiler's side of one scope. */
export class Builder {
  readonly #tools: Tools;
  readonly #scope: Scope;
  readonly workspace: Workspace;
  readonly #saved = new Map<string, string>();
  #count = 0;

  /** `dataFolder` holds the article's data files, which the code may include. No example has run there yet. */
  constructor(tools: Tools, scope: Scope, dataFolder: string) {
    this.#tools = tools;
    this.#scope = scope;
    this.workspace = tools.context.sandbox.workspace();
    fs.cpSync(dataFolder, this.workspace.work, { recursive: true });
  }

  /** Makes the files that the article saves up to this snippet available to the compiler. */
  saveUpTo(id: number): void {
    const saves = this.#scope.snippets.slice(0, id + 1).filter(({ action }) => action === "save");
    const wanted = new Map(saves.map(({ file, code }) => [file as string, code]));
    for (const name of this.#saved.keys().filter((each) => !wanted.has(each))) {
      fs.rmSync(path.join(this.workspace.work, name), { force: true });
      this.#saved.delete(name);
    }
    for (const [name, code] of wanted) {
      if (this.#saved.get(name) !== code) this.workspace.save(name, code);
      this.#saved.set(name, code);
    }
  }

  /** Without `generated`, the snippet is a saved file, which is checked where it lies. */
  async compile(
    snippet: Snippet,
    goal: Job["goal"],
    generated?: Generated,
    hasTests = false,
  ): Promise<Built> {
    const { workspace } = this;
    const { context, dialect, compiler, recent } = this.#tools;
    this.saveUpTo(snippet.id);
    const saved = new Map(this.#saved);
    if (generated && snippet.file) saved.delete(snippet.file);
    const file = fileFor(dialect.extension, hasTests, (name) =>
      fs.existsSync(path.join(workspace.work, name)),
    );
    const folder = path.join(workspace.temp, String(++this.#count));
    fs.mkdirSync(folder);
    const { code = new Code(), reports = false } = generated ?? {};
    if (generated) workspace.save(file, code.text);
    const program = path.join(folder, "example");
    const command = compiler.compile({
      file: generated ? file : (snippet.file as string),
      saved,
      goal,
      hasTests,
      reports,
      output: program,
      folder: workspace.work,
      scope: this.#scope,
      snippet,
    });
    const job = [code.text, [...saved], goal, hasTests, snippet.edition, snippet.file];
    const reply = await recent.recall(this.#scope, job, program, () =>
      execute(context, compiler, command, workspace, this.#scope.access),
    );
    fs.rmSync(path.join(workspace.work, file), { force: true });
    const printed = reply.stderr;
    const errors = reply.exitCode && !reply.stopped ? dialect.diagnostics(printed) : [];
    const built = { file, code, saved, errors, program, reports };
    if (errors.length || !reply.exitCode) return built;
    const why = reply.stopped
      ? `was stopped at its ${reply.stopped} limit`
      : `failed: ${printed.trim().slice(0, 600)}`;
    return { ...built, failure: { faults: [{ phase: "limit", message: `the compiler ${why}` }] } };
  }
}

/** A name for the generated file that the article has not taken. */
export function fileFor(extension: string, hasTests: boolean, isTaken: (name: string) => boolean): string {
  let name = `example${hasTests && extension === "go" ? "_test" : ""}.${extension}`;
  while (isTaken(name)) name = `run-${name}`;
  return name;
}
