/** @module-tag slow */
// Pictures, values and hidden lines, as a reader meets them.
import fs from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { install } from "../support/cases.ts";
import { project, REPOSITORY } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { build, launchBrowser, type Server, scrollsSideways, search, serve, violations } from "./support.ts";

const POSTS = ["birthday-collisions", "loan-interest", "postgres-procedures"];
const SOURCES = [
  ...POSTS.map((name) => `content/posts/${name}.md`),
  ...["values.md", "prices.csv"].map((name) => `test/fixtures/results/${name}`),
];

describe.skipIf(!installed("chromium", "python3", "ruby", "bash"))("results on the page", () => {
  const site = project(
    Object.fromEntries(
      SOURCES.map((file) => [
        `content/posts/${path.basename(file)}`,
        fs.readFileSync(path.join(REPOSITORY, file)),
      ]),
    ),
  );
  install("@electric-sql/pglite", site.root);
  let server: Server;
  let browser: Awaited<ReturnType<typeof launchBrowser>>;

  beforeAll(async () => {
    const { exit, output } = await build(site, ["--strict"]);
    expect(exit, output).toBe(0);
    [server, browser] = await Promise.all([serve(site, "preview"), launchBrowser()]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  async function open(address) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const page = await browser.newPage({ viewport: { width: 360, height: 740 }, permissions });
    await page.goto(server.origin + address);
    return page;
  }

  test.for([...POSTS, "values"])("%s is accessible in both themes, and fits a phone", async (name) => {
    const page = await open(`/posts/${name}/`);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      expect(await violations(page)).toEqual([]);
    }
    expect(await scrollsSideways(page)).toBe(false);
  });

  test("a picture is a file with its size and its text", async () => {
    const picture = (await open("/posts/birthday-collisions/")).locator(".rp-picture");
    await picture.scrollIntoViewIfNeeded();
    const facts = await picture.evaluate(async (image) => {
      await image.decode();
      return [image.getAttribute("src"), image.getAttribute("width"), image.naturalWidth, image.alt];
    });
    expect(facts).toEqual([
      expect.stringMatching(/^\/pictures\/\w+\.svg$/),
      "490",
      490,
      expect.stringContaining("rises"),
    ]);
  });

  test("each language shows its values, below statements and in prose", async () => {
    const page = await open("/posts/values/");
    const lines = (await page.locator(".rp-result").allTextContents()).map((text) => text.trimEnd());
    expect(lines).toEqual([
      ...["low: number = 1", "high: number = 10", "high: number = 11", "[ '11' ]"],
      ...["rows: list = ['tea,3']", "2", "_: int = 25"],
      ...["cups = [4]", "=> [4, 5]", '=> "tea,3"'],
      ...["count=1", "total", "-----", "42"],
    ]);
    const text = await page.locator("main").textContent();
    for (const sentence of [
      "TypeScript: 11, a  *b*, [ 1 ].",
      "Python: tea,3, 2.",
      "Ruby: [4, 5], ab.",
      "Shell: 1, tea.",
      "SQL: 42, it's.",
    ])
      expect(text).toContain(sentence);
    expect(await page.locator(".rp-shown td").allTextContents()).toEqual(["tea", "3", "jam", "4.50"]);
  });

  test("Copy has the hidden lines, and a download its data files", async () => {
    const page = await open("/posts/values/");
    expect(await page.locator("main").textContent()).not.toContain("const backstage");
    await page.locator(".rp-copy").first().click();
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toMatch(/^const backstage = 2;\nlet /);
    const address = await page.locator(".rp-download").nth(1).getAttribute("href");
    const files = unzipSync(fs.readFileSync(path.join(site.root, "dist", address)));
    expect(Object.keys(files)).toEqual(["example.py", "prices.csv"]);
  });

  test("search finds a value in prose", async () => {
    expect(await search(await open("/search/"), "199.10")).toEqual(["Where a loan payment goes"]);
  });
});
