import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";

const listed =
  (open, close, gap = ", ") =>
  (items) =>
    open + items.join(gap) + close;
const brackets = listed("[", "]");

/**
 * How each language prints a text, makes a list of numbers, and shows that list. `end` ends a statement, and
 * `state` makes a statement of an expression where `end` is not enough.
 */
const LANGUAGES = {
  js: { marker: "//", end: ";", print: (text) => `console.log(${text})`, list: brackets },
  ts: { marker: "//", end: ";", print: (text) => `console.log(${text})`, list: brackets },
  python: {
    tools: ["python3"],
    marker: "#",
    print: (text) => `print(${text})`,
    list: brackets,
    labels: [">"],
  },
  ruby: { tools: ["ruby"], marker: "#", print: (text) => `puts ${text}`, list: brackets },
  "sh run": { tools: ["bash"], marker: "#", print: (text) => `echo ${text}` },
  groovy: { tools: ["java", "mvn"], marker: "//", print: (text) => `println ${text}`, list: brackets },
  java: {
    tools: ["java", "mvn"],
    marker: "//",
    end: ";",
    print: (text) => `System.out.println(${text})`,
    list: listed("List.of(", ")"),
    shown: brackets,
  },
  scala: {
    tools: ["java", "mvn"],
    marker: "//",
    print: (text) => `println(${text})`,
    list: listed("List(", ")"),
  },
  clojure: {
    tools: ["java", "mvn"],
    marker: ";",
    print: (text) => `(println ${text})`,
    list: listed("[", "]", " "),
  },
  rust: {
    tools: ["rustc"],
    config: { languages: ["rust"] },
    marker: "//",
    end: ";",
    print: (text) => `println!(${text})`,
    list: listed("vec![", "]"),
    shown: brackets,
  },
  go: {
    tools: ["go"],
    config: { languages: ["go"] },
    marker: "//",
    print: (text) => `fmt.Println(${text})`,
    list: listed("[]int{", "}"),
    shown: listed("[", "]", " "),
  },
  c: {
    tools: ["cc"],
    config: { languages: ["c"] },
    marker: "//",
    end: ";",
    print: (text) => `puts(${text})`,
    // C shows no arrays, so the numbers are in a string.
    list: listed('"', '"'),
  },
  cpp: {
    tools: ["c++"],
    config: { languages: ["cpp"] },
    marker: "//",
    end: ";",
    print: (text) => `std::cout << ${text} << std::endl`,
    list: listed("std::vector<int>{", "}"),
    shown: listed("{", "}"),
  },
  sql: { marker: "--", end: ";" },
};

/** Each way to make a list of numbers or words false. */
const FALSEHOODS = {
  "a digit or a letter": (items, at) =>
    items.with(
      at,
      `${items[at]}`.replace(/.$/, (last) =>
        /\d/.test(last) ? `${(Number(last) + 1) % 10}` : last.toUpperCase(),
      ),
    ),
  "the order": (items) => items.toReversed(),
  "an element less": (items, at) => items.toSpliced(at, 1),
  "an element more": (items, at) => items.toSpliced(at, 0, items[at]),
  "a space inside": (items, at) => items.with(at, `${items[at]}`.replace(/^./, "$& ")),
};

const numbers = fc.uniqueArray(fc.integer({ min: 10, max: 999 }), { minLength: 3, maxLength: 4 });
const words = fc.shuffledSubarray(["oak", "elm", "ash", "fir", "yew", "pine"], {
  minLength: 3,
  maxLength: 4,
});
const samples = await fc.sample(fc.record({ numbers, words, at: fc.nat(2) }), { seed: 21, numRuns: 40 });

/** Each form of claim, as a function from a sample and a way to state its items to a block of Markdown. */
function formsOf(
  name,
  { marker, end = "", print, list, shown = list, labels = [], state = (code) => code + end },
) {
  const printing = (text) => print(`"${text}"`) + end;
  const below = (lines) => lines.map((line) => `${marker} ${line}`);
  const select = (all) => `select * from (values ${all.map((word, at) => `('${word}', ${at})`).join(", ")});`;
  const rows = (all, stated) => stated(all).map((word) => `${word} | ${Math.max(0, all.indexOf(word))}`);
  const pasted = (lead, lines) => `\n${lead}\n\n${fence(lead ? "" : "output", ...lines)}`;
  if (name === "sql") {
    return [
      ...["=>", "->", "Output:"].map(
        (label) =>
          ({ numbers }, stated) =>
            fence(name, `select ${numbers.join(", ")}; -- ${label} ${stated(numbers).join("|")}`),
      ),
      ({ words }, stated) => fence(name, select(words), "-- Output:", ...below(rows(words, stated))),
      ({ words }, stated) => fence(name, select(words)) + pasted("Output:", rows(words, stated)),
    ];
  }
  return [
    ...(list ? [" =>", " ->", " Returns:", " Result:", " Output:", ""] : []).map(
      (label) =>
        ({ numbers }, stated) =>
          fence(name, `${state(list(numbers))} ${marker}${label} ${shown(stated(numbers))}`),
    ),
    ...[" =>", " ->", " Prints:", "", ...labels].map(
      (label) =>
        ({ words }, stated) =>
          fence(name, printing(words.join(" ")), `${marker}${label} ${stated(words).join(" ")}`),
    ),
    ({ words }, stated) => fence(name, ...words.map(printing), `${marker} Output:`, ...below(stated(words))),
    ...["Output:", ""].map(
      (lead) =>
        ({ words }, stated) =>
          fence(name, ...words.map(printing)) + pasted(lead, stated(words)),
    ),
  ];
}

describe.concurrent.each(Object.entries(LANGUAGES))("claims in %s", (name, language) => {
  const { tools = [], config = {} } = language;
  const tags = ["java", "go", "cc", "c++"].some((tool) => tools.includes(tool)) ? ["slow"] : [];

  test.skipIf(!installed(...tools))(
    "each true one is confirmed, and none that is falsified",
    { tags },
    async ({ expect }) => {
      const blocks = (stated) =>
        formsOf(name, language).map((form, index) =>
          form(samples[index], (items) => stated(items, samples[index].at)),
        );
      const articles = {
        true: blocks((items) => items),
        ...Object.fromEntries(Object.entries(FALSEHOODS).map(([how, falsify]) => [how, blocks(falsify)])),
      };
      const site = project({ "runpress.config.mjs": `export default ${JSON.stringify(config)};` });
      for (const [how, all] of Object.entries(articles)) site.write({ [`${how}.md`]: all.join("\n") });

      const { report } = await site.check();
      const confirmed = Object.fromEntries(
        report.articles.map(({ file, claims }) => [file, claims.confirmed]),
      );
      expect(confirmed).toEqual({
        "true.md": articles.true.length,
        ...Object.fromEntries(Object.keys(FALSEHOODS).map((how) => [`${how}.md`, 0])),
      });
      // Every example ran, so that no falsehood was missed only because its example failed.
      expect(
        report.articles.flatMap(({ problems }) => problems).filter(({ kind }) => kind !== "mismatch"),
      ).toEqual([]);
    },
  );
});

describe("an update", () => {
  /** A statement and its claim, whose result stands at `@`: what is written at first, and what is true. */
  const CLAIMS = [
    ["1 + 1; // => @", "3", "2"],
    ["1 + 1; //=>@  ", "3", "2"],
    ["1 + 1; // => @: the sum of both operands", "3", "2"],
    ["1 + 1; // => @ :(", "3", "2"],
    ["6 * 7; // -> @ (naturally)", "41", "42"],
    ["[1, 2]; // => @", "[1, 3", "[ 1, 2 ]"],
    ['"a" + "b"; /* => @ */ // and a remark', '"ba"', '"ab"'],
    ['console.log("tea");\n// Expected output: @', '"jam"', '"tea"'],
    ['console.log("*/"); /* Output: @ */', '"a"', '"a"'],
    ["[1]; // => [\n//   @, // the first\n// ]", "2", "2"],
  ];
  const OTHERS = ["// a note that has to stay", "// smile :)", "", "Math.abs( 1 )\t;", "/* é ☃ */"];

  test("changes no byte outside a claim", async () => {
    const line = fc.record({ claim: fc.constantFrom(...CLAIMS), other: fc.constantFrom(...OTHERS) });
    const article = fc.record({
      blocks: fc.array(fc.array(line, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 3 }),
      margin: fc.constantFrom("", "> "),
      ending: fc.constantFrom("\n", "\r\n"),
    });
    const articles = await fc.sample(article, { seed: 21, numRuns: 20 });
    const textOf = ({ blocks, margin, ending }, which) =>
      `Prose with trailing space. \n\n${blocks.map((lines) => fence("js", ...lines.map(({ claim, other }) => `${claim[0].replace("@", claim[which])}\n${other}`), "void 0;")).join("\n")}`
        .replace(/^/gm, margin)
        .replaceAll("\n", ending);
    const site = project(Object.fromEntries(articles.map((each, index) => [`${index}.md`, textOf(each, 1)])));
    await site.run(["check", "--update"]);
    expect(articles.map((_, index) => site.read(`${index}.md`))).toEqual(
      articles.map((each) => textOf(each, 2)),
    );
  });
});
