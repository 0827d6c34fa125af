/** @module-tag slow */
// Every article of fixtures/jvm/sound has to pass. Each of fixtures/jvm/broken states its problem in a comment.
import { exec } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { classPathOf } from "../../scripts/jvm-class-path.mjs";
import { pathWith } from "../support/path.ts";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { articlesIn, fixtures, warmProject } from "./support.ts";

const sound = fixtures("sound");
const broken = fixtures("broken");
const downloads = fixtures("downloads");

/** Stand-ins for the launch scripts, which start the same classes. Scala CLI compiles and then runs. */
async function realTools(site) {
  const java = async (language) => `java -XX:TieredStopAtLevel=1 -cp '${await classPathOf(language)}:.:src'`;
  const scala = await java("scala");
  return pathWith(site, [], {
    groovy: `exec ${await java("groovy")} groovy.ui.GroovyMain "$@"`,
    clojure: `shift; exec ${await java("clojure")} clojure.main "$@"`,
    scala: [
      'shift; while [ "$1" != --main-class ]; do files="$files $1"; shift; done',
      'main=$2; shift 2; [ "$1" = -- ] && shift',
      `${scala} dotty.tools.dotc.Main -usejavacp $files </dev/null && exec ${scala} "$main" "$@"`,
    ].join("\n"),
  });
}

describe.skipIf(!installed("java", "mvn"))("on the JVM", () => {
  let site: Awaited<ReturnType<typeof warmProject>>;
  let results: Record<string, unknown>;
  beforeAll(async () => {
    site = await warmProject();
    results = await site.verify({ ...sound, ...broken, ...downloads });
  }, 900_000);
  afterAll(() => site?.close());

  test.each(articlesIn(sound))("%s passes", (name) => {
    expect(results[name].problems).toEqual([]);
    expect(new Set(results[name].examples.map(({ status }) => status))).toEqual(new Set(["passed"]));
  });

  test.each(articlesIn(broken))("%s has the problem that it states", (name) => {
    const [, kind, line, column, words] = /<!-- (\w+) at (\d+):(\d+) says "(.*)" -->/.exec(broken[name]);
    const [problem] = results[name].problems;
    expect(problem).toMatchObject({ kind, line: Number(line), column: Number(column) });
    expect(`${problem.message} ${problem.hint}`).toContain(words);
  });

  test.concurrent.each(articlesIn(downloads))(
    "the download of %s runs as it is",
    { tags: "slow" },
    async (name) => {
      expect(results[name].problems).toEqual([]);
      const { stdout, download } = results[name].examples.at(-1);
      const { files, command } = await download();
      const reader = project(Object.fromEntries(files.map((file) => [file.name, file.text])));
      const env = { ...process.env, PATH: (await realTools(reader)) + path.delimiter + process.env.PATH };
      const running = promisify(exec)(command, { cwd: reader.root, env });
      running.child.stdin.end();
      expect(stdout).not.toBe("");
      expect((await running).stdout).toBe(stdout);
    },
  );

  test("a scope runs again when a source file beside its article appears or changes", async () => {
    const article = { "later/a.md": fence("groovy", "println new Later().n") };
    const outcome = async (files) => {
      const [{ status, source, stdout }] = (await site.verify({ ...files, ...article }))["later/a.md"]
        .examples;
      return [status, source, stdout];
    };
    expect(await outcome({})).toEqual(["failed", "run", ""]);
    expect(await outcome({ "later/Later.groovy": "class Later { def n = 1 }" })).toEqual([
      "passed",
      "run",
      "1\n",
    ]);
    expect(await outcome({})).toEqual(["passed", "cache", "1\n"]);
    expect(await outcome({ "later/Later.groovy": "class Later { def n = 2 }" })).toEqual([
      "passed",
      "run",
      "2\n",
    ]);
  });

  test("a printed stack trace has none of the host's frames", async () => {
    const program = "class A { public static void main(String[] args) { new Error().printStackTrace(); } }";
    const { "trace.md": result } = await site.verify({ "trace.md": fence("java", program) });
    expect(result.examples[0].stderr).toBe("java.lang.Error\n\tat A.main(A.java:1)\n");
  });
});
