/** @module-tag slow */
// One build of a right-to-left site that has articles in other scripts, formulas, diagrams and old addresses.
import fs from "node:fs";
import path from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fence, project, REPOSITORY } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import {
  astroConfig,
  build,
  launchBrowser,
  linkPackages,
  type Server,
  scrollsSideways,
  search,
  serve,
  violations,
} from "./support.ts";

const post = (keys, ...blocks) => `---\n${keys}\n---\n\n${blocks.join("\n\n")}\n`;
const FIGURES = [
  "## Sums {#sums}",
  "Half is $\\frac{1}{2}$, and tea costs $5 or $6.",
  "$$\n\\sum_{k=1}^{n} k\n$$",
  ":::tip Mind `this`\nInside.\n:::",
  `::: code-group\n\n${fence("js [One]", "console.log(1); // [!code ++]")}\n${fence("js [Two]", "console.log(2);")}\n:::`,
  fence("mermaid", "graph LR", "  Kettle --> Teapot"),
];
const FILES = {
  "astro.config.mjs": astroConfig(
    { lang: "ar", labels: { copy: "انسخ", copied: "نُسخ", minutes: "{count} دقيقة" } },
    'base: "/blog"',
  ),
  "content/posts/arabic.md": post(
    "title: الدوال\naliases: [/2011/03/old.html, /?p=12, /posts/chinese/]",
    "نكتب الدالة `f(x)` ثم نطبع النتيجة.",
    "## النتيجة {#result}",
    fence("js", "console.log([1, 2].map((n) => -n));"),
  ),
  "content/posts/chinese.md": post(
    "title: 中文\nlang: zh",
    "这是**“重点”**内容。闭包可以捕获外部变量，使用Promise很方便。[旧文](/2011/03/old.html#result)",
  ),
  "content/posts/japanese.md": post("title: 日本語\nlang: ja", "非同期処理とクロージャについて説明します。"),
  "content/posts/figures.md": post("title: Figures\nlang: en\nmath: true", ...FIGURES),
  "content/posts/lowered.mdx": post("title: Lowered\nlang: en\nmath: true", ...FIGURES),
  "content/posts/evaluated.mdx": post(
    "title: Evaluated\nlang: en\nmath: true",
    "Two is {1 + 1}.",
    ...FIGURES,
  ),
  "content/posts/faulty.md": post(
    "title: Faulty\nlang: en\nbrokenLinks: [/gone/]",
    "$$\n\\frac{1\n$$",
    fence("mermaid", "graph LR", "  A --> B", "  B -> -> C"),
    "[Gone](/gone/)",
  ),
};

describe.skipIf(!installed("chromium"))("a site in other languages", () => {
  let server: Server;
  let browser: Browser;
  let page: Page;
  let output = "";
  const open = (where) => page.goto(`${server.origin}/blog${where}`);
  const direction = (selector) => page.$eval(selector, (element) => getComputedStyle(element).direction);

  beforeAll(async () => {
    const site = project(FILES);
    linkPackages(site);
    fs.symlinkSync(
      path.join(REPOSITORY, "node_modules/mermaid"),
      path.join(site.root, "node_modules/mermaid"),
    );
    const built = await build(site);
    expect(built.exit, built.output).toBe(0);
    output = built.output;
    [server, browser] = await Promise.all([serve(site, "preview"), launchBrowser()]);
    page = await (await browser.newContext({ permissions: ["clipboard-write"] })).newPage();
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  test("runs from right to left in its own words, with code from left to right", async () => {
    await page.setViewportSize({ width: 360, height: 800 });
    await open("/posts/arabic/");
    expect(await Promise.all(["h1", "p code", "pre", "samp"].map(direction))).toEqual([
      "rtl",
      "ltr",
      "ltr",
      "ltr",
    ]);
    expect(await page.textContent(".rp-byline")).toContain("1 دقيقة");
    await page.getByRole("button", { name: "انسخ" }).click();
    await page.getByRole("button", { name: "نُسخ" }).waitFor();
    expect(await scrollsSideways(page)).toBe(false);
    expect(await violations(page)).toEqual([]);
    await page.setViewportSize({ width: 1280, height: 800 });
  });

  test("lets an article have another direction, and bold beside Chinese quotes", async () => {
    await open("/posts/chinese/");
    expect(await direction("h1")).toBe("ltr");
    expect(await page.textContent(".rp-prose strong")).toBe("“重点”");
  });

  test.for([
    ["闭包", ["中文"]],
    ["外部变量", ["中文"]],
    ["包", ["中文"]],
    ["Promise 方便", ["中文"]],
    ["クロージャ", ["日本語"]],
    ["非同期", ["日本語"]],
    ["包闭", []],
    ["النتيجة", ["الدوال"]],
  ])("finds %s", async ([query, titles]) => {
    await open("/search/");
    expect(await search(page, query)).toEqual(titles);
  });

  test("shows a Chinese excerpt without spaces, with the word marked", async () => {
    await open("/search/");
    await search(page, "捕获");
    expect(await page.textContent(".rp-found ol")).toContain("闭包可以捕获外部变量");
    expect((await page.locator(".rp-found mark").allTextContents()).join("")).toBe("捕获");
  });

  test.for(["figures", "lowered", "evaluated"])("draws all that is in %s", async (name) => {
    await open(`/posts/${name}/`);
    await page.locator(".rp-diagram svg", { hasText: "Teapot" }).waitFor();
    const counts = [
      "h2#sums",
      "p > math mfrac",
      ".rp-formula math",
      ".rp-callout",
      "[role=tab]",
      "ins.rp-line",
    ];
    expect(await Promise.all(counts.map((each) => page.locator(each).count()))).toEqual([1, 1, 1, 1, 2, 1]);
    const text = await page.innerText("article");
    expect(text).toContain("tea costs $5 or $6.");
    expect(text).not.toMatch(/:::|\{#|!code|graph LR|`/);
  });

  test("loads nothing for formulas or diagrams on a page that has none", async () => {
    await open("/posts/japanese/");
    const loaded = await page.evaluate(() =>
      performance.getEntriesByType("resource").map(({ name }) => name),
    );
    expect(loaded).not.toEqual([]);
    expect(loaded.filter((url) => /mermaid|diagram|formula|temml/i.test(url))).toEqual([]);
  });

  test.for([
    ["this formula does not parse", "faulty.md:7:"],
    ["this diagram does not parse", "faulty.md:14:"],
    ["there is nothing at `/gone/`", "faulty.md:18:"],
    ["/posts/chinese/ is a page of the site", "arabic.md:3:"],
  ])("warns: %s", ([message, place]) => {
    const lines = output.split("\n");
    expect(lines[lines.findIndex((line) => line.includes(message)) + 1], output).toContain(place);
  });

  test.for([
    ["/2011/03/old.html#result", "#result"],
    ["/?p=12", ""],
  ])("leads from %s to the article", async ([address, hash]) => {
    await page.goto(`${server.origin}/blog${address}`, { waitUntil: "commit" });
    await expect
      .poll(() => page.url(), { timeout: 30_000 })
      .toBe(`${server.origin}/blog/posts/arabic/${hash}`);
  });
});
