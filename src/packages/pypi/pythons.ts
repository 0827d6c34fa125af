// Finds the installed Python that satisfies what an article asks for.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { satisfies } from "@renovatebot/pep440";
import { MissingToolchain } from "../../errors.ts";
import { attempt, isInside, realPath } from "../../files.ts";
import { compareVersions } from "../../config/versions.ts";
import type { Context } from "../../languages/language.ts";
import { defaultPython, type Python, pythonAt } from "../../languages/python/interpreter.ts";
import { findExecutable, searchPath } from "../../process/executables.ts";
import { system } from "../../process/system/index.ts";
import { PackageError } from "../ecosystem.ts";

interface Candidate {
  command: string;
  /** As far as its path tells: `3.12` or `3.12.1`. */
  version: string;
}

/** The folders that hold one installation for each version: uv's, pyenv's and those of GitHub's runners. */
function managedFolders(): string[] {
  const { env } = process;
  const data = env.XDG_DATA_HOME || env.APPDATA || path.join(os.homedir(), ".local/share");
  return [
    env.UV_PYTHON_INSTALL_DIR || path.join(data, "uv/python"),
    path.join(env.PYENV_ROOT || path.join(os.homedir(), ".pyenv"), "versions"),
    ...(env.RUNNER_TOOL_CACHE ? [path.join(env.RUNNER_TOOL_CACHE, "Python")] : []),
  ];
}

function matchesIn(folder: string, pattern: RegExp, commands: readonly string[]): Candidate[] {
  return (attempt(() => fs.readdirSync(folder)) ?? []).flatMap((name) => {
    const version = pattern.exec(name)?.[1];
    if (!version) return [];
    const [command] = commands.flatMap((each) => findExecutable(path.join(folder, name, each)) ?? []);
    return command ? [{ command, version }] : [];
  });
}

/** Newest first. None is in the project, since each may be started unconfined. */
export function candidates(root: string): Candidate[] {
  // A version manager has a shim for every version, and most of them only say that it is not selected.
  const onPath = searchPath().filter((folder) => path.basename(folder) !== "shims");
  const commands = ["bin/python3", `python${system.executableSuffix}`, `${process.arch}/bin/python3`];
  return [
    // `3.12.1`, or `cpython-3.12.1-linux-x86_64-gnu`
    ...managedFolders().flatMap((folder) =>
      matchesIn(folder, /^(?:cpython-)?(3\.\d+\.\d+)(?:-\w+-\w+-\w+)?$/, commands),
    ),
    ...onPath.flatMap((folder) => matchesIn(folder, /^python(3\.\d+)(?:\.exe)?$/, [""])),
  ]
    .filter(({ command }) => !isInside(root, command) && !isInside(root, realPath(command) ?? command))
    .filter(({ version }) => compareVersions(version, "3.8") >= 0)
    .sort((a, b) => compareVersions(b.version, a.version));
}

/** `3.12` stands for any of its releases. Anything else is a specifier already: `>=3.10`. */
export const specifierOf = (wanted: string): string => (/^\d/.test(wanted) ? `==${wanted}.*` : wanted);

/** Nothing if the interpreter is missing, broken or too old. */
async function ifWorking(python: Promise<Python>): Promise<Python | undefined> {
  try {
    return await python;
  } catch (error) {
    if (error instanceof MissingToolchain) return undefined;
    throw error;
  }
}

/** The project's Python if it will do, since it has the project's packages, and otherwise the newest that will. */
export async function choosePython(
  context: Context,
  wanted: readonly string[],
): Promise<{ python: Python; isDefault: boolean }> {
  if (!wanted.length) return { python: await defaultPython(context), isDefault: true };
  const fits = (version: string): boolean =>
    wanted.every((each) => satisfies(version, specifierOf(each), { prereleases: true }));
  const usual = await ifWorking(defaultPython(context));
  if (usual && fits(usual.number)) return { python: usual, isDefault: true };
  const all = candidates(context.root);
  for (const { command, version } of all) {
    if (version.split(".").length > 2 && !fits(version)) continue;
    const python = await ifWorking(pythonAt(context, command));
    if (python && fits(python.number)) return { python, isDefault: false };
  }
  const known = [...(usual ? [usual.number] : []), ...all.map(({ version }) => version)];
  const isMet = (each: string): boolean => known.some((version) => satisfies(version, specifierOf(each)));
  if (wanted.length > 1 && wanted.every(isMet))
    throw new PackageError(
      `no installed Python meets all that \`requires-python\` asks in this scope: ${wanted.join(" and ")}`,
      "A scope has one interpreter. Mark one of the scripts `isolated`.",
    );
  if (/^3\.[0-7](?:\.|$)/.test(wanted.join()))
    throw new PackageError(`examples cannot run on Python ${wanted.join()}`, "Name 3.8 or newer.");
  const found = new Set(known);
  const sample = /\d+\.\d+(?:\.\d+)?/.exec(wanted.join())?.[0] ?? "3.13";
  throw new MissingToolchain(
    `Python ${wanted.join(", ")} is not installed${found.size ? ` (found ${[...found].join(", ")})` : ""}`,
    `Install it with \`uv python install ${sample}\` or \`pyenv install ${sample}\`, or put \`python${sample}\` on the PATH.`,
  );
}

export async function newestPython(context: Context): Promise<Python | undefined> {
  const usual = await ifWorking(defaultPython(context));
  for (const { command } of candidates(context.root)) {
    const python = await ifWorking(pythonAt(context, command));
    if (python) return usual && compareVersions(usual.number, python.number) >= 0 ? usual : python;
  }
  return usual;
}
