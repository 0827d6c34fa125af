// This repository's own site, as a reader uses it. All that is asked and expected comes from the built pages.
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { unzipSync } from "fflate";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bothOutputs, host, linkPyodide } from "../playground/support.ts";
import { project, REPOSITORY } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { runCommand } from "./downloads.ts";
import { build, launchBrowser, linkPackages } from "./support.ts";

const SOURCES = ["content", "examples", "records", "public", "astro.config.mjs", "runpress.config.mjs"];
/** Many begin with a word that the site has, or are a slip of the finger away from one. */
const UNLIKELY =
  `haskell docker eachRwo closre pyhton kubernetes erlang fortran cobol terraform ansible jenkins graphql mongodb
  elasticsearch kafka hadoop tensorflow blockchain bitcoin banana giraffe volcano umbrella saxophone penguin
  cathedral cathode testosterone listerine mapmaker settee runway printemps classroom stringent forest
  therapy android income format9 notary thesaurus ashtray typewriter filet codeine numberless linen pagoda
  errand sumo valet outputt functoin retrun stirng trasnaction groovey sclaa rubby tabel promsie`.split(
    /\s+/,
  );

/** An article's title, and each line of output with the id of the heading above it. */
function readArticle() {
  const lines = [];
  let section = "";
  const parts = ":is(h1, h2, h3, h4, h5, h6)[id], .rp-output :is(samp, tr), .rp-code samp";
  for (const part of document.querySelectorAll(`.rp-prose :is(${parts})`)) {
    const text = part.cells ? [...part.cells].map((cell) => cell.textContent).join("\t") : part.textContent;
    if (part.id) section = part.id;
    else for (const line of text.split("\n")) if (line.trim()) lines.push({ line, section });
  }
  const blocks = [...document.querySelectorAll(".rp-example")];
  const downloads = [...document.querySelectorAll(".rp-download")].map((link) => {
    // An output that prose leads up to stands apart from its figure.
    const [figure, ...later] = blocks.slice(blocks.indexOf(link.closest("figure")));
    const end = later.findIndex((each) => each.matches("figure"));
    const textOf = (selector) =>
      [figure, ...(end < 0 ? later : later.slice(0, end))]
        .flatMap((each) => [...each.querySelectorAll(selector)])
        .map((part) =>
          part.cells ? [...part.cells].map((cell) => cell.textContent).join(" ") : part.textContent,
        )
        .join("\n");
    return {
      file: link.pathname,
      name: link.download,
      command: link.dataset.command,
      isTranscript: Boolean(figure.querySelector(".rp-prompt")),
      printed: textOf(".rp-stdout :is(samp, tr), .rp-answer, .rp-error"),
      rows: textOf(".rp-result"),
      thrown: textOf(".rp-expected samp"),
      isExpectedToFail: figure.dataset.state === "expected",
    };
  });
  return { title: document.querySelector("article h1")?.textContent, lines, downloads };
}

/** Submits each query on the search page. Gives the first three results, each as its links. */
async function answersTo(queries) {
  const [form, list] = [document.querySelector(".rp-search form"), document.querySelector(".rp-found ol")];
  const answers = [];
  for (const query of queries) {
    const shown = new Promise((done) =>
      new MutationObserver(done).observe(list, { attributeFilter: ["data-query"] }),
    );
    form.elements.q.value = query;
    form.requestSubmit();
    await shown;
    const linksOf = (item) =>
      [...item.querySelectorAll("a")].map((link) => decodeURI(link.pathname + link.hash));
    answers.push([...list.children].slice(0, 3).map(linksOf));
  }
  return answers;
}

/** Output without what is only layout: the frame of a table, and what a prompt adds to an answer. */
function linesOf(text, isTable, isTranscript) {
  const lines = stripVTControlCharacters(text).split("\n");
  return lines
    .map((line) =>
      isTable
        ? line
            .replace(/^[-+ ]+$|^\(\d+ rows?\)$/, "")
            .replace(/[| ]+/g, " ")
            .trim()
        : line.trimEnd(),
    )
    .filter((line) => line && !(isTranscript && /^(undefined$|Traceback| {2}File )/.test(line)));
}

const isQuiet = (url) =>
  fs
    .globSync(`content${url.slice(0, -1)}{,/index}.md{,x}`, { cwd: REPOSITORY })
    .some((file) => /^`{3,}.* quiet\b/m.test(fs.readFileSync(path.join(REPOSITORY, file), "utf8")));

describe.skipIf(!installed("chromium", "python3", "sqlite3"))("our own site", { tags: "slow" }, () => {
  let dist: string;
  let server: Awaited<ReturnType<typeof host>>;
  let browser: Browser;
  let page: Page;
  const articles = [];
  const read = (url) => fs.readFileSync(path.join(dist, url, "index.html"), "utf8");

  beforeAll(async () => {
    const site = project();
    for (const name of SOURCES)
      fs.cpSync(path.join(REPOSITORY, name), path.join(site.root, name), { recursive: true });
    linkPackages(site);
    linkPyodide(site);
    // With no JDK to be found, records stand in for the slow languages.
    const { exit, output } = await build(site, [], { JAVA_HOME: path.join(site.root, "none") });
    expect(exit, output).toBe(0);
    dist = path.join(site.root, "dist");
    [server, browser] = await Promise.all([host(dist), launchBrowser()]);
    page = await browser.newPage();
    for (const name of fs.globSync("**/index.html", { cwd: dist })) {
      const url = `/${name.replace(/index\.html$/, "")}`;
      if (!read(url).includes("<!--rp:body-->")) continue;
      await page.goto(server.url + url);
      articles.push({ url, ...(await page.evaluate(readArticle)) });
    }
  }, 600_000);
  afterAll(() => Promise.all([server?.stop(), browser?.close()]));

  async function ask(queries) {
    await page.goto(`${server.url}/search/`);
    await page.waitForSelector("ol[data-query]", { state: "attached" });
    return page.evaluate(answersTo, queries);
  }

  test("every title finds its page first", async () => {
    const titled = articles.filter(({ title }) => title);
    const answers = await ask(titled.map(({ title }) => title));
    expect(answers.map(([first]) => first?.[0])).toEqual(titled.map(({ url }) => url));
    expect(titled.length).toBeGreaterThan(50);
  });

  test("every line of output finds its page among the first three, at its section", async () => {
    const all = articles.flatMap(({ url, lines }) =>
      lines.map(({ line, section }) => ({ line, url, link: section ? `${url}#${section}` : url })),
    );
    const distinct = [...Map.groupBy(all, ({ line }) => line.trim().replace(/\s+/g, " ")).values()];
    const answers = await ask(distinct.map(([{ line }]) => line));
    // A line such as `true` is on more than three pages, and then each of the first three has to have it.
    const missed = distinct.filter((places, index) => {
      const right = answers[index].filter(([first]) => places.some(({ link }) => link === first));
      return right.length < Math.min(3, new Set(places.map(({ url }) => url)).size);
    });
    expect(missed.map(([first]) => first)).toEqual([]);
    expect(distinct.length).toBeGreaterThan(300);
  });

  test("fifty words that are not on the site find nothing", async () => {
    const text = articles
      .map(({ url }) =>
        read(url)
          .toLowerCase()
          .replace(/<div data-pagefind-ignore.*?<\/table>/gs, ""),
      )
      .join();
    const absent = UNLIKELY.filter((word) => !text.includes(word.toLowerCase()));
    const answers = await ask(absent);
    expect(absent.filter((_, index) => answers[index].length)).toEqual([]);
    expect(absent.length).toBeGreaterThanOrEqual(50);
  });

  const hasRegistry = installed("npm-registry");
  const hasPostgres = installed("pg_virtualenv");
  test("every JavaScript, TypeScript, Python and SQL download prints the page's output", async () => {
    const all = articles
      .flatMap(({ url, downloads }) => downloads.map((download) => ({ url, ...download })))
      .filter(({ command }) => /example\.([cm]?[jt]sx?|py|sql)\b/.test(command))
      // A page that names its versions of Python shows more than one of them prints.
      .filter(
        ({ command }) => !/\bpython3\.\d/.test(command) && (hasRegistry || !command.includes("npm install")),
      )
      .filter(({ command }) => hasPostgres || !command.startsWith("psql"));
    for (const { url, file, name, command, isTranscript, printed, rows, thrown, isExpectedToFail } of all) {
      const bytes = fs.readFileSync(path.join(dist, file));
      const ran = await runCommand(command, name.endsWith(".zip") ? unzipSync(bytes) : { [name]: bytes });
      const where = `${url} ${file}: ${command}\n${ran.stderr}`;
      const isSql = command.includes(".sql");
      const tidy = (text) => linesOf(text, isSql, isTranscript);
      // psql writes notices and errors on standard error, each after its file and line.
      const remarks = isSql ? tidy(ran.stderr.replace(/^psql:\S+ /gm, "")) : [];
      const wanted = tidy(printed + (isSql ? rows : "")).filter((line) => !remarks.includes(line));
      // A `quiet` block has no output on the page.
      if (wanted.length || !isQuiet(url)) expect.soft(tidy(ran.stdout), where).toEqual(wanted);
      if (thrown)
        expect
          .soft(ran.stderr, where)
          .toContain(thrown.split("\n")[0].replace(/^[\w.]+: | \(SQLSTATE.*/g, ""));
      if (!isExpectedToFail && !isTranscript) expect.soft(ran.exit, where).toBe(0);
    }
    expect(all.length).toBeGreaterThan(60);
  });

  test("every editable example repeats its output", { timeout: 600_000 }, async () => {
    const languages = [];
    for (const { url } of articles.filter(({ url }) => read(url).includes("data-program="))) {
      await page.goto(server.url + url);
      // Tabs and folds hide some.
      await page.addStyleTag({ content: ".rp-tab[hidden] { display: block !important }" });
      await page.evaluate(() => {
        for (const fold of document.querySelectorAll("details:not(.rp-fold)")) fold.open = true;
      });
      for (const block of await page.locator("figure:has(.rp-action)").all()) {
        const { got, wanted } = await bothOutputs(page, block);
        expect.soft(got, `${url}: ${await block.locator(".cm-line").first().textContent()}`).toEqual(wanted);
        languages.push(await block.locator(".cm-content").getAttribute("data-language"));
      }
    }
    expect(new Set(languages)).toEqual(new Set(["javascript", "typescript", "sql", "python"]));
    expect(languages.length).toBeGreaterThan(40);
  });
});
