/** @module-tag slow */
// `check --site` reports what a build refuses, and evaluates nothing.
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "vitest";
import { fence, project } from "../support/project.ts";
import { astroConfig, build, fixtureSite, linkPackages, OUTSIDE_VITEST } from "./support.ts";

const check = (site, ...args) => site.check(["--site", ...args], OUTSIDE_VITEST);
const placesOf = (problems) => problems.map(({ file, line }) => `${file}:${line}`);

describe.concurrent("check --site", () => {
  test("finds what a build finds, with the site's base and routes, and evaluates no MDX", async ({
    expect,
  }) => {
    const site = project({
      "astro.config.mjs": astroConfig({}, 'base: "/notes", redirects: { "/old": "/posts/sound/" }'),
      "runpress.config.mjs": 'export default { exclude: ["content/posts/old"] };',
      "src/pages/own.astro": "<p>Own</p>",
      "content/posts/Part.astro": "<p>Part</p>",
      "content/posts/sound.mdx": `import fs from "node:fs";
import Part from "./Part.astro";

## Here

{fs.writeFileSync("evaluated", "")} <Part /> [a](/own/) [b](/notes/posts/sound/#here) [c](/old)`,
      "content/posts/old/legacy.md": "[Never looked at](./nowhere.md)",
      "content/posts/date.md": "---\ndate: soon\n---",
      "content/posts/excluded.md": "\n[Left off](./old/legacy.md)",
      "content/posts/heading.md": "\n[There](./sound.mdx#there)",
      "content/posts/image.md": "\n![Gone](./gone.png)",
      "content/posts/import.mdx": 'import Part from "./Part.astro";\nimport Gone from "./Gone.astro";',
      "content/posts/tag.mdx": "\n<Calout>Text</Calout>",
      "content/posts/throws.md": fence("js", "null.x;"),
    });
    linkPackages(site);
    const { exit, problems } = await check(site);
    const names = ["date.md", "excluded.md", "heading.md", "image.md", "import.mdx", "tag.mdx", "throws.md"];
    expect([exit, placesOf(problems)]).toEqual([1, names.map((name) => `content/posts/${name}:2`)]);
    for (const name of ["evaluated", "dist"]) expect(fs.existsSync(path.join(site.root, name))).toBe(false);
    const { output } = await build(site);
    expect([...output.matchAll(/--> (\S+:\d+):/g)].map(([, place]) => place)).toEqual(placesOf(problems));
    expect(output).toMatch(/`exclude`.* keeps 1 article off the site:\s+content\/posts\/old\/legacy.md/);
  });

  test("in shards, follows links to articles that it does not run, and reports each problem once", async ({
    expect,
  }) => {
    const post = (other) =>
      `## Top\n\n[Sound](./${other}.md#top) [Broken](./${other}.md#end)\n\n${fence("js", "1;")}`;
    const site = project({ "content/posts/a.md": post("b"), "content/posts/b.md": post("a") });
    const shards = [await check(site, "--shard", "1/2"), await check(site, "--shard", "2/2")];
    expect(shards.map(({ examples }) => examples.length)).toEqual([1, 1]);
    expect(shards.flatMap(({ problems }) => placesOf(problems)).sort()).toEqual([
      "content/posts/a.md:3",
      "content/posts/b.md:3",
    ]);
  });

  test("refuses the options that a build refuses", async ({ expect }) => {
    const site = project({ "astro.config.mjs": astroConfig({ css: ["gone.css"] }), "content/a.md": "Text" });
    linkPackages(site);
    const { exit, stderr } = await site.run(["check", "--site"], OUTSIDE_VITEST);
    expect([exit, stderr]).toEqual([2, expect.stringContaining("gone.css, which does not exist")]);
  });

  test("in a site with its own pages, checks the folders that a build does", async ({ expect }) => {
    const site = fixtureSite("astro-blog", { "NOTES.md": fence("js", "null.x;") });
    linkPackages(site);
    const { exit, report } = await check(site);
    expect([exit, report.articles.length]).toEqual([0, 3]);
  });

  test("RUNPRESS_SANDBOX=required beats a config that switches the sandbox off", async ({ expect }) => {
    const site = project({
      "runpress.config.mjs": 'export default { sandbox: "off" };',
      "a.md": fence("js", "1;"),
    });
    const run = (value) => site.run(["check"], { RUNPRESS_SANDBOX: value, PATH: "" });
    expect(await run("required")).toMatchObject({ exit: 2, stderr: expect.stringContaining("bubblewrap") });
    expect(await run("requird")).toMatchObject({ exit: 2, stderr: expect.stringContaining("requird") });
  });
});
