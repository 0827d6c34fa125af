// Finds an installed program in a way that still works inside the confinement.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { MissingToolchain } from "../../errors.ts";
import { isInside, realPath } from "../../files.ts";
import { askTool, findExecutable } from "../../process/executables.ts";
import type { Interpreter } from "./interpreter.ts";

/** The version manager whose shim this is. Each of them answers `which`. */
function managerOf(command: string): string | undefined {
  const rustup = path.join(path.dirname(command), "rustup");
  if (fs.existsSync(rustup) && /^(?:cargo|rust(?:c|doc|fmt))$/.test(path.basename(command))) return rustup;
  const [, home = "", name] = /^(.*\/\.?(\w+env|asdf|mise))\/shims\/[^/]+$/.exec(command) ?? [];
  return name && (findExecutable(path.join(home, "bin", name)) ?? findExecutable(name));
}

async function behindShim(command: string, root: string): Promise<string> {
  const manager = managerOf(command);
  const chosenIn = async (folder: string): Promise<string> => {
    const answer = manager ? await askTool(manager, ["which", path.basename(command)], folder) : undefined;
    return (answer?.ok && findExecutable(answer.stdout.trim())) || command;
  };
  const chosen = await chosenIn(root);
  // A toolchain is started unconfined, and a pull request's rust-toolchain.toml could name one that it brings along.
  const isBroughtAlong = !isInside(root, command) && isInside(root, realPath(chosen) ?? chosen);
  return isBroughtAlong ? chosenIn(path.parse(root).root) : chosen;
}

/** The folder into which a program was installed. One such as `~/.cargo` or `~/.local` holds private files too. */
function installationOf(file: string): string[] {
  const prefix = path.dirname(path.dirname(file));
  if (path.basename(path.dirname(file)) !== "bin") return [file];
  const shared = isInside(prefix, os.homedir()) || path.basename(prefix).startsWith(".");
  return shared ? [file, path.join(prefix, "lib")] : [prefix];
}

export async function findProgram(name: string, root: string, howToInstall: string): Promise<Interpreter> {
  const found = findExecutable(name, root);
  if (!found) throw new MissingToolchain(`\`${name}\` was not found`, howToInstall);
  const command = await behindShim(found, root);
  const real = realPath(command) ?? command;
  return {
    command,
    version: name,
    readable: [...installationOf(command), ...installationOf(real)],
    env: {},
    usesProject: () => isInside(root, command) || isInside(root, real),
    fingerprint: () => {
      const stats = fs.statSync(real, { throwIfNoEntry: false });
      return `${stats?.size} ${stats?.mtimeMs}`;
    },
  };
}
