/** @module-tag slow */
// The integration in a site that has its own pages, theme and Markdown processor.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { fence } from "../support/project.ts";
import { astro, fixtureSite, linkPackages, snapshot } from "./support.ts";

const config = ({ mdx = "", processor = "undefined", more = "" }) => `
import fs from "node:fs";
import { unified } from "@astrojs/markdown-remark";
import { satteri } from "@astrojs/markdown-satteri";
import mdx from "@astrojs/mdx";
import runpress from "runpress";
export default { markdown: { processor: ${processor} }, integrations: [mdx(${mdx}), runpress(), ${more}] };`;
const lastly = (code) => `{ name: "last", hooks: { "astro:build:done": ({ dir }) => { ${code} } } }`;

describe("an existing blog", () => {
  const site = fixtureSite("astro-blog", {
    "src/pages/readme.astro": '---\nimport { Content } from "../../README.md";\n---\n<Content />',
    "runpress.config.mjs": 'export default { exclude: ["src/pages/old.md"] };',
    "src/pages/old.md": fence("js", "neverRun();"),
    "src/content/_unused/a.md": fence("js", "neverPublished();"),
    "README.md": `${fence("js", 'console.log("outside", "src");')}\nIt is \`{js} "<i>" + 6 * 7\`.`,
  });
  linkPackages(site);
  const dist = () => snapshot(path.join(site.root, "dist"));
  const page = (name) => site.read(`dist/${name}/index.html`);

  async function expectOutputs(included) {
    const { exit, output } = await astro(site, "build");
    expect(exit, output).toBe(0);
    expect(page("blog/markdown")).toMatch(/own-theme.*astro-code.*<samp>The answer is 42<\/samp>/s);
    expect(page("blog/markdown")).not.toContain("[..]");
    expect(page("blog/components")).toMatch(
      /<samp>&lt;b&gt;\{not\}&lt;\/b&gt; `markup`<\/samp>.*rp-callout.*rp-hover/s,
    );
    for (const name of ["markdown", "components"])
      expect(page(`blog/${name}`)).toContain(`<samp>${included}</samp>`);
    expect(page("old")).toMatch(/neverRun.*Not verified/s);
    expect(page("about")).toContain("<samp>a page of its own</samp>");
    expect(page("readme")).toContain("<samp>outside src</samp>");
    expect(page("readme")).toMatch(/It is &(?:lt|#x3C);i(?:>|&gt;)42\./);
  }

  async function expectRefusal(files, message) {
    const before = dist();
    site.write(files);
    const { exit, output } = await astro(site, "build");
    expect([exit, output]).toEqual([1, expect.stringMatching(message)]);
    expect(dist()).toEqual(before);
  }

  test("keeps its pages and its highlighter, and gains the outputs", async () => {
    await expectOutputs("Hello from an include");
    expect(site.read("dist/index.html")).toContain("A plain blog");
    expect(Object.keys(dist()).join()).not.toMatch(/search|rss|pagefind/);
  });

  test("does not reuse Markdown that Astro rendered before an include changed", async () => {
    site.write({ "examples/greet.mjs": 'console.log("changed");' });
    await expectOutputs("changed");
  });

  test("works with remark, and beside an integration that writes to dist/", async () => {
    const more = lastly('fs.writeFileSync("dist/a.txt", ""); fs.writeFileSync(new URL("b.txt", dir), "");');
    site.write({ "astro.config.mjs": config({ processor: "unified()", more }) });
    await expectOutputs("changed");
    expect(Object.keys(dist())).toEqual(expect.arrayContaining(["a.txt", "b.txt"]));
  });

  test("gets its previous site back if a later integration fails", () =>
    expectRefusal(
      { "astro.config.mjs": config({ more: lastly('throw new Error("too late");') }) },
      /too late/,
    ));

  test("is told what to write when its processor takes no plugins", () => {
    const processor = '{ name: "other", options: {}, createRenderer: async () => ({}) }';
    return expectRefusal(
      { "astro.config.mjs": config({ processor }) },
      /"other" cannot take.*processor: unified\(/s,
    );
  });

  test("is refused when MDX has a processor of its own", () =>
    expectRefusal(
      { "astro.config.mjs": config({ mdx: "{ processor: unified() }" }) },
      /components.mdx has examples, but it was compiled without.*Remove `processor`/s,
    ));

  test("is refused when a plugin adds an example", () => {
    const node = '{ type: "code", lang: "js", value: "added();" }';
    const plugin = `{ name: "adding", paragraph: () => (${node}) }`;
    const files = {
      "astro.config.mjs": config({ processor: `satteri({ mdastPlugins: [${plugin}] })` }),
      "README.md": "A paragraph.",
    };
    return expectRefusal(files, /README.md: a `js` block that starts with `added\(\);` has no result/);
  });

  test("fails on a broken example in a file that only a page imports", () =>
    expectRefusal({ "astro.config.mjs": config({}), "README.md": fence("js", "null.x;") }, /README.md:2/));
});
