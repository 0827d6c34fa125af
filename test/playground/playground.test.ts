// The playground in Chromium and Firefox, on a site under a base, from a host that sends no special header.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  astroConfig,
  build,
  fixtureSite,
  launchBrowser,
  linkPackages,
  scrollsSideways,
  violations,
} from "../site/support.ts";
import { fence } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { bothOutputs, edit, host, linkPyodide } from "./support.ts";

const FILES = {
  "astro.config.mjs": astroConfig({ playground: true, labels: { reset: "Start over" } }, 'base: "/notes"'),
  "content/posts/draft.md": `---\ndraft: true\n---\n${fence("js", '"not yet published";')}`,
};
let site: ReturnType<typeof fixtureSite>;
let dist: string;
let server: Awaited<ReturnType<typeof host>>;

beforeAll(async () => {
  site = fixtureSite("playground", FILES);
  dist = path.join(site.root, "dist");
  linkPackages(site);
  linkPyodide(site);
  site.write({ "node_modules/extras/index.js": "Array.prototype.total = () => 3;" });
  const { exit, output } = await build(site);
  expect(exit, output).toBe(0);
  server = await host(dist, "/notes");
});
afterAll(() => server?.stop());

describe.skipIf(!installed("chromium", "python3"))("in Chromium", () => playgroundIn("chromium"));
describe.skipIf(!installed("firefox-esr", "python3"))("in Firefox", { tags: "slow" }, () =>
  playgroundIn("firefox-esr"),
);

/** Without what each engine words in its own way: its errors, and the name of the frame of top-level code. */
const inAnyEngine = (panels) =>
  JSON.stringify(panels)
    .replace(/Object\.<anonymous> \((.*?)\)/g, "$1")
    .replace(/(?:Cannot read properties|can't access property).*?null.*?(?="[,}])/, "of null");

function playgroundIn(browserName) {
  const isFirefox = browserName === "firefox-esr";
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  beforeAll(async () => {
    browser = await launchBrowser(browserName);
  });
  afterAll(() => browser?.close());

  async function open(name, options = {}) {
    for (const context of browser.contexts()) await context.close();
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    server.requests.length = 0;
    await page.goto(`${server.url}/posts/${name}/`);
    const [js, ts, sql, python] = [0, 1, 2, 3].map((index) => page.locator("figure").nth(index));
    return { page, js, ts, sql, python };
  }
  const weightOf = (urls) =>
    urls.reduce(
      (sum, url) =>
        sum + gzipSync(fs.readFileSync(path.join(dist, url.slice(6).replace(/\/$/, "/index.html")))).length,
      0,
    );

  test("offers Edit where it will work, and nowhere else", async () => {
    const { page } = await open("offers");
    const titles = await page.locator(".rp-title").allTextContents();
    expect(await page.locator("figure:has(.rp-try) .rp-title").allTextContents()).toEqual(
      titles.filter((title) => title.startsWith("yes")),
    );
    for (const name of ["files", "prelude"])
      expect(site.read(`dist/posts/${name}/index.html`)).not.toContain("data-program");
    const editor = await edit(page, page.locator("figure", { hasText: "yes: after one" }));
    expect(await editor.run()).toEqual({ stdout: "[ 1 ] undefined" });
  });

  test.for([
    ["javascript", 12],
    ["data", 5],
  ])("repeats the verified output of each example in %s", async ([name, count]) => {
    const { page } = await open(name);
    const blocks = await page.locator("figure:has(.rp-action)").all();
    expect(blocks.length).toBe(count);
    for (const block of blocks) {
      const { got, wanted } = await bothOutputs(page, block);
      if (isFirefox) expect.soft(inAnyEngine(got)).toBe(inAnyEngine(wanted));
      else expect.soft(got).toEqual(wanted);
    }
  });

  test("loads nothing before Edit, and little after it", async () => {
    const { page, js } = await open("reader");
    // Playwright never sees Firefox's network become idle.
    await page.waitForLoadState(isFirefox ? "load" : "networkidle");
    expect(server.requests.join()).not.toContain("_playground");
    expect(weightOf(server.requests.filter((url) => !url.endsWith(".woff2")))).toBeLessThan(25_000);
    server.requests.length = 0;
    expect(await (await edit(page, js)).run()).toEqual({ stdout: "Hello" });
    expect(weightOf(server.requests.filter((url) => !url.endsWith(".woff2")))).toBeLessThan(250_000);
  });

  test("keeps drafts, and its buttons, out of what else is published", () => {
    const programs = fs
      .globSync("_playground/*.json", { cwd: dist })
      .map((name) => site.read(`dist/${name}`));
    expect(programs.length).toBe(5);
    expect(programs.join()).not.toContain("not yet published");
    expect(site.read("dist/rss.xml")).not.toContain("Edit");
  });

  test("labels the reader's output as theirs, shows values, and resets", async () => {
    const { page, js } = await open("reader");
    const editor = await edit(page, js);
    const code = 'console.log("<img src=x onerror=alert(1)>");\n[greeting, 1]; // => wrong';
    expect(await editor.run(code)).toEqual({
      stdout: "<img src=x onerror=alert(1)>",
      values: "Line 2: [ 'Hello', 1 ]",
    });
    expect(await js.locator("img").count()).toBe(0);
    expect(await js.locator(".rp-heading").allInnerTexts()).toEqual([
      "Your output",
      "Values",
      "Output · of the original code",
    ]);
    expect(await editor.verified()).toEqual({ stdout: "Hello" });
    await js.getByRole("button", { name: "Start over" }).click();
    expect(await js.locator(".rp-heading").allInnerTexts()).toEqual(["Output"]);
    expect(await editor.run()).toEqual({ stdout: "Hello" });
  });

  test("names the reader's line in an error", { tags: "slow" }, async () => {
    const { page, js, ts, sql, python } = await open("reader");
    const errors = async (block, ...codes) => {
      const editor = await edit(page, block);
      const texts = [];
      for (const code of codes) texts.push((await editor.run(code)).expected);
      return texts;
    };
    expect(
      await errors(
        js,
        "1;\nlet = = 1;",
        "1;\n\nexplode();",
        "1;\nsetTimeout(() => {\nnothing;\n});",
        '1;\nPromise.reject(new Error("late"));',
        '1;\nthrow "text";',
        '1;\nimport fs from "node:fs";',
        "const f = () =>\nf();\nf();",
      ),
    ).toEqual([
      "Line 2: SyntaxError: Unexpected token",
      "Line 3: RangeError: from earlier code",
      "Line 3: ReferenceError: nothing is not defined",
      "Line 2: Error: late",
      "Line 2: Uncaught 'text'",
      expect.stringMatching(/^Line 2: Error: Cannot find module 'node:fs'/),
      expect.stringMatching(/^Line [12]: (RangeError: Maximum call stack|InternalError: too much recursion)/),
    ]);
    expect(await errors(ts, "const twice = 1;\ninterface A {\n}\n(null as any).x;")).toEqual([
      expect.stringMatching(/^Line 13: TypeError/),
    ]);
    expect(await ts.locator(".rp-blamed").textContent()).toBe("(null as any).x;");
    expect(await errors(sql, "select 1;\nselect\nnope;")).toEqual(["Line 3: no such column: nope"]);
    expect(await errors(python, "def f():\n  return 1 / 0\nf()", "1\nif")).toEqual([
      "Line 2: ZeroDivisionError: division by zero",
      "Line 2: SyntaxError: invalid syntax",
    ]);
  });

  test("runs hidden lines in their places, and says that types are not checked", async () => {
    const { page, ts } = await open("reader");
    const editor = await edit(page, ts);
    expect(await ts.locator(".cm-content").innerText()).not.toMatch(/\^\?|between|unseen =|last/);
    await page.keyboard.insertText("const wrong: string = 1;\nconsole.log(wrong);\n");
    expect((await editor.run()).stdout).toMatch(/^1\nbetween 4\n4 and.*\nlast$/);
    expect(await ts.locator(".rp-yours").textContent()).toContain("Types are stripped, not checked");
  });

  test("keeps a reader's code from the page, its storage and the network", async () => {
    const { page, js, python } = await open("reader");
    await page.evaluate(() => {
      localStorage.setItem("secret", "kept");
      addEventListener("message", () => document.body.remove());
    });
    const url = `${server.url}/reached`;
    const attempts = [
      `fetch("${url}")`,
      `fetch("${url}", { mode: "no-cors", method: "POST", keepalive: true })`,
      `eval('import("${url}.js")')`,
      `{ const request = new XMLHttpRequest(); request.open("GET", "${url}", false); request.send(); }`,
      `new Promise((onopen, onerror) => Object.assign(new WebSocket("${url.replace("http", "ws")}"), { onopen, onerror }))`,
      `new Promise((onopen, onerror) => Object.assign(new EventSource("${url}"), { onopen, onerror }))`,
      `new FontFace("a", "url(${url})").load()`,
      `importScripts("${url}.js")`,
      `new Worker("${url}.js")`,
      'postMessage("to the page")',
      "[document, parent]",
      'localStorage.getItem("secret")',
      'indexedDB.open("a")',
      "navigator.storage.getDirectory()",
    ];
    const code = `for (const attempt of [${attempts.map((each) => `async () => ${each}`)}])
console.log(await attempt().then(() => "reached", () => "refused"));
console.log(URL.createObjectURL(new Blob([])).split("/")[0]);`;
    expect((await (await edit(page, js)).run(code)).stdout).toBe(
      `${"refused\n".repeat(attempts.length)}blob:null`,
    );
    const inPython = `import js\nprint(js.origin, hasattr(js, "document"))\nr = js.XMLHttpRequest.new()\nr.open("GET", "${url}", False)\nr.send()`;
    expect(await (await edit(page, python)).run(inPython)).toEqual({
      stdout: "null False",
      expected: expect.stringMatching(/^Line 5: .*NetworkError/),
    });
    expect(server.requests.join()).not.toContain("reached");
    expect(
      await page.locator("iframe").evaluateAll((frames) => frames.map(({ sandbox }) => sandbox.value)),
    ).toEqual(["allow-scripts"]);
  });

  test.for([
    ["js", 'console.log("before"); for (;;);', "for (;;) console.log(1);", 'console.log("x".repeat(1e7));'],
    [
      "sql",
      "with recursive n(i) as (select 1 union all select i from n) select count(*) from n;",
      "with recursive n(i) as (select 1 union all select i from n) select hex(zeroblob(500)) from n;",
    ],
    ["python", "while True: pass", "while True: print(1)"],
  ])(
    "stops an endless loop and a flood in %s, and the next run works",
    { tags: "slow" },
    async ([language, loop, ...floods]) => {
      const { page, [language]: block } = await open("reader");
      const editor = await edit(page, block);
      await editor.type(loop);
      await page.keyboard.press("Control+Enter");
      // The page answers while the loop goes on.
      await block.getByText(language === "js" ? /^before$/ : "Running…").waitFor();
      expect(await block.locator(".rp-yours").getAttribute("aria-busy")).toBe("true");
      expect((await editor.finished()).expected).toBe("Stopped after 3 seconds.");
      for (const flood of floods) {
        const { stdout, expected } = await editor.run(flood);
        expect([stdout.length <= 100_000, expected]).toEqual([
          true,
          "Stopped, because there is too much output.",
        ]);
      }
      await block.getByRole("button", { name: "Start over" }).click();
      expect(await editor.run()).toEqual(await editor.verified());
    },
  );

  test("ends the worker when Stop is pressed, and starts each run afresh", async () => {
    const { page, js } = await open("reader");
    const editor = await edit(page, js);
    await editor.type('globalThis.left = 1; console.log("started"); for (;;);');
    await page.keyboard.press("Control+Enter");
    await js.getByText(/^started$/).waitFor();
    const [worker] = page.workers();
    const closed = worker.waitForEvent("close");
    await js.getByRole("button", { name: "Stop" }).click();
    expect((await editor.finished()).expected).toBe("Stopped.");
    await closed;
    expect(await editor.run("console.log(typeof left);")).toEqual({ stdout: "undefined" });
  });

  test("says so when a file does not arrive, and tries again", async () => {
    const { page, js } = await open("reader");
    await page.route("**/editor-*/main.js", (route) => route.abort());
    await page.route("**/javascript-*/main.js", (route) => route.abort());
    await js.locator(".rp-try").click();
    await js.getByText("Not loaded. Try again").waitFor();
    await page.unroute("**/editor-*/main.js");
    const editor = await edit(page, js);
    expect((await editor.run()).expected).toMatch(/could not be started/);
    await page.unrouteAll();
    expect(await editor.run()).toEqual({ stdout: "Hello" });
  });

  test("works by keyboard, and has a live region before there is output for it", async () => {
    const { page, js } = await open("reader");
    const focused = () =>
      page.evaluate(() => document.activeElement.role ?? document.activeElement.textContent);
    await js.locator(".rp-try").press("Enter");
    await expect.poll(focused, { timeout: 60_000 }).toBe("textbox");
    expect(await js.getByRole("status", { includeHidden: true }).textContent()).toBe("");
    await page.keyboard.press("Control+Enter");
    await js.getByRole("status").getByText("Hello").waitFor();
    await page.keyboard.press("Shift+Tab");
    expect(await focused()).toBe("Run");
    for (const _ of [1, 2]) await page.keyboard.press("Tab");
    expect(await focused()).toBe("Hello");
  });

  test.for([
    ["light", 1280],
    ["dark", 360],
  ])("moves nothing and passes axe, %s at %i px", async ([colorScheme, width]) => {
    const { page, js, ts, sql } = await open("reader", {
      colorScheme,
      viewport: { width, height: 800 },
      hasTouch: width < 500,
    });
    await page.evaluate(() => document.fonts.ready);
    const end = () =>
      page.getByText("The end").evaluate((text) => text.getBoundingClientRect().top + scrollY);
    const before = await end();
    const editors = [await edit(page, js), await edit(page, ts), await edit(page, sql)];
    expect(await end()).toBeCloseTo(before, 0);
    await editors[0].run('console.error("a"); 1; // =>\n/* b */ null.x("c");');
    for (const editor of editors.slice(1)) await editor.run();
    expect(await violations(page)).toEqual([]);
    expect(await scrollsSideways(page)).toBe(false);
  });

  const headings = (block) => block.locator(".rp-heading").allInnerTexts();

  test("runs a block after the reader's edits to earlier ones, and says which outputs they outdate", async () => {
    const { page } = await open("notebook");
    const [first, second, transcript, apart] = await page.locator("figure").all();
    const pinned = page.locator("div.rp-example");
    const later = await edit(page, second);
    expect(await later.run()).toEqual({ stdout: "managed\n1" });
    const earlier = await edit(page, first);
    await earlier.type(
      "create table staff (name, manager);\ninsert into staff values ('Ada', 2), ('Ben', 1);",
    );
    expect(await headings(second)).toEqual(["Your output · out of date"]);
    expect(await headings(pinned)).toEqual(["Output · of the original code"]);
    const notes = () =>
      Promise.all([second, pinned, transcript, apart].map((each) => each.locator(".rp-stale").count()));
    expect(await notes()).toEqual([1, 1, 1, 0]);
    expect(await transcript.innerText()).toContain(
      "Values in the text below are those of the original code.",
    );
    expect(await violations(page)).toEqual([]);

    expect(await later.run()).toEqual({ stdout: "managed\n2" });
    expect(await headings(second)).toEqual(["Your output · with your edits above"]);
    expect(await notes()).toEqual([0, 0, 1, 0]);
    await earlier.run("create table staff (name, manager); oops;");
    expect((await later.run()).expected).toMatch(/^An example above failed: near "oops"/);

    await first.getByRole("button", { name: "Close" }).click();
    expect([await notes(), await headings(pinned)]).toEqual([[0, 0, 0, 0], ["Output"]]);
    expect(await later.run()).toEqual({ stdout: "managed\n1" });
  });

  test("carries an edited saved file or transcript forward, also to blocks without a button", async () => {
    const { page } = await open("notebook");
    const [saved, values, transcript, plain, nodeOnly] = (await page.locator("figure").all()).slice(4);
    await (await edit(page, saved)).type("export const rate = 3;");
    expect((await (await edit(page, values)).run()).values).toContain("tax = 30");
    await (await edit(page, transcript)).type("> const one = 5\n> const two = 2");
    expect(await (await edit(page, plain)).run("console.log(one, two);")).toEqual({ stdout: "5 2" });
    expect([await nodeOnly.locator(".rp-try").count(), await nodeOnly.locator(".rp-stale").count()]).toEqual([
      0, 1,
    ]);
  });

  test("keeps the values of a `values` block, before a run and after it", { tags: "slow" }, async () => {
    const { page } = await open("notebook");
    for (const [index, values] of [
      [5, ["Line 2: price = 10", "Line 2: tax = 20", "Line 3: 30"]],
      [9, ["Line 1: total: int = 42", "Line 2: 43"]],
    ]) {
      const block = page.locator("figure").nth(index);
      const editor = await edit(page, block);
      expect(await block.locator(".rp-editor .rp-result").allTextContents()).toEqual(
        values.map((each) => each.slice(8)),
      );
      expect(await editor.run()).toEqual({ values: values.join("\n") });
      expect(await block.innerText()).not.toContain("Nothing was printed");
    }
  });

  test("keeps edits through a reload and through Close, until Reset", async () => {
    const { page, js, ts } = await open("reader");
    const code = (block) => block.locator(".cm-content").innerText();
    await (await edit(page, js)).type('console.log("mine");');
    await edit(page, ts);
    await page.keyboard.insertText("console.log(unseen);\n");
    await page.reload();
    expect(await code(js)).toBe('console.log("mine");');
    await ts.getByRole("button", { name: "Run" }).click();
    await ts
      .locator(".rp-yours")
      .getByText(/^2\s+between 4/)
      .waitFor();

    await ts.getByRole("button", { name: "Start over" }).click();
    await js.getByRole("button", { name: "Close" }).click();
    expect(await js.locator(".rp-code").innerText()).toContain("console.log(greeting);");
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Edit");
    server.requests.length = 0;
    await page.reload();
    expect(await js.locator(".rp-try").count()).toBe(1);
    expect(server.requests.join()).not.toContain("_playground");
    expect(await (await edit(page, js)).run()).toEqual({ stdout: "mine" });
  });

  test("copies the reader's code, and a transcript as a script", async () => {
    const { page } = await open("notebook");
    await page.evaluate(() => {
      navigator.clipboard.writeText = async (text) => void Object.assign(window, { copied: text });
    });
    const block = page.locator("figure").nth(6);
    await (await edit(page, block)).type("> const a = 1\n> const a = 2\n> [a]");
    await block.getByRole("button", { name: "Copy" }).click();
    expect(await page.evaluate("copied")).toBe("const a = 1\n{\nconst a = 2\n;[a]\n}");
  });

  test.for([
    [2, ["select 1,", "2;"], "sqlite> select 1,\n   ...> 2;\n1|2"],
    [6, ["[one,", "2]"], "> [one,\n| 2]\n[ 1, 2 ]"],
    [10, ["if total:", "total + 1", ""], ">>> if total:\n...     total + 1\n...\n43"],
  ])(
    "gives a prompt on Enter in transcript %i, and answers the entry",
    { tags: "slow" },
    async ([index, lines, ending]) => {
      const { page } = await open("notebook");
      const editor = await edit(page, page.locator("figure").nth(index));
      await page.keyboard.press("Control+End");
      for (const line of ["", ...lines]) {
        if (line) await page.keyboard.insertText(line);
        await page.keyboard.press("Enter");
      }
      expect((await editor.finished()).stdout.slice(-ending.length)).toBe(ending);
    },
  );

  test("answers a line without a prompt, shows the columns of no rows, and ends at .quit", async () => {
    const { page } = await open("notebook");
    const [, query, transcript] = await page.locator("figure").all();
    expect(await (await edit(page, query)).run("select * from staff where 0;")).toEqual({
      stdout: "name|manager",
    });
    expect(await query.innerText()).toContain("No rows");
    expect(
      await (await edit(page, transcript)).run("sqlite> select 1;\nselect 2;\n.quit\nselect 3;"),
    ).toEqual({
      stdout: "sqlite> select 1;\n1\nselect 2;\n2\n.quit",
    });
  });

  test("prints an error with its name, its message and the reader's line", async () => {
    const { page, js } = await open("reader");
    const editor = await edit(page, js);
    const { stdout } = await editor.run(
      'const error = new TypeError("bad", { cause: new Error("worse") });\nconsole.log(error);\nconsole.log(error.stack);\nError.captureStackTrace(error);\nconsole.log([error]);',
    );
    expect(stdout).toMatch(
      /^TypeError: bad\n {4}at .*example-2.js:2:.*\[cause\]: Error: worse.*^TypeError: bad.*^ {2}TypeError: bad/ms,
    );
    expect((await editor.run("process.exit();")).expected).toMatch(/Only Node has it/);
  });

  test("says how far the download of Python has come", { tags: "slow" }, async () => {
    const { page, python } = await open("reader");
    const release = server.hold(/\.wasm$/);
    const editor = await edit(page, python);
    await page.keyboard.press("Control+Enter");
    await python
      .getByText(/Downloading Python… [1-9]\d?%/)
      .waitFor()
      .finally(release);
    expect(await editor.finished()).toEqual({ stdout: "Hello" });
  });

  test("on a phone, has buttons for a finger and brings the output into view", async () => {
    const { page, js } = await open("reader", { viewport: { width: 360, height: 640 } });
    const editor = await edit(page, js);
    await editor.run(`${"\n".repeat(60)}console.log("far below");`);
    const { y, height } = await js.locator(".rp-yours pre").boundingBox();
    expect([y > 0, y + height < 640]).toEqual([true, true]);
    for (const button of await js.getByRole("button").all()) {
      const box = await button.boundingBox();
      expect(Math.round(Math.min(box.width, box.height))).toBeGreaterThanOrEqual(44);
    }
  });
}
