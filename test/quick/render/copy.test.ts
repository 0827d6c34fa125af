import vm from "node:vm";
import { expect, test } from "vitest";
import { javascript } from "../../../src/languages/typescript/index.ts";
import { copyOf, copyOfText } from "../../../src/render/block/copy.ts";

test.for([
  ["shell-session", "$ ls\na.txt\n$ cat a.txt\nhello", "ls\ncat a.txt"],
  ["zsh", "% echo hi\nhi\nann@mac src % pwd\n/src", "echo hi\npwd"],
  ["console", "# apt install tree\nReading lists...\n# tree\n.", "apt install tree\ntree"],
  ["console", "# Install it first\n$ npm i\nadded 1\n# apt install tree\nDone", "npm i\napt install tree"],
  ["console", "$ cat a.conf\n# a comment in the file\nkey=1", "cat a.conf"],
  ["sh", "[root@host /]# id\nuid=0\nroot@host:~# exit", "id\nexit"],
  ["bash", "# apt-get install tree\nReading lists...", "apt-get install tree"],
  ["bash", "# Build it\n(.venv) $ make \\\n>   all\nok", "make \\\n  all"],
  ["shellsession", "$ cat <<END\n$ text\nEND\n$ text\n", "cat <<END\n$ text\nEND\ntext"],
  ["powershell", "PS> Get-Date\nMonday\nPS C:\\src> dir `\n>> -Name\na.txt", "Get-Date\ndir `\n-Name"],
  ["console", "PS> echo it's\nC:\\Users\\ann>ver\nWindows", "echo it's\nver"],
  ["text", "$ npm test\nok", "npm test"],
  ["fish", "❯ ls\na", "ls"],
  [
    "diff",
    "--- a/f\n+++ b/f\n@@ -1,2 +1,2 @@\n if (a) {\n-  old();\n+  fresh();\n }",
    "if (a) {\n  fresh();\n}",
  ],
  ["diff-js", "  const a = 1;\n- let b;\n+ const b = 2;", "const a = 1;\nconst b = 2;"],
  ["diff", "if (a) {\n-  old();\n+  fresh();\n}", "if (a) {\n  fresh();\n}"],
  ["diff", "first\n- old\n+ fresh", "first\nfresh"],
])("Copy of a %s block %j", ([name, text, copied]) => {
  expect(copyOfText(name, text)).toBe(copied);
});

test.for([
  ["bash", "# install the tools\nnpm install\n# run them\nnpm test"],
  ["bash", "# rm -rf build\nexport A=1"],
  ["bash", "# rm -rf build\nmake all"],
  ["sh", "#!/bin/sh\necho $ 5"],
  ["powershell", "# List the files\n$files = dir"],
  ["text", "$ 5 for tea\n% of all"],
  ["text", "C:\\src"],
  ["matlab", "% a comment\nx = 1"],
  ["console", "only output"],
])("a %s block %j is copied as it is", ([name, text]) => {
  expect(copyOfText(name, text)).toBeUndefined();
});

test.for([
  [["const a = 1", "const a = 2", "let a = 3", "a"], 3],
  [
    ["const list = [1]", "[2].concat(list)"],
    [2, 1],
  ],
  [["1", "{ a: 1, b: 2 }"], { a: 1, b: 2 }],
  [["let n = 1 // one", "-n", "let = = 1", "`${n}`"], "1"],
])("Copy of the transcript %j is a script", async ([entries, value]) => {
  const example = { language: javascript, entries: entries.map((text) => ({ code: { text } })) };
  expect(vm.runInNewContext(await copyOf(example))).toEqual(value);
});

test("Copy has the hidden lines and not the deleted ones", async () => {
  const display = { highlights: [{ type: "del", lines: [[1, 1]] }] };
  const example = { mode: "run", markers: { hide: [[1, 1]] }, hiddenLines: [1], display };
  expect(await copyOf({ ...example, code: { text: "hidden\nold\nnew" } })).toBe("hidden\nnew");
});
