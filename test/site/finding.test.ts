// Search and what surrounds an article, on one small site with many pages.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { host } from "../playground/support.ts";
import { fence, project, REPOSITORY } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { astroConfig, build, launchBrowser, linkPackages, PATIENTLY, search, violations } from "./support.ts";

const article = (keys, ...blocks) => `---\n${keys}\n---\n\n${blocks.join("\n\n")}\n`;
const tabs = (first, second) =>
  `::: code-group\n\n${fence("js [One]", first)}\n${fence("js [Two]", second)}\n:::`;
const FILLER = "Nothing to see here.\n\n".repeat(40);
const ERROR = "No such file or directory @ rb_sysopen - notes.txt";
const FILES = {
  "astro.config.mjs": astroConfig({}, 'site: "https://example.com"'),
  "content/posts/pipes.md": article(
    "title: Why yes | head ever stops\ntags: [Shell]\ndate: 2020-01-02",
    "A closure has cats. It is required, and so is an int.",
    "## Errors",
    FILLER,
    fence("js", `console.log(${JSON.stringify(ERROR)});`, 'console.log("Required" + ": Int");'),
    "<div data-pagefind-ignore>\n\nA wombat.\n\n</div>",
    "## Folded",
    ":::details More\nA quokka lives here.\n:::",
    fence("js", 'for (let n = 0; n < 40; n++) console.log("line", n);'),
    "## Wide",
    `|${" `a_rather_long_name` |".repeat(6)}\n|${" --- |".repeat(6)}\n|${" cell |".repeat(6)}`,
    fence("shell-session", "$ echo one", "one"),
    fence('js stdin="typed"', 'console.log(require("node:fs").readFileSync(0, "utf8"));'),
  ),
  "content/posts/figures.md": article(
    "title: Figures\ntags: [Drawing]\ndate: 2020-01-01\nmath: true",
    "Half is $\\frac{1}{2}$. [Pipes](./pipes.md#errors) are elsewhere.",
    fence("mermaid", "graph LR", "  Kettle --> Teapot"),
    "## Tabs",
    tabs("console.log(1); // first", "console.log(2); // mapcat"),
    tabs("console.log(3);", "console.log(4);"),
  ),
  "content/docs/int.md": article(
    "title: Int is required\norder: 0",
    "An int requires ints. Required int? Int required. See a gadget, or to nothing.",
  ),
  ...Object.fromEntries(
    Array.from({ length: 36 }, (_, n) => [
      `content/docs/page-${n}.md`,
      article(
        `title: Page ${n}\norder: ${n + 1}\ngroup: ${n < 18 ? "Early" : "Late"}`,
        "Common words to catch.",
      ),
    ]),
  ),
};

describe.skipIf(!installed("chromium"))("a site with many pages", () => {
  let site: ReturnType<typeof project>;
  let server: Awaited<ReturnType<typeof host>>;
  let browser: Browser;
  let page: Page;
  const open = (where) => page.goto(server.url + where);
  const texts = (selector) => page.locator(selector).allTextContents();
  const status = () => page.textContent(".rp-search [role=status]");
  const isInView = (selector) =>
    page.$eval(selector, (element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    });

  beforeAll(async () => {
    site = project(FILES);
    linkPackages(site);
    fs.symlinkSync(
      path.join(REPOSITORY, "node_modules/mermaid"),
      path.join(site.root, "node_modules/mermaid"),
    );
    const { exit, output } = await build(site);
    expect(exit, output).toBe(0);
    [server, browser] = await Promise.all([
      host(path.join(site.root, "dist")),
      launchBrowser("chromium", { ignoreDefaultArgs: ["--disable-back-forward-cache"] }),
    ]);
  });
  beforeEach(async () => {
    await page?.context().close();
    page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  });
  afterAll(() => Promise.all([server?.stop(), browser?.close()]));

  describe("search", () => {
    const PIPES = "Why yes | head ever stops";

    test("finds what is there, best first, and nothing else", async () => {
      await open("/search/");
      for (const [query, titles] of [
        [PIPES, [PIPES]],
        ["No such file or directory @ rb_sysopen", [PIPES]],
        ["Required: Int", [PIPES, "Int is required"]],
        ["required int", ["Int is required", PIPES]],
        ['"int required"', ["Int is required"]],
        ['"requires int"', []],
        ['quokka "is an int"', [PIPES]],
        ["closures", [PIPES]],
        ["quok", [PIPES]],
        ["cat", expect.objectContaining({ 0: PIPES })],
        ["cats", [PIPES]],
        ["haskell", []],
        ["quok_", []],
        ["wombat", []],
        ["Uncaught Error: such file or at main (/srv/a.js:1:2)", [PIPES]],
        ["gadget: nothing to see", [PIPES, "Int is required"]],
        ["closure haskell", []],
      ])
        expect.soft(await search(page, query), query).toEqual(titles);
      await search(page, "Required: Int");
      expect(await texts(".rp-found li:first-child :is(b, mark)")).toEqual(["Errors", "Required: Int"]);
    });

    test("finds the part of a pasted message that is not the reader's own, and says so", async () => {
      await open("/search/");
      expect(await search(page, "No such file or directory @ rb_sysopen - /srv/mine.yml")).toEqual([PIPES]);
      expect(await status()).toBe(
        "No page has all of it. With “No such file or directory @ rb_sysopen”: 1 page",
      );
    });

    test("says so when it has only the words of a dotted name", async () => {
      await open("/search/");
      expect(await search(page, "quokka.closure")).toEqual([PIPES]);
      expect(await status()).toBe("No page has “quokka.closure”. With its words apart: 1 page");
    });

    test("suggests the site's own word for a near miss", async () => {
      await open("/search/");
      expect(await search(page, "closre quokak")).toEqual([]);
      await page.getByRole("button", { name: "Did you mean “closure quokka”?" }).click();
      await expect.poll(() => texts(".rp-found strong"), PATIENTLY).toEqual([PIPES]);
    });

    test.for([
      ["mapcat", "/posts/figures/#tabs"],
      ["quokka", "/posts/pipes/#folded"],
      ["line 39", "/posts/pipes/#folded"],
      [ERROR, "/posts/pipes/#errors"],
    ])("Enter on %s opens its section, with the match marked and in view", async ([query, address]) => {
      await open("/posts/pipes/");
      await page.keyboard.press("/");
      await search(page, query);
      await page.keyboard.press("Enter");
      await page.waitForURL(server.url + address);
      await page.waitForSelector(".rp-match");
      expect((await texts(".rp-match")).join("")).toContain(query);
      const where = query === ERROR ? ".rp-output .rp-match" : ".rp-match";
      await expect.poll(() => isInView(where), PATIENTLY).toBe(true);
    });

    test("in the dialog has an address, and a link to the search page", async () => {
      await open("/docs/int/?from=mail&q=quokka&tag=Shell");
      await page.waitForSelector("dialog[open] .rp-found li");
      await search(page, "cats");
      expect(page.url()).toBe(`${server.url}/docs/int/?from=mail&q=cats&tag=Shell`);
      expect(await page.getByRole("link", { name: "Open the search page" }).getAttribute("href")).toBe(
        `${server.url}/search/?q=cats&tag=Shell`,
      );
      await page.keyboard.press("Escape");
      await page.waitForURL(`${server.url}/docs/int/?from=mail`);
    });

    test("shows each result once, however often More is pressed, and starts a new query at the top", async () => {
      await open("/docs/int/?q=common");
      await page.getByText("More results").evaluate(async (more) => {
        while (more.hidden) await new Promise(requestAnimationFrame);
        more.click();
        more.click();
      });
      await expect.poll(() => page.locator(".rp-found li").count(), PATIENTLY).toBe(16);
      await page.getByText("More results").dblclick();
      await expect.poll(() => page.locator(".rp-found li").count(), PATIENTLY).toBeGreaterThan(16);
      const titles = await texts(".rp-found strong");
      expect(new Set(titles).size).toBe(titles.length);
      const scrolled = () => page.$eval(".rp-found", ({ scrollTop }) => scrollTop);
      expect(await scrolled()).toBeGreaterThan(0);
      await search(page, "words");
      expect(await scrolled()).toBe(0);
    });

    test("names the filters that leave nothing, and clears them", async () => {
      await open("/search/?q=quokka&tag=Nope");
      await expect.poll(status, PATIENTLY).toBe("Nothing found in Nope. Without the filters: 1 page");
      await open("/search/?q=quokka&tag=drawing");
      await expect.poll(status, PATIENTLY).toBe("Nothing found in Drawing. Without the filters: 1 page");
      await page.getByRole("button", { name: "Clear filters" }).click();
      await expect.poll(status, PATIENTLY).toBe("1 page");
      expect(page.url()).toBe(`${server.url}/search/?q=quokka`);
    });

    test("says that it is loading", async () => {
      await open("/docs/int/");
      const release = server.hold(/pf_index/);
      await page.keyboard.press("/");
      await page.fill(".rp-search input", "quokka");
      await expect.poll(status, PATIENTLY).toBe("Searching…").finally(release);
      await expect.poll(status, PATIENTLY).toBe("1 page");
    });

    test.for([
      "_astro/search*",
      "pagefind.js",
      "pagefind-entry*",
      "words.json",
      "*.pagefind",
      "*.pf_index",
      "*.pf_fragment",
    ])("says so when %s does not arrive, and tries again", { tags: "slow" }, async (file) => {
      await open("/docs/int/");
      await page.route(`**/${file}`, (route) => route.abort());
      await page.keyboard.press("/");
      await page.fill(".rp-search input", "quokka");
      await expect.poll(status, PATIENTLY).toMatch(/could not be loaded/);
      await page.unrouteAll();
      await page.getByRole("button", { name: "Try again" }).dispatchEvent("click");
      await expect.poll(status, PATIENTLY).toBe("1 page");
    });
  });

  test("a page from the back/forward cache follows the theme that was chosen since", async () => {
    await open("/docs/int/");
    await page.evaluate(() =>
      addEventListener("pageshow", ({ persisted }) => Object.assign(window, { persisted })),
    );
    await page.click(".rp-pager a");
    await page.waitForURL("**/page-0/");
    await page.click("[data-rp-theme]");
    await page.goBack({ waitUntil: "commit" });
    const state = () =>
      page.evaluate(() => [window.persisted, getComputedStyle(document.documentElement).colorScheme]);
    await expect.poll(state, PATIENTLY).toEqual([true, "dark"]);
  });

  test("the sidebar shows its current item, and /docs/ has its groups", async () => {
    for (const name of ["int", "page-20", "page-35"]) {
      await open(`/docs/${name}/`);
      expect([await isInView(".rp-chapters [aria-current]"), await page.evaluate("scrollY")]).toEqual([
        true,
        0,
      ]);
    }
    await open("/docs/");
    expect(await texts("main h2")).toEqual(["Int is required", "Early", "Late"]);
    expect(await page.locator("main h3").count()).toBe(36);
  });

  test("a table that is wider than a phone has a shadow at the edge that hides columns", async () => {
    await page.setViewportSize({ width: 360, height: 720 });
    await open("/posts/pipes/#wide");
    const { x, y, width } = await page.locator(".rp-table").boundingBox();
    const edges = async () => {
      const strips = [x, x + width - 2].map((left) => ({ x: left, y: y + 3, width: 2, height: 2 }));
      return [await page.screenshot({ clip: strips[0] }), await page.screenshot({ clip: strips[1] })];
    };
    const [plain, shaded] = await edges();
    await page.$eval(".rp-table", (table) => table.scrollTo(table.scrollWidth, 0));
    const [start, end] = await edges();
    expect([shaded.equals(plain), start.equals(plain), end.equals(shaded)]).toEqual([false, false, false]);
  });

  test("folded text is printed", async () => {
    await open("/posts/pipes/");
    expect(await page.innerText("main")).not.toContain("quokka");
    await page.emulateMedia({ media: "print" });
    expect(await page.innerText("main")).toMatch(/quokka.*line 39/s);
  });

  test("Copy gives a session's commands, and Download shows its command", async () => {
    await open("/posts/pipes/");
    const copied = async (button) => {
      await button.click();
      await expect.poll(() => button.textContent(), PATIENTLY).toBe("Copied");
      return page.evaluate(() => navigator.clipboard.readText());
    };
    expect(await copied(page.locator("figure:has-text('echo one') .rp-copy"))).toBe("echo one");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Download").last().press("Enter"),
    ]);
    const command = "printf typed | node example.cjs";
    expect(await copied(page.locator(".rp-command button"))).toBe(command);
    expect(await page.innerText(".rp-command span")).toBe(`Run it with: ${command}`);
    expect(fs.readFileSync(await download.path(), "utf8").split("\n", 2)).toEqual([
      `// $ ${command}`,
      expect.stringContaining(`Node ${process.versions.node}`),
    ]);
  });

  test("a diagram, a formula and two groups of tabs work in the dark theme", async () => {
    await open("/posts/figures/");
    const lightness = (selector, property) =>
      page.$eval(
        selector,
        (element, name) => Number(/[\d.]+/.exec(getComputedStyle(element)[name])[0]),
        property,
      );
    await page.waitForSelector(".rp-diagram svg");
    expect(await lightness(".rp-diagram .node rect", "fill")).toBeGreaterThan(200);
    await page.click("[data-rp-theme]");
    await expect.poll(() => lightness(".rp-diagram .node rect", "fill"), PATIENTLY).toBeLessThan(60);
    expect(await lightness(".rp-diagram .nodeLabel", "color")).toBeGreaterThan(180);
    expect(await lightness("math mfrac", "color")).toBeGreaterThan(180);
    await page.getByRole("tab", { name: "Two" }).last().click();
    expect(await texts("[role=tab][aria-selected=true]")).toEqual(["Two", "Two"]);
    expect(await page.locator(".rp-stdout pre:visible").allTextContents()).toEqual(["2", "4"]);
    expect(await violations(page)).toEqual([]);
  });

  test("the feed of a site with `site` has whole posts, absolute addresses and no controls", async () => {
    const items = await page.evaluate((xml) => {
      const parse = (text, type) => new DOMParser().parseFromString(text, type);
      return [...parse(xml, "text/xml").querySelectorAll("item")].map((item) => {
        const { body } = parse(item.querySelector("encoded").textContent, "text/html");
        const links = [...body.querySelectorAll("a")].map((link) => link.getAttribute("href"));
        const [formulas, buttons] = ["math", "button"].map((name) => body.querySelectorAll(name).length);
        return {
          guid: item.querySelector("guid[isPermaLink=true]").textContent,
          text: body.textContent,
          links,
          formulas,
          buttons,
        };
      });
    }, site.read("dist/rss.xml"));
    expect(items).toEqual([
      {
        guid: "https://example.com/posts/pipes/",
        text: expect.stringMatching(/quokka.*line 39/s),
        links: [],
        formulas: 0,
        buttons: 0,
      },
      {
        guid: "https://example.com/posts/figures/",
        text: expect.stringMatching(/Kettle --> Teapot.*first.*mapcat/s),
        links: ["https://example.com/posts/pipes/#errors"],
        formulas: 1,
        buttons: 0,
      },
    ]);
  });

  test("a page weighs under 25 kB until the reader asks for more", async () => {
    server.requests.length = 0;
    await open("/posts/pipes/");
    const files = server.requests
      .filter((url) => !url.endsWith(".woff2"))
      .map((url) => url.replace(/\/$/, "/index.html"));
    expect(files.join()).not.toMatch(/search|pagefind/);
    expect(files.reduce((sum, file) => sum + gzipSync(site.read(`dist${file}`)).length, 0)).toBeLessThan(
      25_000,
    );
  });
});
