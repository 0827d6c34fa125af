import fs from "node:fs";
import path from "node:path";
import { describe, test } from "vitest";
import { fence, project } from "../support/project.ts";

const sources = ({ examples }) => examples.map(({ source }) => source);
const cacheOf = (site) => path.join(site.root, ".runpress/cache");
const entries = (site) => fs.readdirSync(cacheOf(site)).map((name) => path.join(cacheOf(site), name));
const printing = (text) => fence("js", `console.log(${JSON.stringify(text)});`);

describe.concurrent("the cache", () => {
  test("runs only the scope that changed, and keeps no failure", async ({ expect }) => {
    const others = fence("js isolated", "1;") + fence("js isolated", "null.x;");
    const site = project({ "a.md": printing("one") + others });
    await site.check();
    site.write({ "a.md": printing("two") + others });
    expect(sources(await site.check())).toEqual(["run", "cache", "run"]);
  });

  test("moves with the project, and misses when a setting changes", async ({ expect }) => {
    const site = project({
      "n.ts": "export const n = 1;",
      "a.md": fence("ts", 'import { n } from "./n.ts";', "console.log(n);"),
    });
    await site.check();
    const moved = project();
    fs.cpSync(site.root, moved.root, { recursive: true });
    moved.write({ "n.ts": "export const n = 1;" });
    expect(sources(await moved.check())).toEqual(["cache"]);
    moved.write({
      "runpress.config.mjs": "export default { typescript: { compilerOptions: { strict: false } } };",
    });
    expect(sources(await moved.check())).toEqual(["run"]);
  });

  test("takes an entry that is cut short, altered or misplaced for a miss", async ({ expect }) => {
    const site = project({ "a.md": printing("apple"), "b.md": printing("berry") });
    await site.check();
    const damages = [
      (text) => text.slice(0, -5),
      (text) => text.replaceAll("apple", "other").replaceAll("berry", "other"),
      (_, next) => next,
    ];
    for (const damage of damages) {
      const texts = entries(site).map((file) => fs.readFileSync(file, "utf8"));
      for (const [index, file] of entries(site).entries())
        fs.writeFileSync(file, damage(texts[index], texts.at(index - 1)));
      expect((await site.check()).examples).toMatchObject([
        { source: "run", stdout: "apple\n" },
        { source: "run", stdout: "berry\n" },
      ]);
    }
  });

  test("is shared by runs at once, and done without where it cannot be written", async ({ expect }) => {
    const site = project(Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.md`, printing(name)])));
    for (const { examples } of await Promise.all([site.check(), site.check()])) {
      expect(examples.map(({ stdout }) => stdout)).toEqual(["a\n", "b\n", "c\n"]);
    }
    expect(sources(await site.check())).toEqual(["cache", "cache", "cache"]);
    fs.rmSync(cacheOf(site), { recursive: true });
    site.write({ ".runpress/cache": "a file where the folder should be" });
    expect(await site.check()).toMatchObject({ exit: 0, examples: [{ source: "run" }, {}, {}] });
  });

  test("drops what has not been used for a month, and what a killed run left", async ({ expect }) => {
    const site = project({ "a.md": printing("old"), "b.md": printing("kept") });
    await site.check();
    site.write({ ".runpress/cache/.half.partial": "x" });
    const longAgo = new Date(Date.now() - 40 * 24 * 3600 * 1000);
    for (const file of entries(site)) fs.utimesSync(file, longAgo, longAgo);
    expect(sources(await site.check(["b.md"]))).toEqual(["cache"]);
    expect(entries(site)).toHaveLength(2);
    expect(sources(await site.check())).toEqual(["run", "cache"]);
  });

  test("keeps nothing when an imported file changes while its example runs", async ({ expect }) => {
    const waits = 'while (!require("./flag.cjs")()) await new Promise((done) => setTimeout(done, 20));';
    const site = project({
      "n.json": "1",
      "flag.cjs": 'module.exports = () => require("fs").readFileSync(__dirname + "/go", "utf8") === "yes";',
      go: "no",
      "0.md": printing("first"),
      "a.md": fence("js timeout=2m", 'console.log(require("./n.json"));', waits),
    });
    const running = site.start(["check"]);
    await expect.poll(() => running.output.stderr, { timeout: 100_000 }).toContain("0.md");
    site.write({ "n.json": "2", go: "yes" });
    expect((await running.ended).exit).toBe(0);
    expect((await site.check(["a.md"])).examples).toMatchObject([{ source: "run", stdout: "2\n" }]);
  });

  test("merges from shards by copying", async ({ expect }) => {
    const files = Object.fromEntries(
      [1, 1, 1, 1, 4, 4].map((scopes, index) => [
        `${index}.md`,
        Array.from({ length: scopes }, (_, n) => fence("js isolated", `"${index} ${n}";`)).join(""),
      ]),
    );
    const [merged, ...machines] = [project(files), project(files), project(files)];
    const shards = await Promise.all(
      machines.map((site, index) => site.check(["--fresh", "--shard", `${index + 1}/2`])),
    );
    expect(shards.map(({ report }) => report.articles.map(({ file }) => file))).toEqual([
      ["0.md", "2.md", "4.md"],
      ["1.md", "3.md", "5.md"],
    ]);
    for (const site of machines) fs.cpSync(cacheOf(site), cacheOf(merged), { recursive: true });
    expect(sources(await merged.check())).toEqual(Array(12).fill("cache"));
    expect(await merged.check(["--shard", "9/9"])).toMatchObject({ exit: 0, examples: [] });
    expect((await merged.run(["check", "--shard", "3/2"])).exit).toBe(2);
  });
});
