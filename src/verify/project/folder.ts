// A project's working folder while its shell runs: applying a diff to it, and noting what commands change in it.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { attempt } from "../../files.ts";
import { applyPatch, readPatch } from "../../languages/common/patch.ts";
import type { Location, Outcome, Session, Snippet } from "../../languages/language.ts";
import type { Workspace } from "../../process/workspace.ts";
import type { KeptOutcome } from "../evidence.ts";

/** What tools make for themselves, and make again on a reader's machine. */
const GENERATED =
  /^(?:node_modules|target|dist|coverage|__pycache__|\.?venv|\.git|\.\w+_cache|Cargo\.lock|.*\.egg-info)$/;
const LARGEST = { file: 200_000, count: 500 };
/** How long a server that watches its files gets to start again, in milliseconds. */
const RELOAD = 2000;

function textIn(workspace: Workspace, name: string): string | undefined {
  const bytes = workspace.read(name, LARGEST.file);
  return typeof bytes === "string" || bytes.includes(0)
    ? undefined
    : attempt(() => new TextDecoder("utf-8", { fatal: true }).decode(bytes));
}

function namesIn(workspace: Workspace): string[] {
  const [folders, names] = [["."], [] as string[]];
  for (const folder of folders) {
    const entries =
      attempt(() => fs.readdirSync(path.join(workspace.work, folder), { withFileTypes: true })) ?? [];
    for (const entry of entries.filter(({ name }) => !GENERATED.test(name) && names.length < LARGEST.count))
      (entry.isDirectory() ? folders : names).push(path.posix.join(folder, entry.name));
  }
  return names.sort();
}

/** Wraps a shell's session, for a project or for a scope with a diff that has to be applied as it runs. */
export class ProjectFolder {
  readonly #session: Session;
  readonly #workspace: Workspace;
  #known = new Map<string, string>();
  #isServing = false;
  #mayReload = false;
  /** For each patched file, where its lines came from: a diff's line, or a line of the file as it was saved. */
  readonly #origins = new Map<string, Location[]>();

  constructor(session: Session, workspace: Workspace) {
    this.#session = session;
    this.#workspace = workspace;
  }

  /** The outcome also has what changed in the folder that the article does not show. */
  async perform(snippet: Snippet): Promise<Outcome & Pick<KeptOutcome, "changed" | "removed">> {
    const { action, file = "", code, isPatch } = snippet;
    if (action === "run" && this.#mayReload && !snippet.background) await pause(RELOAD);
    this.#isServing ||= Boolean(snippet.background);
    if (action !== "check") this.#mayReload = this.#isServing && action === "save";
    const outcome = isPatch ? this.#patch(snippet) : await this.#session.perform(snippet);
    if (action === "save" && !isPatch) {
      this.#known.set(file, code);
      this.#origins.delete(file);
      return outcome;
    }
    const faults = outcome.faults?.map(({ at, ...fault }) => ({
      ...fault,
      at: (at && "file" in at && this.#origins.get(at.file)?.[(at.line ?? 0) - 1]) || at,
    }));
    const before = this.#known;
    const texts = [...new Set([...namesIn(this.#workspace), ...before.keys()])].map((name) => [
      name,
      textIn(this.#workspace, name),
    ]);
    this.#known = new Map(texts.filter((each): each is [string, string] => each[1] !== undefined));
    const changed = [...this.#known].filter(([name, text]) => before.get(name) !== text);
    const removed = [...before.keys()].filter((name) => !this.#known.has(name));
    return {
      ...outcome,
      faults,
      removed,
      ...(changed.length > 0 && { changed: Object.fromEntries(changed) }),
    };
  }

  #patch({ id, file = "", code }: Snippet): Outcome {
    const text = textIn(this.#workspace, file);
    const patch = readPatch(code.replace(/\n$/, ""));
    const lines = text ? text.replace(/\n$/, "").split("\n") : [];
    const missing = {
      line: 0,
      message: "there is no such text file",
      hint: "Write the file in an earlier block, or correct its path.",
    };
    const result = text === undefined && !code.includes("--- /dev/null") ? missing : applyPatch(lines, patch);
    if ("message" in result) {
      const message = `this diff does not apply to ${file}: ${result.message}`;
      return {
        faults: [{ phase: "patch", message, hint: result.hint, at: { snippet: id, line: result.line + 1 } }],
      };
    }
    const older = this.#origins.get(file);
    this.#origins.set(
      file,
      result.map((each) =>
        "old" in each
          ? (older?.[each.old] ?? { file, line: each.old + 1 })
          : { snippet: id, line: each.added + 1 },
      ),
    );
    this.#workspace.save(
      file,
      result.map((each) => `${"old" in each ? lines[each.old] : patch[each.added]?.text}\n`).join(""),
    );
    return {};
  }
}
