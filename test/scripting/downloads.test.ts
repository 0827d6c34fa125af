import { execSync } from "node:child_process";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { Verifier } from "../../src/verify/verifier.ts";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";

const ARTICLES = {
  python: [
    fence('python save="units.py"', "metre = 100"),
    fence('python throws="ValueError"', 'text = """a', ' b"""', "raise ValueError"),
    fence(
      "pycon",
      ">>> import units",
      ">>> units.metre",
      "100",
      ">>> 1 / 0",
      "Traceback (most recent call last):",
      "ZeroDivisionError: division by zero",
    ),
    fence(
      `python args="'a b'" stdin="typed"`,
      "from __future__ import annotations",
      "import sys",
      "print(repr(text), _, sys.argv[1], input())",
    ),
  ],
  ruby: [
    fence('ruby throws="boom"', "text = <<~END", "  a", "END", 'raise "boom"'),
    fence("ruby repl", ">> text.size", "=> 2"),
    fence("ruby", "p text, DATA.read", "__END__", "data"),
  ],
  shell: [
    fence('sh run throws="No such file"', "echo kept > file", "cat missing", "echo unreached > file"),
    fence("console run", "$ name=bo"),
    fence('sh run args="one"', 'echo "$name $1 $(cat file)"'),
  ],
  sql: [
    fence("sql", "create table t (n unique); insert into t values (1) -- no semicolon"),
    fence('sql throws="UNIQUE"', "insert into t values (1);"),
    fence("sql", "select n, null as missing from t;"),
  ],
};

describe.skipIf(!installed("python3", "ruby", "bash", "sqlite3"))("a download", () => {
  test.each(Object.keys(ARTICLES))(
    "of %s runs as it is, and ends with the example's output",
    async (name) => {
      const site = project({ "a.md": ARTICLES[name].join("") });
      const verifier = await Verifier.open({ root: site.root });
      const [result] = await verifier.verify([path.join(site.root, "a.md")]).finally(() => verifier.close());
      expect(result.problems).toEqual([]);

      const { stdout, download } = result.examples.at(-1);
      const { files, command } = await download();
      const reader = project(Object.fromEntries(files.map((file) => [file.name, file.text])));
      // The sqlite3 shell goes on after an expected error, and reports it in its exit code.
      const printed = execSync(`${command} || true`, { cwd: reader.root, encoding: "utf8", stdio: "pipe" });
      expect(stdout).not.toBe("");
      expect(printed.replace(/ +$/gm, "").slice(-stdout.length)).toBe(stdout);
    },
  );
});
