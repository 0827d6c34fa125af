// What the languages that run on an installed interpreter have in common.
import fs from "node:fs";
import path from "node:path";
import { MissingToolchain } from "../../errors.ts";
import { digest, isInside } from "../../files.ts";
import { askTool } from "../../process/executables.ts";
import { driverSession, MAX_OBSERVATIONS } from "./driver.ts";
import type { Context, Engine, Scope, Snippet } from "../language.ts";

export interface Interpreter {
  /** The real program, never a version manager's shim. */
  command: string;
  /** `Ruby 3.1.2` */
  version: string;
  /** Its own files and its packages. */
  readable: string[];
  env: Record<string, string>;
  /** Changes when a package is installed, upgraded or removed. */
  fingerprint(): string;
  /** Whether it, or a package of its, lies in the project. */
  usesProject(scope?: Scope): boolean;
}

/** A digest of the names in some folders. Package managers put each package's version in one of them. */
export function listing(folders: readonly string[]): string {
  const names = (folder: string): string[] => (fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []);
  return digest(
    JSON.stringify(folders.map((folder) => names(folder).filter((name) => name !== "__pycache__"))),
  );
}

/** Has an interpreter run one of our own scripts, which prints facts about it as a line of JSON. */
export async function describeInterpreter<Facts>(
  command: string,
  args: string[],
  root: string,
  hint: string,
): Promise<Facts> {
  const answer = await askTool(command, args, root);
  const last = answer.stdout.trim().split("\n").at(-1) ?? "";
  if (answer.ok && last.startsWith("{")) return JSON.parse(last) as Facts;
  throw new MissingToolchain(
    `${command} does not work: ${answer.stderr.trim().split("\n")[0] || "no answer"}`,
    hint,
  );
}

const found = new WeakMap<Context["sandbox"], Map<unknown, Promise<unknown>>>();

/** Looks for an interpreter once, however many languages ask, since a shim is slow. A failure is not kept. */
export function findOnce<Found>(
  context: Context,
  find: (context: Context) => Promise<Found>,
  key: unknown = find,
): Promise<Found> {
  const known = found.get(context.sandbox) ?? new Map<unknown, Promise<unknown>>();
  const interpreter = known.get(key) ?? find(context);
  found.set(context.sandbox, known.set(key, interpreter));
  interpreter.catch(() => known.delete(key));
  return interpreter as Promise<Found>;
}

/** Whether no example runs after this snippet, so that its exit handlers can run without harming the scope. */
export function isLast(scope: Scope, id: number): boolean {
  return scope.snippets.findLast(({ action, inline }) => action === "run" && !inline)?.id === id;
}

/** Where imports are looked up after the working folder: beside included code and the article, then the project. */
export function importFolders({ root }: Context, scope: Scope, library?: string): string[] {
  const included = scope.snippets.flatMap(({ includedFrom }) =>
    includedFrom === undefined ? [] : path.join(root, includedFrom),
  );
  const folders = [...included, scope.folder, root, ...(library ? [path.join(root, library)] : [])];
  return [...new Set(folders)].filter((folder) => isInside(root, folder));
}

export interface InterpreterOptions {
  /** Asked for every scope. */
  find(context: Context, scope?: Scope): Promise<Interpreter>;
  /** The driver's file. Its one argument is JSON: `folders`, `watched` and `observations`. */
  driver: string;
  /** Where a project in this language keeps its own code. */
  library: string;
  /** Writes the argument and each request on one line. The default is JSON. */
  encode?(value: unknown): string;
  /** Called for each scope. What it returns gives more fields for each request. */
  analyser?(): (snippet: Snippet) => object;
}

export function interpreterEngine(context: Context, options: InterpreterOptions): Engine {
  const { encode = JSON.stringify } = options;
  return {
    async toolchain(scope) {
      const { version, fingerprint } = await options.find(context, scope);
      return { versions: [version], fingerprint: fingerprint() };
    },
    async lookups(scope) {
      return (await options.find(context, scope)).usesProject(scope)
        ? undefined
        : importFolders(context, scope, options.library);
    },
    async open(scope) {
      const { command, readable, env } = await options.find(context, scope);
      const settings = {
        // The article's own packages come before a module of the same name in the project.
        folders: [
          ...Object.values(scope.packages ?? {}).flatMap((set) => set?.library ?? []),
          ...importFolders(context, scope, options.library),
        ],
        watched: [context.root, ...scope.access.read],
        observations: MAX_OBSERVATIONS,
      };
      const args = [options.driver, encode(settings)];
      const analyse = options.analyser?.();
      return driverSession(context, scope, {
        launch: () => ({ command, args, readable, env, path: [path.dirname(command)] }),
        encode: (request) => encode({ ...request, ...analyse?.(request), last: isLast(scope, request.id) }),
      });
    },
  };
}
