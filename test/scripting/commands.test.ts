import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { compileFaults, runtimeFault } from "../../src/languages/command/faults.ts";
import { commandLanguage } from "../../src/languages/command/index.ts";
import { config } from "../support/path.ts";
import { fence, project, REPOSITORY } from "../support/project.ts";
import { installed } from "../support/tools.ts";

const PERL = { id: "perl", extension: "pl", check: ["perl", "-c", "{file}"], run: ["perl", "{file}"] };

describe.skipIf(!installed("perl"))("a language made of commands", () => {
  test("has every marker, and its errors point at the article", async () => {
    const site = project({
      ...config({
        languages: [PERL, { id: "absent", extension: "x", run: ["no-such-compiler"], install: "Ask Ann." }],
      }),
      "a.md": [
        fence('perl args="a \'b c\'" stdin="typed"', 'print "$ARGV[1] ", <STDIN>;'),
        fence("output", "b c typed"),
        fence('perl fails="syntax error"', "my $x = ;"),
        fence('perl throws="boom"', 'die "boom";'),
        fence("perl exit=3", "exit 3;"),
        fence("perl no-run", "die;"),
        fence('perl save="lib.pl"', "sub fail {", '  die "in a saved file";', "}", "1;"),
        fence("perl", 'require "./lib.pl";', "fail();"),
      ].join(""),
      "b.md": fence("perl", "print 1;", "my $x = ;"),
      "c.md": fence("perl timeout=200ms", "1 while 1;"),
      "d.md": fence("perl", "1 + 1; # => 3"),
      "e.md": fence("absent", "1"),
    });
    const { exit, problems } = await site.check();
    expect(exit).toBe(2);
    expect(problems).toMatchObject([
      { file: "a.md", kind: "runtime", line: 21, message: expect.stringContaining("in a saved file") },
      { file: "b.md", kind: "compile", line: 3, message: expect.stringContaining("syntax error") },
      { file: "c.md", kind: "timeout" },
      { file: "d.md", kind: "mismatch" },
      { file: "e.md", kind: "toolchain", hint: expect.stringContaining("Ask Ann.") },
    ]);
  });

  test("runs again when its commands change", async () => {
    const site = project({
      ...config({ languages: [PERL] }),
      "a.md": fence("perl", 'print "a"; print "b";'),
    });
    await site.check();
    expect((await site.check()).examples).toMatchObject([{ source: "cache", stdout: "ab" }]);
    site.write(config({ languages: [{ ...PERL, run: ["perl", "-l", "{file}"] }] }));
    expect((await site.check()).examples).toMatchObject([{ source: "run", stdout: "a\nb\n" }]);
  });
});

test("the manual's language on the full interface keeps its state", async () => {
  const site = project({
    "runpress.config.mjs":
      'import { rpn } from "./rpn/language.mjs";\nexport default { languages: [rpn] };\n',
    "node_modules/.keep": "",
    "a.md":
      fence("rpn", "2 3 +") +
      fence("rpn no-run", "9") +
      fence("rpn", "4 * print") +
      fence("rpn", "1", "swap"),
  });
  fs.cpSync(path.join(REPOSITORY, "examples/rpn"), path.join(site.root, "rpn"), { recursive: true });
  fs.symlinkSync(REPOSITORY, path.join(site.root, "node_modules/runpress"));
  const { examples, problems } = await site.check();
  expect(examples[2].stdout).toBe("20\n");
  expect(problems).toMatchObject([{ kind: "compile", line: 12, message: "unknown word swap" }]);
});

test.each([
  [{ ...PERL, chek: [] }, "unknown key `chek`"],
  [{ ...PERL, run: "perl {file}" }, "expected a list of words"],
  [{ ...PERL, run: ["perl", "{flie}"] }, "the placeholders are {file}"],
  [{ extension: "pl", run: ["perl"] }, "`id`"],
])("a wrong definition is refused: %#", (options, message) => {
  expect(() => commandLanguage(options)).toThrow(message);
});

describe("positions in a toolchain's output", () => {
  const files = new Map([["example.x", { snippet: 4 }]]);
  const reply = (stderr) => ({ stdout: "", stderr, exitCode: 1 });

  test.each([
    ["# command-line-arguments\n./example.x:3:7: undefined: y", "undefined: y"],
    ["example.x:1:1: warning: unused\nexample.x:3:7: error: no y\n    3 | y;", "error: no y"],
    ["error[E0425]: cannot find `y`\n --> example.x:3:7\n  |", "error[E0425]: cannot find `y`"],
    ["example.x(3,7): error CS0103: no y", "error CS0103: no y"],
  ])("%j", (stderr, message) => {
    expect(compileFaults(reply(stderr), files)).toEqual([
      { phase: "compile", message, at: { snippet: 4, line: 3, column: 7 } },
    ]);
  });

  test("a stack trace gives its innermost frame of the author's", () => {
    const trace =
      "panic: boom\n\nruntime.x()\n\t/go/panic.x:9\nmain.f()\n\t/work/example.x:3 +0x1d\n\t/work/example.x:8";
    expect(runtimeFault(reply(trace), files)).toMatchObject({ message: "panic: boom", at: { line: 3 } });
  });
});
