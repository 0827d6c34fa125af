// Builds one after another in the same folder: nothing stale is published, and a failure changes nothing.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { fence, project } from "../support/project.ts";
import { astro, astroConfig, build, linkPackages, snapshot } from "./support.ts";

const post = (...blocks) => `# A post\n\n${blocks.join("\n")}`;
const INCLUDING = post(
  fence('js file="examples/shown.mjs"'),
  fence("js", 'import { word } from "./word.mjs";', "console.log(word);"),
);
const SOUND = {
  "content/posts/a.md": INCLUDING,
  "content/posts/b.mdx": INCLUDING,
  "content/posts/c.mdx": `${INCLUDING}\n{1 + 1}\n`,
  "content/posts/loud.md": fence("js", 'console.log("x".repeat(500_000) + "\\ny".repeat(200_000));'),
  "content/posts/_partial.md": "Not a page.",
  "content/posts/word.mjs": 'export const word = "first import";',
  "examples/shown.mjs": 'console.log("first", "include");',
};

describe("a folder with only content/", () => {
  const site = project(SOUND);
  const dist = () => snapshot(path.join(site.root, "dist"));
  const pages = () => ["a", "b", "c"].map((name) => site.read(`dist/posts/${name}/index.html`));
  let first: { exit: number; output: string };

  beforeAll(async () => {
    first = await build(site);
    expect(first.exit, first.output).toBe(0);
  });

  test("builds, and says what it leaves out without a site URL", () => {
    for (const html of pages()) expect(html).toMatch(/first include.*first import/s);
    expect(first.output).toContain("`site` is not set");
    expect(Object.keys(dist()).join()).not.toMatch(/sitemap|partial/);
    expect(pages()[0]).not.toContain("canonical");
    expect(site.read("dist/rss.xml")).toContain("<link>/posts/a/</link>");
  });

  test("gives the same site from a damaged page cache", async () => {
    const before = pages();
    const store = path.join(site.root, ".runpress/site/build");
    for (const name of fs.readdirSync(store)) {
      const file = path.join(store, name);
      fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll("first", "worst"));
    }
    expect((await build(site)).output).toContain("from the cache");
    expect(pages()).toEqual(before);
    expect(Object.values(dist()).map(atob).join()).not.toContain("worst");
  });

  test("changes every kind of page with an include or an import", async () => {
    site.write({
      "content/posts/word.mjs": 'export const word = "second import";',
      "examples/shown.mjs": 'console.log("second", "include");',
    });
    expect((await build(site)).exit).toBe(0);
    for (const html of [...pages(), site.read("dist/rss.xml")]) {
      expect(html).toMatch(/second include.*second import/s);
      expect(html).not.toMatch(/first (include|import)/);
    }
  });

  test("reports every problem at its line, and keeps the previous site", async () => {
    const before = dist();
    const broken = {
      "content/posts/example.md": post(fence("ts", 'const n: number = "1";')),
      "content/posts/meta.md": "---\ntitle: Meta\ndate: 01/02/2010\ndifficulty: hard\ndrat: true\n---\n",
      "content/posts/draft.md": "---\ndraft: true\n---\n",
      "content/posts/links.md": [
        "[file](./bb.mdx)",
        "[url](/posts/d/)",
        "[heading](a.md#a-pots)",
        "[own](#nowhere)",
        "[draft](draft.md)",
        '<a href="/docs/">raw</a>',
        "![image](./gone.png)",
        "[secret](../../.env)",
        "[by name][name]",
        "[name]: /nothing/",
      ].join("\n\n"),
      "content/posts/tags.mdx":
        '<Calout>a</Calout>\n\n<Callout type="tipp">b</Callout>\n\n<Tabs><Tab>c</Tab></Tabs>\n',
      "content/posts/same.md": '<Tabs sameOutput>\n<Tab label="a">\n\na\n\n</Tab>\n</Tabs>\n',
      "content/posts/B/index.md": "# The same address\n",
      ".env": "KEY=1",
    };
    site.write(broken);
    const { exit, output } = await build(site);
    const reported = [...output.matchAll(/^error\[\w+\]: (.*)\n +--> content\/posts\/([^:]+:\d+)/gm)];
    expect(reported.map(([, message, place]) => `${place} ${message}`)).toEqual(
      [
        /^b.mdx:1 its page, \/posts\/b\/, is also that of content\/posts\/B\/index.md/,
        /^example.md:4 .*not assignable/,
        /^links.md:1 broken link: there is nothing at `.\/bb.mdx`/,
        /^links.md:3 .*nothing at `\/posts\/d\/`/,
        /^links.md:5 .*a.md has no heading `#a-pots`/,
        /^links.md:7 .*no heading `#nowhere`/,
        /^links.md:9 .*draft.md is a draft/,
        /^links.md:11 .*nothing at `\/docs\/`/,
        /^links.md:13 broken image/,
        /^links.md:15 .*\.env is not part of the site/,
        /^links.md:19 .*nothing at `\/nothing\/`/,
        /^meta.md:3 .*ambiguous: it could be January 2, 2010 or February 1, 2010/,
        /^meta.md:4 .*"beginner"/,
        /^meta.md:5 .*unknown key `drat`/,
        /^same.md:1 `sameOutput` is only enforced in MDX/,
        /^tags.mdx:1 there is no component <Calout>/,
        /^tags.mdx:3 there is no callout of type `tipp`/,
        /^tags.mdx:5 this tab has no label/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(output).toContain("Did you mean `b.mdx`?");
    expect([exit, dist()]).toEqual([1, before]);
    for (const name of Object.keys(broken)) fs.rmSync(path.join(site.root, name));
  });

  test("keeps the previous site when a page throws as it is built", async () => {
    const before = dist();
    site.write({ "content/posts/c.mdx": "{missing.property}\n" });
    const { exit, output } = await build(site, ["--fresh"]);
    expect(output).toContain("missing is not defined");
    expect(output).not.toContain("from the cache");
    expect([exit, dist()]).toEqual([1, before]);
    expect(fs.readdirSync(path.join(site.root, ".runpress/staging"))).toEqual([]);
  });

  test("fails under `astro build` too", async () => {
    const before = dist();
    linkPackages(site);
    site.write({ "astro.config.mjs": astroConfig({}), "content/posts/c.mdx": post(fence("js", "null.x;")) });
    const { exit, output } = await astro(site, "build");
    expect(output).toContain("content/posts/c.mdx:4");
    expect([exit, dist()]).toEqual([1, before]);
  });

  test("refuses a misspelt option", async () => {
    site.write({ "astro.config.mjs": astroConfig({ titel: "A site" }) });
    const { exit, output } = await build(site);
    expect([exit, output]).toEqual([2, expect.stringMatching(/unknown key `titel`.*Did you mean `title`/s)]);
  });
});

test.for([
  [["build"], {}, "there is no content/ folder"],
  [["preview"], SOUND, "Run `runpress build` first"],
  [["dev", "--port", "http"], SOUND, '--port cannot be "http"'],
])("explains what is wrong with `runpress %s`", async ([args, files, message]) => {
  const { exit, stderr } = await project(files).run(args);
  expect([exit, stderr]).toEqual([2, expect.stringContaining(message)]);
});
