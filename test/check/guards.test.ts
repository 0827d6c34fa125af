/** @module-tag slow */
// Input that could once end or hang the whole command, or lead the compiler out of the project.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";

const nest = (open, inner, close, depth = 20_000) => open.repeat(depth) + inner + close.repeat(depth);
const summary = ({ report }) =>
  Object.fromEntries(
    report.articles.map(({ file, problems }) => [
      file,
      problems.map(({ kind, line }) => `${kind} ${line}`).join(),
    ]),
  );
const each = (files, verdict) => Object.fromEntries(Object.keys(files).map((name) => [name, verdict]));

test("code over the nesting limit is refused at its line, and the other articles are checked", async () => {
  const deep = {
    "arrays.md": fence("ts", "1;", nest("[", "", "]")),
    "arrows.md": fence("js", "1;", nest("x => ", "1", "")),
    "expected.md": fence('ts fails="TS"', "1;", nest("(", "1", ")")),
    "just-over.md": fence("ts", "1;", nest("[", "", "]", 1100)),
    "prompt.md": fence("js", "// A comment", `> ${nest("[", "", "]")}`, "[]"),
    "saved.md": fence('ts save="a.ts"', "1;", nest("!", "1", "")),
    "twoslash.md": fence("ts twoslash", "1;", `type T = ${nest("Array<", "1", ">")};`),
  };
  const fine = {
    "branches.md": fence("js", "let n = 2;", nest("if (n === 0) n++; else ", "n--;", "", 1200), "n; // => 1"),
    "deep.md": fence("ts", `const a: unknown = ${nest("[", "", "]", 300)};`),
    "sum.md": fence("js", `${nest("1 + ", "0", "", 5000)}; // => 5000`),
    "text.md": fence("js", `\`${"(".repeat(20_000)}\`.length; // => 20000`),
  };
  const result = await project({ ...deep, ...fine }).check();
  expect(summary(result)).toEqual({ ...each(deep, "limit 3"), ...each(fine, "") });
  expect(result.problems[0].message).toContain("nesting limit of 1000");
});

test.skipIf(!installed("python3", "ruby", "bash"))(
  "deep code fails only its own article in any language",
  async () => {
    const deep = {
      "irb.md": fence("ruby", `>> ${nest("[", "", "]")}`, "=> []"),
      "python.md": fence("python", nest("[", "", "]")),
      "ruby.md": fence("ruby", `${nest("[", "", "]")} # => 1`),
      "shell.md": fence("sh run", `echo ${nest("$(", "true", ")")}`),
      "sql.md": fence("sql", `select ${nest("(", "1", ")")};`),
    };
    const { report } = await project({ ...deep, "z.md": fence("ruby", "[[1]] # => [[1]]") }).check();
    expect(report.articles.map(({ examples }) => examples[0].status)).toEqual([
      ...Object.keys(deep).map(() => "failed"),
      "passed",
    ]);
  },
);

test("the type checker reads nothing that an example could not", async () => {
  const refused = {
    "import-type.md": fence("ts", 'let a: import("../outside.js").Token;'),
    "indirect.md": fence("ts", 'import type { Token } from "./relay.js";', "let a: Token;"),
    "link.md": fence("ts", '/// <reference path="./link.d.ts" />'),
    "path.md": fence('ts fails="TS"', '/// <reference path="../global.d.ts" />', "const a: 1 = token;"),
    "secret.md": fence("ts", '/// <reference path=".aws/keys.d.ts" />', "const a: 1 = token;"),
    "twoslash.md": fence("ts twoslash", "// @typeRoots: ../types", "// @types: far", "const a: 1 = token;"),
    "types.md": fence("ts", '/// <reference types="../global.d.ts" />', "const a: 1 = token;"),
  };
  const allowed = {
    "configured.md": fence("ts no-run", 'import { one } from "@shared/one";', "const a: 1 = one;"),
    "inside.md": fence("ts no-run", '/// <reference path="./inside.d.ts" />', "const a: 1 = one;"),
  };
  const global = 'declare const token: "MADE-UP-TOKEN";';
  const site = project({
    ...refused,
    ...allowed,
    "../outside.d.ts": 'export type Token = "MADE-UP-TOKEN";',
    "../global.d.ts": global,
    "../types/far/index.d.ts": global,
    ".aws/keys.d.ts": global,
    "../shared/one.d.ts": "export const one: 1;",
    "inside.d.ts": "declare const one: 1;",
    "relay.d.ts": '/// <reference path="../global.d.ts" />\nexport type Token = typeof token;',
    "runpress.config.mjs":
      'export default { typescript: { compilerOptions: { paths: { "@shared/*": ["../shared/*"] } } } };',
  });
  fs.symlinkSync("../global.d.ts", path.join(site.root, "link.d.ts"));
  const result = await site.check();
  expect(result.stdout).not.toContain("MADE-UP-TOKEN");
  const verdicts = result.report.articles.map(({ file, problems }) => [
    file,
    problems.some(({ message }) => message.includes("outside the project")) || problems.length,
  ]);
  expect(Object.fromEntries(verdicts)).toEqual({ ...each(refused, true), ...each(allowed, 0) });
});

test("an error in code made from a string points at the call", async () => {
  const result = await project({
    "eval.md": fence("js", "1;", 'eval("missing");'),
    "function.md": fence("ts", 'const f = new Function("return missing");', "f();"),
    "nested.md": fence("js", "const f = eval(\"eval('() => missing')\");", "f();"),
  }).check();
  expect(Object.values(summary(result))).toEqual(["runtime 3", "runtime 3", "runtime 3"]);
});

test.skipIf(!installed("ruby"))("a Ruby error that words its own message keeps it", async () => {
  const { problems } = await project({
    "gem.md": fence("ruby", 'gem "no-such-teapot"'),
    "own.md": fence("ruby", 'class Odd < KeyError; def message = "my own words"; end', "raise Odd"),
    "version.md": fence("ruby", 'gem "json", "= 0.0.1"'),
  }).check();
  expect(problems.map(({ message }) => message)).toEqual([
    "Gem::MissingSpecError: Could not find 'no-such-teapot' (>= 0)",
    "Odd: my own words",
    expect.stringContaining("Could not find 'json' (= 0.0.1)"),
  ]);
});
