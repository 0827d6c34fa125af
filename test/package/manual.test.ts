// The manual's own examples are verified with the site. These are the parts that that cannot reach.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { assertExamples } from "../../src/api.ts";
import { findArticles } from "../../src/article/find.ts";
import { outlineOf } from "../../src/article/outline.ts";
import { COMMANDS } from "../../src/cli/commands.ts";
import { projectConfigSchema as configSchema } from "../../src/languages/configured.ts";
import { project, REPOSITORY } from "../support/project.ts";

const read = (file) => fs.readFileSync(path.resolve(REPOSITORY, file), "utf8");
const pages = findArticles(REPOSITORY, ["content/docs"]);

test("the articles that the README and the manual quote pass", async () => {
  const quoted = ["README.md", ...pages].flatMap((file) =>
    outlineOf(read(file), "md").blocks.filter(({ info }) => /^md title=/.test(info)),
  );
  const { root } = project(Object.fromEntries(quoted.map(({ body }, index) => [`${index}.md`, body])));
  const { articles } = await assertExamples([], { root });
  expect(articles.length).toBeGreaterThanOrEqual(3);
  for (const { examples } of articles) expect(examples.map(({ status }) => status)).toContain("passed");
});

test("every command, flag and config key is in the manual, and every page in the README", () => {
  const commands = read("content/docs/commands.md");
  for (const [name, { options = {} }] of Object.entries(COMMANDS)) {
    for (const text of [`runpress ${name}`, ...Object.keys(options).map((flag) => flag.split(" ")[0])])
      expect(commands).toContain(`\`${text}`);
  }
  for (const key of Object.keys(configSchema.shape))
    expect(read("content/docs/configuration.md")).toContain(`\`${key}`);
  for (const page of pages) expect(read("README.md")).toContain(`(${path.relative(REPOSITORY, page)})`);
});

test("every page of the manual is in one of its four groups", () => {
  const groups = pages.map((page) => outlineOf(read(page), "md").frontMatter.data.group);
  expect(new Set(groups)).toEqual(new Set(["Tutorial", "Guides", "Reference", "Internals"]));
});

test("the tutorial's post breaks and mends as it says", async () => {
  const { blocks } = outlineOf(read("content/docs/tutorial.md"), "md");
  const bodyOf = (name) => blocks.find(({ info }) => info.startsWith(name)).body;
  const broken = bodyOf("md").replace("[3, 2, 1]", "[30, 200, 1000]").replace("=> 1", "=> 30");
  const site = project({ "content/posts/sorting.md": broken });
  expect((await site.run(["check"])).stdout).toContain(bodyOf("text"));
  site.write({ "content/posts/sorting.md": broken.replaceAll("toSorted()", "toSorted((a, b) => a - b)") });
  expect((await site.check()).exit).toBe(0);
});

test("the workflow for new sites calls commands and flags that exist", () => {
  const steps = Object.values(parse(read("src/cli/template/.github/workflows/site.yml")).jobs).flatMap(
    (job) => job.steps,
  );
  const calls = steps.flatMap(({ run }) =>
    run?.startsWith("npx runpress ") ? [run.split(" ").slice(2)] : [],
  );
  expect(calls[0]).toContain("--site");
  expect(steps.at(-1).uses).toMatch(/^actions\/deploy-pages@/);
  expect(calls.map(([name]) => name)).toEqual(["check", "record", "check", "build"]);
  expect(calls[2]).toEqual(["check", "--latest"]);
  for (const [name, ...words] of calls) {
    const known = Object.keys(COMMANDS[name].options).map((flag) => flag.split(" ")[0]);
    expect(known).toEqual(expect.arrayContaining(words.filter((word) => word.startsWith("--"))));
  }
});
