import path from "node:path";
import { expect, test } from "vitest";
import { Verifier } from "../../src/verify/verifier.ts";
import { runCommand } from "../site/downloads.ts";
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
    fence('sql throws="UNIQUE"', "select 5;", "insert into t values (1);", "insert into t values (2);"),
    fence("sql", "select n, null as missing from t;"),
  ],
  "python, with inputs and arguments of its own and of earlier examples": [
    fence(
      'python stdin="-100%\\n\\\\" args="early"',
      "import sys",
      "first = sys.stdin.read(), sys.argv[1:]",
      "print(1)",
    ),
    fence('python stdin="-5%\\nit\'s"', "second = sys.stdin.read()"),
    fence(
      "python",
      "int(",
      "  'x'",
      ")  # => throws ValueError",
      "print(first, second, sys.argv[1:], sys.stdin.read())",
    ),
  ],
  "python, which reads an input that it was not given": [
    fence("python", "import sys", "print(repr(sys.stdin.read()))"),
  ],
  "ruby, after other inputs": [
    fence('ruby stdin="a" args="x"', "first = [$stdin.read, ARGV.dup]", "puts 1"),
    fence('ruby stdin="b"', "p first, ARGV, $stdin.read"),
  ],
  "shell, after other inputs": [
    fence('sh run stdin="a" args="x"', 'first="$(cat)$1"', "echo 1"),
    fence('sh run stdin="b" args="y"', 'echo "$first $(cat)$1"'),
  ],
  "javascript, after timers, in a script": [
    fence("js", "let n = 0;", 'setTimeout(() => console.log("late", ++n), 20);'),
    fence("js", "[1].forEach(() => Promise.resolve().then(() => n++));"),
    fence("js", "const n2 = n;", "null.x; // => throws TypeError", "console.log(n2);"),
  ],
  "typescript, after an example that threw and a server": [
    fence("ts", 'import http from "node:http";', "const server = http.createServer().listen(0);"),
    fence('ts throws="early"', "const kept: number = 1;", 'throw new Error("early");'),
    fence('ts throws="late"', 'setTimeout(() => { throw new Error("late"); });'),
    fence("ts", "console.log(kept, server.listening);"),
  ],
  "javascript, after a module that prints": [
    fence('js save="loud.mjs"', 'console.log("loaded");', "export const one = 1;"),
    fence("js", 'import { one } from "./loud.mjs";'),
    fence("js", "console.log(one);"),
  ],
  "javascript, with the input of an earlier example": [
    fence('js stdin="a\\nb"', 'const text = require("node:fs").readFileSync(0, "utf8");'),
    fence("js", "console.log(text);"),
  ],
  "javascript, with several inputs": [
    fence(
      'js stdin="a" args="x"',
      'import fs from "node:fs";',
      'const first = fs.readFileSync(0, "utf8") + process.argv[2];',
    ),
    fence(
      'js stdin="b"',
      "for await (const part of process.stdin) console.log(first, String(part), process.argv[2]);",
    ),
  ],
  "javascript, as a transcript": [
    fence(
      "js repl",
      "> 1 + 1",
      "> const a = 'text'",
      "> null.x",
      "Uncaught TypeError: [..]",
      "> const a = 3",
      "> [a]",
    ),
  ],
};

async function lastOf(blocks) {
  const site = project({ "a.md": blocks.join("") });
  const verifier = await Verifier.open({ root: site.root });
  const [result] = await verifier.verify([path.join(site.root, "a.md")]).finally(() => verifier.close());
  expect(result.problems).toEqual([]);
  return result.examples.at(-1);
}

for (const [name, blocks] of Object.entries(ARTICLES)) {
  const [language] = name.split(",");
  const tools = { python: ["python3"], ruby: ["ruby"], shell: ["bash"], sql: ["sqlite3"] }[language] ?? [];
  test
    .skipIf(!installed(...tools))
    .concurrent(`a download of ${name} prints the example's output alone`, async () => {
      const { answers, download, stdout: printed } = await lastOf(blocks);
      const stdout = answers.map(({ text }) => `${text.trimEnd() || "undefined"}\n`).join("") || printed;
      const { files, command } = await download();
      const ran = await runCommand(command, Object.fromEntries(files.map((file) => [file.name, file.text])));
      expect(command).not.toContain("\n");
      expect(stdout).not.toBe("");
      // Node's prompt answers a declaration with `undefined`.
      const tidy = (text) => text.replace(/ +$|^undefined\n/gm, "");
      expect({ ...ran, stdout: tidy(ran.stdout) }, files[0].text).toEqual({
        exit: 0,
        stdout: tidy(stdout),
        stderr: "",
      });
    });
}
