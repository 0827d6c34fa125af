// A scope may run in a new context instead of a process of its own. Nobody must be able to tell.
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { findArticles } from "../../src/article/find.ts";
import { ContextPool } from "../../src/languages/typescript/contexts.ts";
import { Verifier } from "../../src/verify/verifier.ts";
import { readCases } from "../support/cases.ts";
import { fence, project, REPOSITORY } from "../support/project.ts";

const OTHER_LANGUAGES =
  /^([ >]*(?:```+|~~~+) ?)(?=(?:groovy|scala|java|clojure|clj|py|ruby|rb|sql|postgres|sh|bash|console|go)\w*\b)(?!javascript)/gm;

/** The outcomes of each scope, and how many scopes passed in a context. */
async function outcomesOf(root, config) {
  const attempt = vi.spyOn(ContextPool.prototype, "attempt");
  const verifier = await Verifier.open({ root, config });
  const scopes = new Map();
  const onScope = ({ plan, evidence }) =>
    scopes.set(`${plan.article.file}:${plan.examples[0].fence.line}`, evidence.outcomes);
  await verifier.verify(findArticles(verifier.root, ["."]), { fresh: true, onScope });
  await verifier.close();
  const quick = attempt.mock.settledResults.filter(({ value }) => value).length;
  attempt.mockRestore();
  return { scopes, quick };
}

const TRICKY = [
  'console.log(new Map([[1, { a: [1, , 3] }]]), new Set("ab"), /x/g, new Date(0), 1n, Symbol("s"), [, 1]);',
  'console.log("%s|%d|%o|%j", { toString: () => "own" }, "4", [() => {}], { a: 1 });',
  "class Jar extends Array { static of() {} #size = 1; get size() { return 1; } }\nconsole.log(Jar, new Jar(2), Jar.of);",
  '({ a: [1, "b"], c: null }); // =>\nnew RangeError("no"); // =>\nnew Uint8Array(2); // =>',
  'Promise.resolve().then(() => console.log("later"));\nconsole.warn("now");',
  "console.log(await Promise.all([1, Promise.resolve(2)]), this);",
  "console.log(this, (function () { return typeof this; })());",
  "console.log((function () { return this; })() + '', console.log);",
  "console.log(typeof process, typeof window, typeof structuredClone);",
  "try { setTimeout(() => console.log(1)); } catch { console.log(2); }",
  'console.log(new Error("with frames"));',
  'Promise.reject(new Error("lost"));',
  "await new Promise(() => {});",
  'console.log({ [Symbol.for("nodejs.util.inspect.custom")]: () => "custom" });',
  "console.table([1]);",
  "leaked = 1;\nconsole.log(leaked, (1234.5).toLocaleString(), new Date(0).toString());",
  "console.log([1].values(), (function* () {})(), Math, JSON, async () => {}, Object(1));",
];

test("every example of the fixtures and the site has the same outcome both ways", {
  tags: "slow",
}, async () => {
  const cases = fs
    .readdirSync(path.join(REPOSITORY, "test/fixtures/cases"))
    .filter((name) => name.endsWith(".txt"))
    .flatMap(readCases);
  const texts = [
    ...cases.flatMap(({ parts }) =>
      parts.filter(({ header }) => /\.md$/.test(header[0])).map(({ lines }) => lines.join("\n")),
    ),
    ...findArticles(REPOSITORY, ["content"]).map((file) =>
      fs.readFileSync(file, "utf8").replace(/^---[\s\S]*?---/, ""),
    ),
    ...TRICKY.map((code) => fence("js", code)),
    fence("js repl", "> 1 + 1\n> _ * 2\n> let a = [1]\n> a"),
  ];
  // Those that read the clock or never end differ from themselves, and those that import run one way only.
  const isSteady = (text) =>
    /```(?:[jt]s|javascript|typescript)/.test(text) &&
    !/Date\.now|Math\.random|while \(true\)|for \(;;\)|\bimport\b|require\(|\{\{port|process\./.test(text);
  const files = [...new Set(texts)]
    .filter(isSteady)
    .map((text, index) => [`${index}.md`, text.replace(OTHER_LANGUAGES, "$1other-")]);
  const { root } = project(Object.fromEntries(files));
  const config = { claims: "warn", limits: { timeout: "3s" } } as const;
  const inContexts = await outcomesOf(root, config);
  const inProcesses = await outcomesOf(root, { ...config, isolation: "process" });
  expect(inContexts.scopes).toEqual(inProcesses.scopes);
  expect(inContexts.quick).toBeGreaterThan(50);
  expect(inProcesses.quick).toBe(0);
});

const SUBJECTS = [
  ...["console", "console.log", "console.table", "console.Console", "console._stdout", "Symbol.for"],
  ...["Symbol.dispose", "Error", 'Error["prepareStack" + "Trace"]', "Error.stackTraceLimit", "RegExp"],
  ...["RegExp.$1", 'RegExp["last" + "Match"]', "Reflect.ownKeys((function () { return this; })()).length"],
  ...[
    'new Error("x")',
    'new Error("x")["st" + "ack"].split(" at ").length',
    '(({ stack }) => stack)(new TypeError("x")).includes("evalmachine")',
  ],
  ...["(() => { const held = {}; Error.captureStackTrace(held); return held.stack.split(/at /).length; })()"],
  ...[
    '(() => { const old = TypeError; Error = class {}; return new old("x").stack.includes("evalmachine"); })()',
  ],
  ...["Promise.resolve(1)", "new (class Cup extends Map {})()", "new Date(0)", "new ArrayBuffer(1)"],
  ...["new Intl.Collator()", '"a".matchAll(/a/g)', '/(?<n>a)/d.exec("a")', "({ stack: [1] }).stack"],
];
const LOOKS = [
  (it) => fence("js", `console.log(String(${it}));`),
  (it) => fence("js", `console.log(${it}, [[[${it}]]]);`),
  (it) => fence("js", `console.log("%s %o", ${it}, ${it});`),
  (it) =>
    fence("js", `const it = ${it};`, "console.log(typeof it, it?.name, it?.length, Object.keys(it ?? 0));"),
  (it) => fence("js", `(${it}); // =>`),
  (it) => fence("js repl", `> (${it})`),
];

async function expectSameBothWays(pairs) {
  const files = pairs.map(([subject, look], index) => [`${index}.md`, look(subject)]);
  const { root } = project(Object.fromEntries(files));
  const inContexts = await outcomesOf(root, {});
  const inProcesses = await outcomesOf(root, { isolation: "process" });
  for (const [name, text] of files)
    expect.soft(inContexts.scopes.get(`${name}:1`), text).toEqual(inProcesses.scopes.get(`${name}:1`));
  expect(inContexts.scopes.size).toBe(files.length);
  expect(inContexts.quick).toBeGreaterThan(3);
}

test("what Node changes in a realm looks the same both ways", () =>
  expectSameBothWays(SUBJECTS.map((subject, index) => [subject, LOOKS[index % 2]])));

// The same check for the other ways of looking, of which each subject gets two.
test.each([0, 1])("it does so in other ways of looking (%i)", { tags: "slow" }, (turn) =>
  expectSameBothWays(SUBJECTS.map((subject, index) => [subject, LOOKS[2 + ((index + 2 * turn) % 4)]])),
);

test("watching a claim, or starting an example, leaves the last match as it was", async () => {
  const { report, problems } = await project({
    "a.md": [
      fence(
        "js",
        '/(?<=(a))(\\d+)(x)?(-)/.test("ba12-z"); // => true',
        '({ "a key": [1] }); // => { "a key": [1] }',
        '[RegExp.$1, RegExp.$2, RegExp.$3, RegExp.lastParen]; // => ["a", "12", "", "-"]',
      ),
      fence("js", '[RegExp.leftContext, RegExp.lastMatch, RegExp.rightContext]; // => ["ba", "12-", "z"]'),
    ].join(""),
  }).check();
  expect([problems, report.articles[0].claims.confirmed]).toEqual([[], 4]);
});

/** Some are spelt so that only running them shows what they do. */
const MISCHIEF = [
  '[].constructor["proto" + "type"].map = () => "patched";',
  '({}).constructor["proto" + "type"].polluted = true;',
  'console.log.constructor["proto" + "type"].call = null;',
  "Math.max = () => 0; JSON.stringify = null; Object.keys = () => [];",
  "console.log = () => {};",
  "leaked = 1; Symbol.iterator.description;",
  "Object.freeze(Array);",
  '/(left)/.test("left");',
  'try { setInterval(() => console.log("tick"), 1).unref(); } catch {}',
  'Promise.resolve().then(() => console.warn("late")); throw new Error("early");',
  'Promise.reject(new Error("lost"));',
  "for (;;) {}",
  'for (;;) console.log("flood".repeat(999));',
];
const WITNESS =
  "console.log([1].map(String), {}.polluted, Math.max(1), typeof leaked, Object.isFrozen(Array), String.call(0, 1));\n[{ a: 1 }]; // =>";

test("what one scope does changes nothing for the next", async () => {
  const deeds = await fc.sample(fc.shuffledSubarray(MISCHIEF, { minLength: 1, maxLength: 2 }), {
    seed: 18,
    numRuns: 16,
  });
  const blocks = [["0;"], ...MISCHIEF.map((each) => [each]), ...deeds].flatMap((lines) => [
    fence("js isolated timeout=300ms", lines.join("\n")),
    fence("js isolated", WITNESS),
  ]);
  const { scopes, quick } = await outcomesOf(project({ "a.md": blocks.join("\n") }).root, { concurrency: 1 });
  const witnesses = [...scopes.values()].filter((_, index) => index % 2);
  expect(witnesses[0][0].stdout).toBe("[ '1' ] undefined 1 undefined false 1\n");
  expect(witnesses).toEqual(witnesses.map(() => witnesses[0]));
  expect(quick).toBeGreaterThan(witnesses.length);
});
