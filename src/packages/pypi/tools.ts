// uv and pip behind one interface. Both take only wheels, and run on the interpreter itself and never on a set,
// whose `.pth` files are code.
import fs from "node:fs";
import path from "node:path";
import { MissingToolchain } from "../../errors.ts";
import { attempt } from "../../files.ts";
import { withScratch } from "../../languages/common/user-cache.ts";
import { findExecutable } from "../../process/executables.ts";
import { system } from "../../process/system/index.ts";
import { changedDigest, type Locked, PackageError, PLATFORM } from "../ecosystem.ts";
import { brief, runInstaller, Unreachable, withoutPasswords } from "../tool.ts";

export interface Tool {
  /** Resolves `requirements.txt` within `constraints.txt`, both in `folder`. */
  resolve(python: string, folder: string): Promise<Locked[]>;
  /** Installs exactly what `requirements.txt` in `folder` lists, with its hashes. */
  install(python: string, folder: string, target: string): Promise<void>;
}

export const normalName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, "-");

const RESOLVE = ["-r", "requirements.txt", "-c", "constraints.txt"];
const INSTALL = ["-r", "requirements.txt", "--require-hashes", "--no-deps", "--target"];

function refusal(tool: string, said: string): PackageError {
  return new PackageError(
    `${tool} cannot install the packages: ${brief(said)}`,
    "Check the names and versions. Only wheels are installed, so each package needs one for this version of Python.",
  );
}

async function runUv(uv: string, args: readonly string[], python: string, folder: string): Promise<string> {
  const { PIP_INDEX_URL, UV_DEFAULT_INDEX, UV_INDEX_URL } = process.env;
  // uv reads none of pip's settings, and the most common way to name a mirror is pip's.
  const env = { UV_DEFAULT_INDEX: UV_DEFAULT_INDEX ?? (UV_INDEX_URL ? undefined : PIP_INDEX_URL) };
  const options = ["--python", python, "--only-binary", ":all:", "--no-python-downloads", "--quiet"];
  const { ok, stdout, stderr } = await runInstaller(uv, ["pip", ...args, ...options], folder, env);
  if (ok) return stdout;
  const said = stderr.replace(/^\s*(?:error|cause|Caused by):|[×╰─▶├│]/gm, "");
  if (/Hash mismatch/i.test(said)) throw changedDigest(brief(said));
  const isNetwork =
    /Failed to fetch|error sending request|[Nn]etwork (?:was|connectivity is) disabled|\b40[13] (?:Unauthorized|Forbidden)/;
  throw isNetwork.test(said) ? new Unreachable("uv", brief(said)) : refusal("uv", said);
}

const uvTool = (uv: string): Tool => ({
  async resolve(python, folder) {
    const args = ["compile", ...RESOLVE.slice(1), "--generate-hashes", "--no-header", "--no-annotate"];
    const lines = (await runUv(uv, args, python, folder)).replace(/\\\n/g, " ").split("\n");
    return lines
      .filter((line) => /^\w/.test(line))
      .map((line) => {
        const [, name = line, version = ""] = /^([\w.-]+)(?:\[.*?\])?==(\S+)/.exec(line) ?? [];
        return { name: normalName(name), version, digests: line.match(/sha\d+:[\da-f]+/g) ?? [] };
      });
  },
  async install(python, folder, target) {
    const args = ["install", ...INSTALL, target, "--link-mode", "copy", "--no-compile-bytecode"];
    await runUv(uv, args, python, folder);
  },
});

/** pip says "no matching distribution" whatever went wrong. Only its log tells a dead index from a wrong name. */
const FAILED_FETCH = /(?:Could not fetch URL \S+ (?!404 )|(?=Ignoring indexes))(.*?)(?: - skipping)?$/m;

async function runPip(args: readonly string[], python: string, folder: string): Promise<void> {
  const log = path.join(folder, "pip.log");
  const all = [
    ...["-I", path.join(import.meta.dirname, "run_pip.py"), "install", ...args, "--only-binary", ":all:"],
    ...["--ignore-installed", "--no-input", "--disable-pip-version-check", "--quiet", "--log", log],
  ];
  const env = { PIP_REQUIRE_VIRTUALENV: "0", PIP_USER: "0", PIP_RETRIES: process.env.PIP_RETRIES ?? "2" };
  let { ok, stderr } = await runInstaller(python, all, folder, env);
  if (!ok && stderr.endsWith("exit code 90")) {
    ({ ok, stderr } = await withScratch(async (virtualenv) => {
      await runInstaller(python, ["-I", "-m", "venv", virtualenv], folder);
      return runInstaller(path.join(virtualenv, system.virtualenv.python), all, folder, env);
    }));
  }
  if (ok) return;
  if (!fs.existsSync(log)) {
    throw new MissingToolchain(
      `neither uv nor pip 22.2 or newer is there to install this article's packages for ${python}`,
      "Install uv, or pip. On Debian or Ubuntu: `apt-get install python3-venv`.",
    );
  }
  const logged = withoutPasswords(fs.readFileSync(log, "utf8"));
  const said = stderr
    .slice(Math.max(0, stderr.indexOf("ERROR: ")))
    .replace(/ERROR: | \(from versions: .*\)/g, "");
  if (/DO NOT MATCH THE HASHES/.test(said)) throw changedDigest(brief(said.replace(/^.*\n/, "")));
  if (said.includes("Runpress lets pip start no program"))
    throw refusal("pip", "one of them depends on a source distribution or a git source by its URL");
  const failure = FAILED_FETCH.exec(logged)?.[1] ?? (/HTTP error|ConnectionPool/.test(said) && said);
  throw failure
    ? new Unreachable("pip", brief(failure))
    : refusal("pip", said.replace(/^Ignored .*\n/gm, ""));
}

interface Reported {
  is_direct: boolean;
  metadata: { name: string; version: string };
  download_info: { url: string; archive_info?: { hash?: string; hashes?: { sha256?: string } } };
}

const pipTool: Tool = {
  async resolve(python, folder) {
    await runPip([...RESOLVE, "--dry-run", "--report", "report.json"], python, folder);
    const report = attempt(() => JSON.parse(fs.readFileSync(path.join(folder, "report.json"), "utf8")));
    return (report.install as Reported[]).map(({ is_direct, metadata, download_info }) => {
      if (is_direct) throw refusal("pip", `one of them names ${metadata.name} by a URL`);
      const { hash, hashes } = download_info.archive_info ?? {};
      const digest = hashes?.sha256 ? `sha256:${hashes.sha256}` : hash?.replace("=", ":");
      return {
        name: normalName(metadata.name),
        version: metadata.version,
        digests: digest ? [digest] : [],
        // pip reports only the wheel that it chose.
        ...(!download_info.url.endsWith("-none-any.whl") && { platform: PLATFORM }),
      };
    });
  },
  install: (python, folder, target) => runPip([...INSTALL, target, "--no-compile"], python, folder),
};

export function findTool(): Tool {
  const uv = findExecutable("uv");
  return uv ? uvTool(uv) : pipTool;
}
