import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import * as api from "../../src/api.ts";
import { findArticles } from "../../src/article/find.ts";
import { Verifier } from "../../src/verify/verifier.ts";
import { fence, project } from "../support/project.ts";

async function examplesOf(files) {
  const verifier = await Verifier.open({ root: project(files).root });
  try {
    const results = await verifier.verify(findArticles(verifier.root, []));
    expect(results.flatMap(({ problems }) => problems)).toEqual([]);
    return results.flatMap(({ examples }) => examples);
  } finally {
    await verifier.close();
  }
}

test("the public exports are these", async () => {
  expect(Object.keys(api).sort()).toEqual([
    "MissingToolchain",
    "UsageError",
    "assertExamples",
    "check",
    "commandLanguage",
    "defineConfig",
    "driverSession",
  ]);
  expect(Object.keys(await import("../../src/index.ts")).sort()).toEqual(["default"]);
});

test("check reports, and assertExamples throws the report", async () => {
  const { root } = project({
    "good.md": fence("js", "console.log(1);"),
    "slow.md": fence("js", "while (true);"),
  });
  const options = { root, config: { limits: { timeout: "200ms" } } };
  expect(await api.assertExamples("good.md", { root })).toMatchObject({
    ok: true,
    articles: [{ examples: [{ stdout: "1\n" }] }],
  });
  expect(await api.check(["slow.md"], options)).toMatchObject({
    ok: false,
    articles: [{ problems: [{ kind: "timeout" }] }],
  });
  await expect(api.assertExamples("slow.md", options)).rejects.toThrow(/--> slow\.md:1:1/);
  await expect(api.check("absent.md", { root })).rejects.toBeInstanceOf(api.UsageError);
});

test("hovers say what an editor would", async () => {
  const [, typed] = await examplesOf({
    "a.md":
      fence(
        "ts",
        "/** Doubles. */",
        "function twice(n: number) { return n * 2; }",
        "let id: string | number = 1;",
      ) +
      fence(
        "ts types",
        "type Pair<T> = [T, T];",
        "const pair: Pair<number> = [twice(id), 2];",
        "//    ^?",
        "pair.map((item) => item).length;",
      ),
  });
  expect(typed.hovers).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ line: 1, column: 6, length: 4, text: "type Pair<T> = [T, T]" }),
      expect.objectContaining({ line: 2, column: 7, text: "const pair: Pair<number>", query: true }),
      expect.objectContaining({ text: "function twice(n: number): number", docs: "Doubles." }),
      expect.objectContaining({ text: "let id: number" }),
      expect.objectContaining({ text: "(parameter) item: number" }),
      expect.objectContaining({ text: "(property) length: number" }),
    ]),
  );
  expect(typed.example.hiddenLines).toEqual([3]);
});

test("a download runs as it is, with only the earlier code that it needs", async () => {
  const examples = await examplesOf({
    "lib/unit.js": 'export const unit = "kg";',
    "content/a.md": [
      fence("ts", "const unrelated = 0;", 'console.log("noise");'),
      fence('json save="data.json"', "[1, 2]"),
      fence(
        "ts",
        'import fs from "node:fs";',
        'export const list: number[] = JSON.parse(fs.readFileSync("content/data.json".slice(8), "utf8"));',
        "const count = () => list.length",
      ),
      fence("ts", "[3].forEach((n) => list.push(n))"),
      fence('ts throws="full"', "list.push(4);", 'throw new Error("full");'),
      fence(
        "js args=\"'a b'\"",
        'import fs from "node:fs";',
        'const list = "again";',
        'console.log(count(), list, typeof fs, require("node:path").sep, process.argv[2]);',
      ),
      fence("js isolated", 'import { unit } from "../lib/unit.js";', "console.log(unit);"),
      fence("js repl isolated", "> const n = 2", '> ({ n, s: "x" })'),
    ].join(""),
  });
  for (const { download, stdout } of examples.slice(-3)) {
    const { files, command } = await download();
    const { root } = project(Object.fromEntries(files.map(({ name, text }) => [name, text])));
    const env = { PATH: `${path.dirname(process.execPath)}:/usr/bin:/bin` };
    const ran = spawnSync(command, { cwd: root, shell: true, encoding: "utf8", env });
    expect(ran.stdout, ran.stderr).toBe(stdout.replace("undefined\n", ""));
  }
});
