// Packages from PyPI. A set is a virtualenv that can be moved, with the project's packages behind its own.
import fs from "node:fs";
import path from "node:path";
import { satisfies, validRange } from "@renovatebot/pep440";
import { z } from "zod";
import { MissingToolchain } from "../../errors.ts";
import { attempt } from "../../files.ts";
import type { Python } from "../../languages/python/interpreter.ts";
import { system } from "../../process/system/index.ts";
import {
  type Ecosystem,
  type Installer,
  notFromRegistry,
  PackageError,
  PLATFORM,
  type Request,
} from "../ecosystem.ts";
import { brief, runInstaller, words } from "../tool.ts";
import { choosePython } from "./pythons.ts";
import { findTool, normalName } from "./tools.ts";

const NAME = String.raw`[A-Za-z\d][\w.-]*`;
/** `pandas[excel] >=2, <3 ; python_version >= "3.9"` */
const REQUIREMENT = new RegExp(
  String.raw`^(${NAME}) *(?:\[([\w., -]*)\])? *\(?([\w.*+!<>=~, -]*)\)? *(?:; *([\w.<>=!~()'" -]+))?$`,
);
/** The installers take such a name for a file. */
const ARCHIVE = /\.(?:whl|zip|tar|t[gbxl]z|tar\.\w+)$/i;
/** A line of a `.pth` file that starts with `import` is run. The name sorts last, so the set's own come first. */
const BEHIND = {
  name: "zz-runpress.pth",
  text: "import os, site; list(map(site.addsitedir, filter(None, os.environ.get('RUNPRESS_PROJECT_PACKAGES', '').split(os.pathsep))))\n",
};

function format({ name, extras, range, marker }: Request): string {
  return `${name}${extras ? `[${extras.join(",")}]` : ""}${range}${marker ? ` ; ${marker}` : ""}`;
}

const linesOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");

/** Moves the packages' commands beside the set's interpreter, and has them start that one wherever the set is. */
function moveScripts(from: string, to: string): void {
  for (const name of attempt(() => fs.readdirSync(from)) ?? []) {
    const [source, target] = [path.join(from, name), path.join(to, name)];
    if (fs.lstatSync(target, { throwIfNoEntry: false }) || !fs.lstatSync(source).isFile()) continue;
    // For a long path, the installers write three lines that are both shell and Python.
    const text = fs
      .readFileSync(source, "latin1")
      .replace(/^#!(?:\/bin\/sh\n'''exec.*\n' '''|.*python.*)/, "#!/usr/bin/env python");
    fs.writeFileSync(target, text, { encoding: "latin1", mode: 0o755 });
    fs.rmSync(source);
  }
}

function installerFor(python: Python, isDefault: boolean): Installer {
  const release = python.number.split(".").slice(0, 2).join(".");
  const packagesIn = (folder: string): string => path.join(folder, system.virtualenv.packages(release));
  /** With `-I -S`, nothing of the set is imported. */
  const runModule = (args: string[], folder: string) =>
    runInstaller(python.base, ["-I", "-S", "-m", ...args], folder);
  return {
    target: `${release} ${PLATFORM}`,
    identity: `${python.base} ${python.version}`,
    needsSet: !isDefault,
    projectVersion({ name, extras }) {
      const entries = python.packages.flatMap((folder) => attempt(() => fs.readdirSync(folder)) ?? []);
      const found = entries.map((entry) => /^([^-]+)-([^-]+).*\.(?:dist|egg)-info$/.exec(entry) ?? []);
      // What an extra adds cannot be told from the names of folders.
      return extras ? undefined : found.find(([, each = ""]) => normalName(each) === name)?.[2];
    },
    async resolve(requests, keep, scratch) {
      const constraints = keep.map(({ name, version }) => `${name}==${version}`);
      fs.writeFileSync(path.join(scratch, "requirements.txt"), linesOf(requests.map(format)));
      fs.writeFileSync(path.join(scratch, "constraints.txt"), linesOf(constraints));
      const packages = await findTool().resolve(python.base, scratch);
      return packages.sort((a, b) => (a.name < b.name ? -1 : 1));
    },
    async install(_, packages, scratch) {
      const made = await runModule(["venv", "--without-pip", scratch], scratch);
      if (!made.ok)
        throw new MissingToolchain(
          `${python.version} cannot make a virtualenv: ${brief(made.stderr)}`,
          "On Debian or Ubuntu: `apt-get install python3-venv`.",
        );
      const target = packagesIn(scratch);
      if (packages.length) {
        const pins = packages.map(({ name, version, digests }) =>
          [`${name}==${version}`, ...digests].join(" --hash="),
        );
        fs.writeFileSync(path.join(scratch, "requirements.txt"), linesOf(pins));
        await findTool().install(python.base, scratch, target);
        fs.rmSync(path.join(scratch, "pip.log"), { force: true });
        moveScripts(path.join(target, "bin"), path.dirname(path.join(scratch, system.virtualenv.python)));
        // Examples cannot write bytecode, and without it importing pandas takes seconds. A file may fail to compile.
        await runModule(
          ["compileall", "-qq", "-x", String.raw`site-packages.*[\\/]tests[\\/]`, target],
          scratch,
        );
      }
      fs.writeFileSync(path.join(target, BEHIND.name), BEHIND.text);
    },
    describe(_, folder) {
      const command = path.join(folder, system.virtualenv.python);
      return {
        readable: [...python.readable, python.base],
        bin: [path.dirname(command), path.dirname(python.command)],
        env: { ...python.env, RUNPRESS_PROJECT_PACKAGES: python.packages.join(path.delimiter) },
        library: packagesIn(folder),
        runtime: {
          command,
          version: python.version,
          fingerprint: python.fingerprint(),
          usesProject: python.hasEditable(),
        },
      };
    },
  };
}

export const pypi: Ecosystem = {
  parse(text) {
    // `pandas@2.2.3` is how the other ecosystems spell it.
    const [, name, extras, written = "", marker] =
      REQUIREMENT.exec(text.replace(/@(?=\d[\w.]*$)/, "==")) ?? [];
    const range = written.replaceAll(" ", "");
    const isSound = name && !ARCHIVE.test(name) && (!range || validRange(range)) && !/ -/.test(marker ?? "");
    if (!isSound) throw notFromRegistry(text, "pypi:pandas==2.2.3");
    const names = extras?.match(/\w[\w.-]*/g)?.sort();
    return { name: normalName(name), range, ...(names && { extras: names }), ...(marker && { marker }) };
  },
  format,
  satisfies: (version, range) => !range || satisfies(version, range, { prereleases: true }),
  exactly: (version) => `==${version}`,
  locked: z.object({
    name: z.string().regex(/^[a-z\d][a-z\d-]*$/),
    version: z
      .string()
      .regex(/^\d[\w.!+]*$/)
      .refine((version) => !ARCHIVE.test(version)),
    digests: z.array(z.string().regex(/^sha\d+:[\da-f]+$/)).min(1),
    platform: z.string().optional(),
  }),
  manifest: (requests) => ({
    name: "requirements.txt",
    text: linesOf(requests.map(format)),
    command: "python3 -m pip install -q -r requirements.txt",
  }),
  addCommand: (requests) => `python3 -m pip install -q ${words(requests.map(format))}`,
  async open(context, version, ranges) {
    const odd = ranges.find((range) => !validRange(range));
    if (odd) throw new PackageError(`\`requires-python\` cannot be "${odd}"`, 'Write it like ">=3.10".');
    const { python, isDefault } = await choosePython(context, version ? [version] : ranges);
    const unmet = ranges.find((range) => !pypi.satisfies(python.number, range));
    if (unmet)
      throw new PackageError(
        `this script requires Python ${unmet}`,
        "Change `requires-python`, set `python` under `examples`, or narrow the block with `versions`.",
      );
    return installerFor(python, isDefault);
  },
};
