// Finds the Python that runs a project's examples.
import fs from "node:fs";
import path from "node:path";
import { MissingToolchain } from "../../errors.ts";
import { isInside, realPath } from "../../files.ts";
import { findExecutable } from "../../process/executables.ts";
import { system } from "../../process/system/index.ts";
import { describeInterpreter, findOnce, type Interpreter, listing } from "../common/interpreter.ts";
import type { Context, Scope } from "../language.ts";

const OLDEST_MINOR = 8;
const VIRTUALENVS = [".venv", "venv", "env", ".env"];
const HOW_TO_INSTALL =
  "Install Python 3.8 or newer (on Debian or Ubuntu: `apt-get install python3`), " +
  "or name one with `python: { command }` in runpress.config.mjs.";

/** What describe.py prints. */
interface Facts {
  name: string;
  version: string;
  executable: string;
  prefix: string;
  packages: string[];
  userBase: string;
  userPackages: string;
}

export interface Python extends Interpreter {
  /** `3.12.1` */
  number: string;
  /** The installed interpreter itself, outside any virtualenv. */
  base: string;
  /** The folders of its packages. */
  packages: string[];
  /** Whether one of those packages is the project's own code. */
  hasEditable(): boolean;
}

function virtualenvOf(command: string): string | undefined {
  const folder = path.dirname(path.dirname(command));
  return fs.existsSync(path.join(folder, "pyvenv.cfg")) ? folder : undefined;
}

function choose({ root, config }: Context): string {
  const virtualenvs = [...VIRTUALENVS, process.env.VIRTUAL_ENV || []]
    .flat()
    .map((folder) => path.resolve(root, folder, system.virtualenv.python))
    .filter(virtualenvOf);
  const wanted = config.python.command ?? virtualenvs[0];
  const found = (wanted ? [wanted] : system.pythonNames).flatMap((name) => findExecutable(name, root) ?? []);
  if (found[0]) return found[0];
  if (!wanted) throw new MissingToolchain("Python is not installed", HOW_TO_INSTALL);
  const hint = config.python.command
    ? HOW_TO_INSTALL
    : "Create the virtualenv again: `python3 -m venv --clear .venv`.";
  throw new MissingToolchain(`the Python \`${wanted}\` was not found`, hint);
}

/**
 * The installed Python behind a virtualenv. The virtualenv itself may have come with a stranger's pull
 * request, so nothing in it is ever started outside the confinement.
 */
function baseOf(command: string, settings: string, root: string): string {
  const home = /^home *= *(.*)$/m.exec(settings)?.[1]?.trim() ?? "";
  const base = [
    command,
    ...["python3", "python"].map((name) => path.join(home, name + system.executableSuffix)),
  ]
    .flatMap((each) => (path.isAbsolute(each) && realPath(each)) || [])
    .find(
      (each) =>
        /^(python|pypy)[\d.t]*(\.exe)?$/.test(path.basename(each)) &&
        !isInside(root, each) &&
        !virtualenvOf(each),
    );
  if (base) return base;
  throw new MissingToolchain(
    `the virtualenv of ${command} does not lead to an installed Python`,
    "Create it again: `python3 -m venv --clear .venv`.",
  );
}

async function describe(command: string, root: string): Promise<Facts> {
  const args = ["-E", "-s", path.join(import.meta.dirname, "describe.py")];
  const facts = await describeInterpreter<Facts>(command, args, root, HOW_TO_INSTALL);
  const [major, minor = 0] = facts.version.split(".").map(Number);
  if (major === 3 && minor >= OLDEST_MINOR) return facts;
  throw new MissingToolchain(`Python ${facts.version} is too old`, HOW_TO_INSTALL);
}

/** The links that lead to the real interpreter, which must all be there for it to start. */
function linkTargets(command: string): string[] {
  if (!fs.lstatSync(command).isSymbolicLink()) return [];
  const target = path.resolve(path.dirname(command), fs.readlinkSync(command));
  return [target, ...linkTargets(target)];
}

/** Whether `pip install -e` has left a pointer into the project among these packages. */
function hasEditable(packages: string, root: string): boolean {
  return (fs.existsSync(packages) ? fs.readdirSync(packages, { withFileTypes: true }) : [])
    .filter((entry) => entry.isFile() && /\.(pth|egg-link)$|^_+editable/.test(entry.name))
    .some(({ name }) => fs.readFileSync(path.join(packages, name), "utf8").includes(root));
}

async function inspect(chosen: string, root: string): Promise<Python> {
  const virtualenv = virtualenvOf(chosen);
  const settings = virtualenv ? fs.readFileSync(path.join(virtualenv, "pyvenv.cfg"), "utf8") : "";
  const facts = await describe(virtualenv ? baseOf(chosen, settings, root) : chosen, root);
  // A shim may lead to a virtualenv, as pyenv-virtualenv's do.
  if (!virtualenv && virtualenvOf(facts.executable)) return inspect(facts.executable, root);

  const command = virtualenv ? chosen : facts.executable;
  const release = facts.version.split(".").slice(0, 2).join(".");
  const isolated = virtualenv && !/^include-system-site-packages *= *true/im.test(settings);
  const packages = [
    ...(virtualenv ? [path.join(virtualenv, system.virtualenv.packages(release))] : []),
    ...(isolated ? [] : [facts.userPackages, ...facts.packages]),
  ];
  // The prefix itself may be a home folder or `~/.local`.
  const installation = ["bin", "lib", "lib64", "ssl"].map((name) => path.join(facts.prefix, name));
  // Where a virtualenv's link leads to anything but that Python, it must not open a way there.
  const links = realPath(command) === realPath(facts.executable) ? linkTargets(command) : [];
  const environment = virtualenv ? [virtualenv, realPath(virtualenv) ?? virtualenv] : [];
  const isEditable = (): boolean => packages.some((folder) => hasEditable(folder, root));
  return {
    command,
    number: facts.version,
    base: realPath(facts.executable) ?? facts.executable,
    packages,
    hasEditable: isEditable,
    version: `${facts.name} ${facts.version}`,
    readable: [...installation, ...environment, ...packages, ...links],
    env: {
      PYTHONUTF8: "1",
      // Otherwise matplotlib opens a window where there is a desktop.
      MPLBACKEND: "agg",
      PYTHONDONTWRITEBYTECODE: "1",
      ...(!isolated && fs.existsSync(facts.userPackages) && { PYTHONUSERBASE: facts.userBase }),
    },
    usesProject: () => isInside(root, command) || isEditable(),
    fingerprint: () => listing(packages),
  };
}

export function pythonAt(context: Context, command: string): Promise<Python> {
  return findOnce(context, ({ root }) => inspect(command, root), command);
}

/** The choice is made each time, since a virtualenv may be created while `dev` runs. */
export async function defaultPython(context: Context): Promise<Python> {
  return await pythonAt(context, choose(context));
}

/** That of the scope's own packages, whose folders and variables come with the scope, or else the project's. */
export async function findPython(context: Context, scope?: Scope): Promise<Interpreter> {
  const runtime = scope?.packages?.pypi?.runtime;
  if (!runtime) return defaultPython(context);
  const { command, version, usesProject = false } = runtime;
  return { command, version, readable: [], env: {}, usesProject: () => usesProject, fingerprint: () => "" };
}
