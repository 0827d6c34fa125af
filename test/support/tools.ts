// The system tools that tests may need, and how to tell that a case uses one.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { TestRunner, test } from "vitest";
import { findExecutable } from "../../src/process/executables.ts";

/** Matches `languages: ["rust", "go"]` and `--languages rust,go`. */
const turnsOn = (id) => new RegExp(String.raw`languages(?:: \[[\w", ]*| [\w,]*)\b${id}\b`);

/** Whether the command succeeds, as a question to a registry does where the machine can reach it. */
const answers =
  (command, ...args) =>
  () =>
    spawnSync(command, args, { cwd: os.tmpdir(), timeout: 30_000, stdio: "ignore" }).status === 0;

const pythonOf = (release) => ({
  install: `python${release}`,
  text: new RegExp(`python: .*"${release}"`),
  present: () =>
    [
      `${process.env.PYENV_ROOT ?? `${os.homedir()}/.pyenv`}/versions`,
      `${os.homedir()}/.local/share/uv/python`,
    ]
      .flatMap((folder) => (fs.existsSync(folder) ? fs.readdirSync(folder) : []))
      .some((name) => name.replace("cpython-", "").startsWith(`${release}.`)) ||
    answers(`python${release}`, "-V")(),
});

/**
 * One row for each optional tool. Every field but `install` may be left out.
 *
 * - `install`: the Debian package that has it.
 * - `fences`: a case needs it if it has a code block or a value in prose in one of these languages.
 * - `commands`: or if a shell block or the config names one of these programs.
 * - `text`: or if this matches anywhere in the case, its `-- command --` lines included.
 * - `present`: whether the machine has it, for what is no program on the PATH, such as a registry.
 */
export const TOOLS = {
  bash: { install: "bash", fences: ["sh", "bash", "shell", "console"] },
  bwrap: { install: "bubblewrap" },
  cc: { install: "gcc", text: turnsOn("c") },
  "c++": { install: "g++", text: turnsOn("cpp") },
  chromium: { install: "chromium" },
  curl: { install: "curl", commands: ["curl"] },
  git: { install: "git", commands: ["git"] },
  go: { install: "golang-go", text: turnsOn("go") },
  java: { install: "default-jdk-headless", fences: ["java", "groovy", "scala", "clojure", "clj"] },
  mvn: { install: "maven", fences: ["java", "groovy", "scala", "clojure", "clj"] },
  npm: { install: "npm" },
  uv: { install: "uv" },
  "python3.9": pythonOf("3.9"),
  "python3.12": pythonOf("3.12"),
  "npm-registry": {
    install: "npm",
    text: /"npm:|\bnode: "|^npm install \w/m,
    present: answers("npm", "view", "ms", "name", "--fetch-retries=0"),
  },
  "pypi-registry": {
    install: "python3-pip",
    text: /"pypi:|# \/\/\/ script|^pip install /m,
    present: answers("python3", "-m", "pip", "index", "versions", "six", "--retries=0"),
  },
  "crate-registry": {
    install: "cargo",
    text: /"crate:|^cargo add /m,
    present: answers("cargo", "info", "itoa"),
  },
  "go-registry": {
    install: "golang-go",
    text: /"go:|^go get /m,
    present: answers("go", "list", "-m", "github.com/google/uuid@v1.6.0"),
  },
  perl: { install: "perl", commands: ["perl"] },
  python3: { install: "python3", fences: ["python", "py", "pycon"], commands: ["python", "python3"] },
  ruby: { install: "ruby", fences: ["ruby", "rb"], commands: ["ruby"] },
  rustc: { install: "rustc", text: turnsOn("rust") },
  script: { install: "bsdutils" },
  sqlite3: { install: "sqlite3", commands: ["sqlite3"] },
};

/** The language in "```ruby", "~~~ {python}", "```{code-cell} python" and "`{python} 1 + 1`". */
const FENCE = /(?:(?:```|~~~) *(?:\{code[\w-]*\} +|\{ *\.?)?|`\{)([\w+]+)/g;
/** A shell block, up to its closing fence. */
const SHELL_BLOCK = /(?:```|~~~) *\{?(?:sh|bash|shell|console)\b.*?(?:```|~~~)/gs;

/** The tools that a case of test/fixtures/cases uses, and those that its `-- needs --` line names. */
export function toolsOf({ parts }) {
  const textOf = ({ header, lines }) => [header.join(" "), ...lines].join("\n");
  const text = parts.map(textOf).join("\n");
  // A blog names its languages in many ways, so any word may become a fence when it is imported.
  const runsImported = /^runpress import\b.*^(?:expect|runpress (?:adopt|build|check))\b/ms.test(text);
  const fences = [...text.matchAll(runsImported ? /([\w+]+)/g : FENCE)].map(([, name]) => name.toLowerCase());
  const configs = parts.filter(({ header }) => header[0].includes("runpress.config")).map(textOf);
  const commands = [...configs, ...(text.match(SHELL_BLOCK) ?? [])].join("\n").split(/[^\w+-]+/);
  const isUsed = (tool) =>
    tool.fences?.some((name) => fences.includes(name)) ||
    tool.commands?.some((name) => commands.includes(name)) ||
    tool.text?.test(text);
  const named = parts.flatMap(({ header }) => (header[0] === "needs" ? header.slice(1) : []));
  return [...Object.keys(TOOLS).filter((name) => isUsed(TOOLS[name])), ...named];
}

const presence = new Map();

function isPresent(name) {
  if (!presence.has(name)) presence.set(name, Boolean((TOOLS[name]?.present ?? findExecutable)(name)));
  return presence.get(name);
}

/**
 * Whether the tools are installed. Call it while tests are declared. What is missing goes into the run's last
 * line (see skipped.ts), and under CI=true it is a failure.
 */
export function installed(...tools) {
  const missing = tools.filter((name) => !isPresent(name));
  const { meta } = TestRunner.getCurrentSuite().file;
  for (const name of missing.filter((each) => !meta.missing?.[each])) {
    meta.missing = { ...meta.missing, [name]: TOOLS[name]?.install ?? name };
    if (process.env.CI !== "true") continue;
    test(`${name} is installed`, () => {
      throw new Error(`CI needs ${name}`);
    });
  }
  return !missing.length;
}
