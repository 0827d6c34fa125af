// The programs that a shell scope may start: what they need to be let in, and what tells when they change.
import fs from "node:fs";
import path from "node:path";
import { MissingToolchain } from "../../errors.ts";
import { ancestors, digest, isInside, realPath } from "../../files.ts";
import { findExecutable } from "../../process/executables.ts";
import type { Launch } from "../../process/sandbox.ts";
import { findOnce, type Interpreter } from "../common/interpreter.ts";
import type { Context, Scope } from "../language.ts";
import { filesUnder } from "../../process/view.ts";
import { findProgram } from "../common/program.ts";
import { findPython } from "../python/interpreter.ts";
import { findRuby } from "../ruby/interpreter.ts";
import { CHECK } from "./checks.ts";
import { commandsIn } from "./commands.ts";
import { plainWords } from "./syntax.ts";

export interface ShellTools {
  launch: Pick<Launch, "readable" | "path" | "env">;
  fingerprint: string;
  /** The files of those programs that belong to the project. */
  inputs(): string[];
  usesProject(): boolean;
  /** The project's `node_modules`, if the scope names a package that only it has. */
  modules?: string;
}

const program = (name: string) => (context: Context) =>
  findOnce(context, ({ root }) => findProgram(name, root, ""), name);

/** An article cannot open up a folder by naming a program in it, so only these are followed into the home folder. */
const TOOLCHAINS: [names: RegExp, find: (context: Context, scope: Scope) => Promise<Interpreter>][] = [
  [/^(?:python3?|pip3?|pytest)$/, findPython],
  [/^(?:ruby|irb|erb|gem|rake)$/, findRuby],
  [/^np[mx]$/, program("npm")],
  [/^go(?:fmt)?$/, program("go")],
  [/^(?:cargo|rustc)$/, program("rustc")],
  [/^(?:javac?|jar|jshell)$/, program("java")],
];

function wordsOf({ snippets }: Scope): string[] {
  const words = snippets.flatMap(({ language, code }) => {
    const shebang = /^#!.*/.exec(code)?.[0].split(/[\s/]+/) ?? [];
    return language === "shell" ? [...shebang, ...plainWords(code)] : shebang;
  });
  return [...new Set(words)].filter((word) => /^\w/.test(word)).sort();
}

async function toolchainsFor(context: Context, scope: Scope, words: string[]): Promise<Interpreter[]> {
  const wanted = TOOLCHAINS.filter(([names]) => words.some((word) => names.test(word)));
  const found = wanted.map(([, find]) =>
    find(context, scope).catch((error: unknown) => {
      // The word may be no command at all. If it is one, bash will say that it is not found.
      if (error instanceof MissingToolchain) return [];
      throw error;
    }),
  );
  return (await Promise.all(found)).flat();
}

function packageOf(file: string): string {
  return ancestors(file).find((folder) => fs.existsSync(path.join(folder, "package.json"))) ?? file;
}

/** A project's commands often need these, and where one is missing, a record may stand in. */
const USUAL = /^(?:curl|git|np[mx]|python3|cargo|rustc|go)$/;

function requireTools({ snippets, settings }: Scope): void {
  const code =
    settings.project || snippets.some(({ background }) => background)
      ? snippets.filter(({ language }) => language === "shell")
      : [];
  const names = code
    .flatMap((snippet) => commandsIn(snippet.code))
    .map(({ words: [name = "", tool = ""] }) => (name === CHECK ? tool : name));
  const missing = names.find((name) => USUAL.test(name) && !findExecutable(name));
  if (missing)
    throw new MissingToolchain(`\`${missing}\` was not found`, `Install it, or put it on the PATH.`);
}

/** The nearest `node_modules` with a package or a command that the scope names and its own set lacks. */
function modulesFor(
  { root }: Context,
  { snippets, folder, packages }: Scope,
  words: readonly string[],
): string | undefined {
  const quoted = snippets.flatMap(({ code }) =>
    [...code.matchAll(/["']((?:@[\w.-]+\/)?\w[\w.-]*)["'/]/g)].map(([, name]) => name as string),
  );
  const names = [
    ...(words.some((word) => /^(?:node|np[mx])$/.test(word)) ? quoted : []),
    ...words.map((word) => `.bin/${word}`),
  ].filter((name) => name !== ".bin/node");
  const has = (modules = "", name: string): boolean =>
    modules !== "" && fs.existsSync(path.join(modules, name));
  const wanted = names.filter((name) => !has(packages?.npm?.library, name));
  const all = ancestors(path.join(folder, "x"))
    .filter((each) => isInside(root, each))
    .map((each) => path.join(each, "node_modules"));
  return all.find((modules) => wanted.some((name) => has(modules, name)));
}

export async function toolsFor(context: Context, scope: Scope): Promise<ShellTools> {
  const words = wordsOf(scope);
  requireTools(scope);
  const modules = modulesFor(context, scope, words);
  const toolchains = await toolchainsFor(context, scope, words);
  const pythonPath = scope.packages?.pypi?.library;
  const programs = words.flatMap((word) => realPath(findExecutable(word) ?? "") ?? []);
  const isOwn = (file: string): boolean => isInside(context.root, file) && file !== process.execPath;
  const stamps = programs
    .filter((file) => !isOwn(file))
    .map((file) => fs.statSync(file))
    .map(({ size, mtimeMs }) => [size, mtimeMs]);
  return {
    launch: {
      readable: toolchains.flatMap(({ readable }) => readable),
      path: [
        ...[path.dirname(process.execPath), ...toolchains.map(({ command }) => path.dirname(command))].sort(
          systemLast,
        ),
        ...(modules ? [path.join(modules, ".bin")] : []),
      ],
      // A command of the project's, such as `pytest`, starts the project's Python, which must see the set first too.
      env: Object.assign(pythonPath ? { PYTHONPATH: pythonPath } : {}, ...toolchains.map(({ env }) => env)),
    },
    fingerprint: digest(
      JSON.stringify([stamps, toolchains.map(({ version, fingerprint }) => [version, fingerprint()])]),
    ),
    modules,
    usesProject: () => modules !== undefined || toolchains.some((each) => each.usesProject()),
    inputs: () => programs.filter(isOwn).map(packageOf).flatMap(filesUnder),
  };
}

/** The system's Ruby must not bring the system's Python ahead of a virtualenv's. */
function systemLast(a: string, b: string): number {
  return Number(a.startsWith("/usr/")) - Number(b.startsWith("/usr/"));
}
