/** @module-tag slow */
import fs from "node:fs";
import path from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import {
  fixtureSite,
  launchBrowser,
  linkPackages,
  PATIENTLY,
  type Server,
  search,
  serve,
} from "./support.ts";

/** Prints something new each time that it runs. */
const WITNESS = fence("js scope=witness", "console.log(crypto.randomUUID());");
const article = (code) =>
  `# Live\n\n${fence("ts", code)}\n${WITNESS}\n${fence('js file="examples/a.mjs" isolated')}`;

describe.skipIf(!installed("chromium"))("dev", () => {
  let browser: Browser;
  let page: Page;
  const refused = [];
  /** The page reloads by itself, perhaps in the middle of a question. */
  const shown = (selector) =>
    expect.poll(
      () =>
        page
          .locator(selector)
          .allTextContents()
          .catch(() => []),
      PATIENTLY,
    );
  const containing = (...parts) => parts.map((part) => expect.stringContaining(part));

  beforeAll(async () => {
    browser = await launchBrowser();
    page = await browser.newPage();
    page.on("response", (response) => response.status() === 403 && refused.push(response.url()));
  });
  afterAll(() => browser?.close());

  describe("on Runpress's own pages", () => {
    const site = project({
      "content/posts/live.md": article("console.log(1 + 1);"),
      "content/posts/program.mdx": `---\ndraft: true\n---\n\n{6 * 7}\n\n${fence('js file="examples/a.mjs"')}`,
      "examples/a.mjs": 'console.log("one");',
    });
    let server: Server;
    let witness: string;

    beforeAll(async () => {
      server = await serve(site, "dev");
      await page.goto(`${server.origin}/posts/live/`);
      witness = await page.locator(".rp-stdout pre").nth(1).textContent();
    });
    afterAll(() => server?.stop());

    test("a save runs only the scope that changed, and the page follows", async () => {
      await shown(".rp-stdout pre").toEqual(["2", witness, "one"]);
      site.write({ "content/posts/live.md": article("console.log(2 + 2);") });
      await shown(".rp-stdout pre").toEqual(["4", witness, "one"]);
    });

    test("so does saving an included file", async () => {
      site.write({ "examples/a.mjs": 'console.log("two");' });
      await shown(".rp-stdout pre").toEqual(["4", witness, "two"]);
    });

    test("a broken example shows its problem in place", async () => {
      site.write({ "content/posts/live.md": article('const n: number = "<b>";') });
      await shown("figure[data-state=failed] .rp-problems").toEqual(
        containing('4 | const n: number = "<b>";'),
      );
      expect(server.printed()).toContain("content/posts/live.md:4:7");
    });

    test("other problems show above the article", async () => {
      site.write({ "content/posts/live.md": "---\ndate: soon\n---\n\n[a](gone.md)\n" });
      await shown(".rp-problems pre").toEqual(containing("live.md:2", "live.md:5"));
    });

    test("the page recovers, and search finds what it now says", async () => {
      site.write({ "content/posts/live.md": article('console.log("mended" + "Output");') });
      await shown(".rp-stdout pre, .rp-problems").toEqual(["mendedOutput", witness, "two"]);
      await page.goto(`${server.origin}/search/`);
      expect(await search(page, "mendedOutput")).toEqual(["Live"]);
    });

    test("evaluated MDX and drafts are live too", async () => {
      await page.goto(`${server.origin}/posts/program/`);
      await shown(".rp-byline strong, .rp-stdout pre").toEqual(["Draft", "two"]);
      site.write({ "examples/a.mjs": 'console.log("three");' });
      await shown(".rp-stdout pre").toEqual(["three"]);
      site.write({ "content/posts/program.mdx": "<Unclosed>\n" });
      await shown(".rp-problems pre").toEqual(containing("MDX syntax"));
      site.write({ "content/posts/program.mdx": "It is {6 * 9}.\n" });
      await shown(".rp-prose p").toEqual(["It is 54."]);
    });

    test("styles and fonts are served, though Runpress is not inside the project", () => {
      expect(refused).toEqual([]);
    });

    test("articles come and go", async () => {
      await page.goto(`${server.origin}/posts/`);
      site.write({ "content/posts/new/index.md": "# Newcomer\n" });
      fs.rmSync(path.join(site.root, "content/posts/program.mdx"));
      await shown(".rp-entries h2").toEqual(["Live", "Newcomer"]);
    });
  });

  test("on a site's own pages, Markdown and MDX follow an include and recover", async ({
    onTestFinished,
  }) => {
    const site = fixtureSite("astro-blog");
    linkPackages(site);
    const server = await serve(site, "dev");
    onTestFinished(server.stop);
    for (const name of ["markdown", "components"]) {
      await page.goto(`${server.origin}/blog/${name}/`);
      site.write({ "examples/greet.mjs": `throw new Error("${name} broke");` });
      await shown(".rp-problems").toEqual(containing(`${name} broke`));
      site.write({ "examples/greet.mjs": `console.log("${name} mended");` });
      await shown(".rp-stdout pre").toContain(`${name} mended`);
    }
  });
});
