import { expect, test } from "vitest";
import { announces } from "../../../src/article/pasted.ts";
import { BUILT_IN } from "../../../src/languages/table.ts";
import { findComments } from "../../../src/verify/claims/comments.ts";
import { isLiteral, syntaxOf } from "../../../src/verify/claims/literals.ts";
import { withRemark } from "../../../src/verify/claims/remarks.ts";
import { RULE_NAMES, ruleFor } from "../../../src/verify/claims/rules.ts";
import { sameValue } from "../../../src/verify/claims/same-value.ts";

const language = (name) => BUILT_IN.find(({ fences }) => fences.includes(name));
const syntax = (name) => syntaxOf(language(name));

test.each([
  ["js", "// EXPECTED OUTPUT: 1", "label", "1"],
  ["js", "// will print 1", "label", "1"],
  ["js", "/* result is 1 */", "label", "1"],
  ["js", "// ==> 1", "arrow", "1"],
  ["js", "// Returns the sum", "plain", "Returns the sum"],
  ["js", "// print 1", "plain", "print 1"],
  ["js", "// = 1", "plain", "= 1"],
  ["ruby", "# returns :oak", "label", ":oak"],
  ["clj", ";= 1", "arrow", "1"],
  ["sql", "--> 1", "arrow", "1"],
  ["scala", "// res0: Int = 1", "arrow", "res0: Int = 1"],
  ["python", "#> 1", "arrow", "1"],
  ["js", "// > 1", "plain", "1"],
  ["scala", "// val size: Int = 1", "plain", "val size: Int = 1"],
])("in %s, %s is %s", (name, comment, kind, text) => {
  expect(findComments(comment, language(name))).toMatchObject([{ form: { kind }, head: { text } }]);
});

test.each([
  ["js", '{ a: [1, -2.5], "b": null }', true],
  ["js", "Array [1n]", true],
  ["js", "[first, second]", false],
  ["js", "1 or 2", false],
  ["js", "0-9", false],
  ["js", "0101", false],
  ["js", "[1, 2, ...]", false],
  ["js", "Total(3)", false],
  ["clj", "#{:a \\b 1/2}", true],
  ["scala", 'Map("a" -> Some(1))', true],
])("in %s, that %s is nothing but literals is %s", (name, text, expected) => {
  expect(isLiteral(text, syntax(name))).toBe(expected);
});

test.each([
  ["js", "Set { 2, 1 }", "Set(2) { 1, 2 }", true],
  ["js", "Set(3) { 1, 2 }", "Set(2) { 1, 2 }", false],
  ["js", "Line { x: 1 }", "Point { x: 1 }", false],
  ["js", '{ a: "1" }', "{ a: 1 }", false],
  ["js", "[2, 1]", "[ 1, 2 ]", false],
  ["js", "2.50", "2.5", true],
  ["java", "2.5", "2.50", false],
  ["java", "1e6", "1000000.0", true],
  ["java", "0xFFL", "255", true],
  ["py", "1e6", "1000000", false],
  ["js", "9007199254740993n", "9007199254740992n", false],
  ["js", "Array [0]", "Uint8Array(1) [ 0 ]", false],
  ["js", "(3) [1, 2]", "[ 1, 2 ]", false],
  ["js", "[1, 2, ...]", "[ 1, 2 ]", false],
  ["js", "{ a: 1, ... }", "{ a: 1 }", false],
  ["js", "[...]", "[ 1 ]", false],
  ["js", "250", "25", false],
  ["js", "0", "-0", false],
  ["js", '"\\u00e9"', "'é'", true],
  ["js", '"a  b"', "'a b'", false],
  ["py", "{'1': 2}", "{1: 2}", false],
  ["py", "2", "2.0", false],
  ["java", "{2, 1}", "{1, 2}", false],
  ["groovy", "[b: 2, a: 1]", "[a:1, b:2]", true],
  ["scala", "Set(2, 1)", "HashSet(1, 2)", true],
  ["clj", "{:b [1 2], :a 1}", "{:a 1, :b [1 2]}", true],
  ["clj", "{:a :c, :b :d}", "{:a :b, :c :d}", false],
])("in %s, that %s is %s is %s", (name, written, real, expected) => {
  expect(sameValue(written, real, { syntax: syntax(name) })).toBe(expected);
});

const value = (...spellings) => ({ spellings });
const table = {
  columns: ["name", "size"],
  rows: [
    ["jam", 2],
    ["tea", null],
  ],
};

/** For each rule: a subject, what the rule accepts, and what every rule must refuse. */
const RULES = {
  value: [
    value("[ 255, 'a b' ]"),
    '[0xFF, "a b"]',
    ['[254, "a b"]', '["a b", 255]', '[255, "ab"]', "[255]", '["255", "a b"]'],
  ],
  "rounded number": [value("0.666"), "0.67 (rounded)", ["0.66 (rounded)", "0.67", "~0"]],
  text: [
    { text: "Hello,World!\n  bye" },
    "Hello,World!  \n  bye",
    ["Hello, World!\n  bye", "Hello,World!\nbye", "Hello,World!", "..."],
  ],
  "text in quotes": [{ text: "5  " }, '"5  "', ['"5"', '" 5  "']],
  "printed values": [
    { text: "size [ 1, 2 ] 3", values: [["size", '"size"'], ["[ 1, 2 ]"], ["3"]] },
    '"size" Array [1, 2] 3',
    ['"size" [1, 2] "3"', "size, [1, 2] 3", '"size" [2, 1] 3', '"size" [1, 2]'],
  ],
  rows: [
    { tables: [table] },
    "| name | size |\n+------+------+\n| jam | 2 |\n| tea | |\n(2 rows)",
    [
      "jam 2\ntea",
      "jam | 2",
      "jam | 2\nNULL | tea",
      "jam | 2\ntea | NULL\n(3 rows)",
      "title | size\njam | 2\ntea | NULL",
    ],
  ],
  "every time": [{ times: [value("1"), value("1")] }, "1", ["2", "1, 1, 1"]],
  "each in turn": [{ times: [value("'a'"), value("2")] }, '"a", 2', ['"a"', '2, "a"', '"a", [..]']],
};

test.each(RULE_NAMES)("the rule %s accepts what is true, and nothing near it is accepted", (name) => {
  const [subject, accepted, refused] = RULES[name];
  const ruleOf = (written) => ruleFor(written, subject, { syntax: syntax("js") });
  expect(ruleOf(accepted)).toBe(name);
  expect(refused.filter(ruleOf)).toEqual([]);
});

test.each([
  ["15 (5 + 10)", "15"],
  ["true, as we saw", "true"],
  ["false (null)", "false"],
  ["3: the sum of both", "3"],
  ["1, 2", undefined],
  ["1, 2 and 3", undefined],
  ["true (or false)", undefined],
  ["5 (in millions)", undefined],
  ["5 * 1000", undefined],
  ["hello, big world", undefined],
  ['"a (b c)"', undefined],
])("the value in %s is %s", (written, value) => {
  expect(withRemark(written, syntax("js"))?.value).toBe(value);
});

test.each([
  ["Output", true],
  ["Running this code prints the following:", true],
  ["The result is:", true],
  ["Example output:", false],
  ["Returns", false],
  ["Returns:", true],
  ["The output of the following code:", false],
  ["This prints the usage text, which lives in:", false],
])("that %j announces the output is %s", (text, expected) => {
  expect(announces(text)).toBe(expected);
});
