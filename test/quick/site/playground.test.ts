import { javascriptLanguage } from "@codemirror/lang-javascript";
import { pythonLanguage } from "@codemirror/lang-python";
import { expect, test } from "vitest";
import { parse } from "../../../src/languages/typescript/syntax.ts";
import { jobOf } from "../../../src/site/playground/browser/page/job.ts";
import { goesOnIn } from "../../../src/site/playground/browser/page/transcript.ts";
import { compile } from "../../../src/site/playground/browser/workers/javascript/compile.ts";
import { stripTypes } from "../../../src/site/playground/browser/workers/javascript/strip-types.ts";
import { nodeGlobalsIn } from "../../../src/site/playground/offers/globals.ts";

test.for([
  ["process.exit()", ["process"]],
  ["const f = () => Buffer.from(__dirname)", ["Buffer", "__dirname"]],
  ["function f(process) {} process.cwd()", ["process"]],
  ["({ setImmediate })", ["setImmediate"]],
  ["await fetch(url)", ["fetch"]],
  ["(globalThis as any).process", ["*"]],
  ['globalThis["pro" + "cess"]', ["*"]],
  ["const { Buffer } = globalThis", ["*"]],
  ['eval("process.pid")', ["*"]],
  ["crypto.subtle", ["*"]],
  ["function process(module) { return module.exports } process({ global: 1 })", []],
  ["for (const [path, require] of list) require(path)", []],
  ["let a: Buffer | NodeJS.Timeout; interface B { process: Request }", []],
  ['(globalThis as any).count = eval("1 + 1"); this === globalThis', []],
  ["setTimeout(() => structuredClone(new URL(text)))", []],
])("of Node's own globals, `%s` uses %j", ([code, names]) => {
  expect([...nodeGlobalsIn(parse(code, "ts").program)]).toEqual(names);
});

const step = (code, more = {}) => ({ action: "run", code, args: [], name: "a.ts", ...more });

test.for([
  "import {\n  a,\n  type B,\n} from './a.ts';\nLAST",
  "export default {\n  a: 1,\n};\nexport {\n  b,\n};\nlet b;\nLAST",
  "interface A {\n  a: 1;\n}\nenum B {\n  b,\n}\n[\n  1,\n]; // => [1]\nLAST",
  "#!/usr/bin/env node\nexport\nconst a = await import(\n  './a.ts'\n); // =>\nLAST",
])("compiling %j moves no line", (code) => {
  const { body } = compile(step(code), stripTypes, true);
  expect(body.split("\n").findIndex((line) => line.includes("LAST"))).toBe(code.split("\n").length - 1);
  expect(() => new Function(`return async () => {${body}\n}`)).not.toThrow();
});

test.for([
  ["let a;\nlet a;", "a.js", 2],
  ["await 1;\nconst = 2;", "a.js", 2],
  ["let a: number;\n\nlet b: = 1;", "a.ts", 3],
])("the syntax error in %j is at its line", ([code, name, line]) => {
  expect(compile(step(code, { name }), stripTypes, true)).toEqual({
    error: expect.stringMatching(/^SyntaxError/),
    line,
  });
});

const lines = (...texts) => texts.map((text, index) => ({ text, number: index + 1 }));

test("a spare example runs only once the reader names something of its own", () => {
  const example = { own: step(""), earlier: [0, 1], spare: { steps: [0], names: ["slow"] } };
  const codes = (text) =>
    jobOf(example, [step("first"), step("second")], lines(text)).steps.map(({ code }) => code);
  expect(codes("slower()")).toEqual(["second", "slower()"]);
  expect(codes("slow()")).toEqual(["first", "second", "slow()"]);
});

test("a transcript is cut at its prompts", () => {
  const example = { own: step(""), earlier: [], prompts: { first: "^>>> ?", further: "^\\.\\.\\. ?" } };
  const job = jobOf(example, [], lines(">>> if a:", "...   b", ">>>", ">>> c(", "d)"));
  expect(job.steps.map(({ code }) => code)).toEqual(["if a:\n  b", "c(\nd)"]);
  expect(job.lineAt({ step: 1, line: 2 })).toBe(5);
});

test.for([
  ["python", "x = (1,", true],
  ["python", "def f():\n    pass", true],
  ["python", "def f():\n    pass\n    ", false],
  ["python", 'text = """a', true],
  ["python", "x = {1: 2}", false],
  ["javascript", "function f() {", true],
  ["javascript", "`a", true],
  ["javascript", "{ a: 1 }", false],
  ["javascript", "1 + 1 // two", false],
  ["javascript", ".exit", false],
  ["sql", "select 1", true],
  ["sql", ".tables", false],
])("whether a %s prompt waits after %j", ([language, code, waits]) => {
  const grammar = language === "python" ? pythonLanguage : javascriptLanguage;
  expect(goesOnIn(language, grammar)(code)).toBe(waits);
});
