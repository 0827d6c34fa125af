/** @module-tag slow */
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { REPOSITORY } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { warmProject } from "./support.ts";

const fixture = (name) => [
  name,
  fs.readFileSync(path.join(REPOSITORY, "test/fixtures/results", name), "utf8"),
];
const valuesOf = ({ examples }) =>
  examples.map(({ results }) => results.map(({ line, text }) => `${line} ${text}`));

describe.skipIf(!installed("java", "mvn"))("results on the JVM", () => {
  test("values are taken at their statements, and prose and files have theirs", async ({
    onTestFinished,
  }) => {
    const site = await warmProject();
    onTestFinished(site.close);
    const results = await site.verify(
      Object.fromEntries(["jvm.md", "scala-2.md", "prices.csv"].map(fixture)),
    );
    const { "jvm.md": all, "scala-2.md": older } = results;
    expect([...all.problems, ...older.problems]).toEqual([]);
    expect(valuesOf(all)).toEqual([
      [
        "2 var count: Int = 1",
        expect.stringMatching(/^3 val seen: .*Buffer\[Int\] = ArrayBuffer\(1\)$/),
        expect.stringMatching(/^5 val res1: .* = ArrayBuffer\(1, 2\)$/),
        "8 val a: String = tea,3",
        "8 val b: Int = 7",
        "10 val res3: Cup = Cup(7)",
      ],
      ["1 sizes ===> [1, 2]", "2 ===> [1, 2, 3]", "3 total ===> 6"],
      ["1 int[] cups ==> int[2] { 4, 5 }", '2 String name ==> "wombat"', "3 int ==> 666"],
      ["1 #'user/naturals", "2 #'user/sum = 3", "3 (0 1 2)"],
    ]);
    expect(valuesOf(older)[0].slice(0, 4)).toEqual([
      "2 var count: Int = 1",
      expect.stringMatching(/^\d val a: Int = 1$/),
      expect.stringMatching(/^\d val b: Int = 7$/),
      "7 count: Int = 8",
    ]);
    const texts = ["tea,3", "Array(2, 7)", "[a:6]", "x6", "[4, 5]", "wombat", "1.5", "(4)", "a3"];
    expect(all.inlines.map(({ text }) => text)).toEqual(texts);
    expect(atob(all.examples[1].shown[0].data)).toBe("tea,3\n");
  });
});
