// Locks, the store, records and `--latest` are the same for every ecosystem, and are tested here with npm's.
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "vitest";
import { fence } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { article, projectOn, startRegistry } from "./registry.ts";

const SLOW = { tags: ["slow"] };
const kettle = (value, type = "string") => ({
  "index.js": `exports.state = ${JSON.stringify(value)};`,
  "index.d.ts": `export const state: ${type};`,
});
const saying = (value, dependencies = ["npm:kettle@1"]) =>
  article({ dependencies }, fence("js", `require("kettle").state; // => "${value}"`));
const sources = ({ examples }) => examples.map(({ source }) => source);

async function setUp(files) {
  const registry = await startRegistry();
  registry.npm("kettle", "1.0.0", kettle("cold"));
  return { registry, site: projectOn(registry, files) };
}

describe.skipIf(!installed("npm")).concurrent("packages from npm", () => {
  test("a lock is written once and obeyed, needs no network, and moves only when asked", async ({
    expect,
  }) => {
    const { registry, site } = await setUp({ "a.md": saying("cold") });
    const first = await site.check();
    expect(first.problems).toEqual([]);
    expect(first.stderr).toContain("Installing npm:kettle 1.0.0");
    const lock = site.read("locks/a.md.json");
    expect(lock).not.toContain("127.0.0.1");

    registry.npm("kettle", "1.1.0", kettle("warm"));
    registry.requests.length = 0;
    site.write({ "notes.txt": "Another file of the project." });
    expect(sources(await site.check())).toEqual(["cache"]);
    expect((await site.check(["--fresh"])).exit).toBe(0);
    expect(registry.requests).toEqual([]);

    site.forget();
    expect((await site.check(["--fresh"])).exit).toBe(0);
    expect(site.read("locks/a.md.json")).toBe(lock);

    expect((await site.run(["lock", "--update"])).stdout).toContain("kettle 1.0.0 -> 1.1.0");
    expect((await site.check()).problems).toMatchObject([{ kind: "mismatch", line: 6 }]);
  });

  test("the set comes before the project's packages and aliases, for types and imported files too", async ({
    expect,
  }) => {
    const typed = (range, type, value) =>
      article(
        { dependencies: [`npm:kettle@${range}`] },
        fence(
          "ts",
          'import { state } from "kettle";',
          'import { again } from "../lib.ts";',
          'import { cup } from "cup";',
          `const both: ${type}[] = [state, again];`,
          `[...both, cup]; // => [${value}, ${value}, 0]`,
        ),
      );
    const { registry, site } = await setUp({
      "posts/a.md": typed("1", "string", '"cold"'),
      "posts/b.md": typed("2", "number", "100"),
      "lib.ts": 'export { state as again } from "kettle";',
      "own.ts": "export const state = false;",
      "runpress.config.mjs":
        'export default { typescript: { compilerOptions: { paths: { kettle: ["./own.ts"] } } } };',
      "node_modules/kettle/index.js": "exports.state = true;",
      "node_modules/kettle/index.d.ts": "export const state: boolean;",
      "node_modules/cup/index.js": "exports.cup = 0;",
      "node_modules/cup/index.d.ts": "export const cup: 0;",
    });
    registry.npm("kettle", "2.0.0", kettle(100, "number"));
    const { problems, report } = await site.check();
    expect(problems).toEqual([]);
    expect(report.articles.map(({ claims }) => claims.confirmed)).toEqual([1, 1]);
  });

  test(
    "what looks like a declaration and installs nothing is never passed over in silence",
    SLOW,
    async ({ expect }) => {
      const { site } = await setUp({
        "a.md": article(
          { dependencies: ["nmp:kettle", "pypi:kettle", "crate:../kettle"] },
          fence("js", "1;"),
        ),
        "b.md": saying("cold")
          .replace("examples:", "example:")
          .replace(/require.*/, "1;"),
        "c.md":
          fence('json save="package.json"', '{ "dependencies": { "kettle": "1", } }') + fence("js", "1;"),
      });
      const { problems, warnings } = await site.check();
      expect(problems).toMatchObject([
        { hint: "Did you mean `npm:`?" },
        { message: expect.stringContaining("../kettle") },
      ]);
      expect(warnings.map(({ message }) => message)).toEqual(
        ["no example", "not under `examples`", "not JSON"].map((text) => expect.stringContaining(text)),
      );
    },
  );

  test(
    "a saved package.json declares packages, unless the project's own satisfy it",
    SLOW,
    async ({ expect }) => {
      const saved = (range, value) =>
        fence('json save="package.json"', `{ "dependencies": { "kettle": "${range}" } }`) +
        fence("js", `require("kettle").state; // => "${value}"`);
      const { site } = await setUp({
        "a.md": saved("^1.0.0", "cold"),
        "b.md": saved("^3.0.0", "own"),
        "c.md":
          fence('json save="package.json"', '{ "dependencies": {', '"cup": "someone/cup" } }') +
          fence("js", "1;"),
        "node_modules/kettle/package.json": '{ "version": "3.1.0" }',
        "node_modules/kettle/index.js": 'exports.state = "own";',
      });
      expect((await site.check()).problems).toMatchObject([{ file: "c.md", line: 3 }]);
      expect(fs.readdirSync(path.join(site.root, "locks"))).toEqual(["a.md.json"]);

      // A lock that is there outranks the project's packages, and is missed when its article is renamed.
      site.write({ "node_modules/kettle/package.json": '{ "version": "1.5.0" }' });
      expect((await site.check(["a.md"])).problems).toEqual([]);
      fs.renameSync(path.join(site.root, "a.md"), path.join(site.root, "d.md"));
      expect((await site.run(["check"])).stdout).toContain("this is the lock of a.md, which is gone");
    },
  );

  test(
    "`defaults` declare packages, an article overrides them, and a wrong one points into the config",
    SLOW,
    async ({ expect }) => {
      const code = (value) => fence("js", `require("kettle").state; // => "${value}"`);
      const { registry, site } = await setUp({
        "runpress.config.mjs":
          'export default { defaults: [{ dependencies: ["npm:kettle@1"] },\n{ articles: ["c.md"], dependencies: ["npm:cup@1"] }] };',
        "a.md": code("cold"),
        "b.md": saying("hot", ["npm:kettle@2"]),
        "c.md": code("cold"),
      });
      registry.npm("kettle", "2.0.0", kettle("hot"));
      const { problems, exit } = await site.check();
      expect(problems).toMatchObject([
        { file: "runpress.config.mjs", line: 2, message: "npm cannot find cup@1" },
      ]);
      expect(exit).toBe(1);
    },
  );

  test("a record stands in for a registry that is down, but not once the lock or the article has moved", async ({
    expect,
  }) => {
    const { registry, site } = await setUp({ "a.md": saying("cold") });
    expect((await site.run(["record"])).exit).toBe(0);
    site.forget();
    fs.rmSync(path.join(site.root, ".runpress"), { recursive: true });
    registry.before = () => 503;
    expect(sources(await site.check())).toEqual(["record"]);
    expect(sources(await site.check([], { PATH: "" }))).toEqual(["record"]);
    expect((await site.check(["--latest"])).exit).toBe(2);

    site.write({ "locks/a.md.json": site.read("locks/a.md.json").replace('"1.0.0"', '"1.0.1"') });
    const moved = await site.check();
    expect(moved.exit).toBe(2);
    expect(moved.problems[0].message).toMatch(
      /^npm cannot reach its registry.*changed since it was recorded/,
    );
  });

  test("`--latest` names the package that broke an article, and writes nothing", SLOW, async ({ expect }) => {
    const { registry, site } = await setUp({
      "a.md": saying("cold", ["npm:cup@1", "npm:kettle@1"]),
      "b.md": fence("js", "1 + 1; // => 3"),
    });
    registry.npm("kettle", "2.0.0", kettle("hot"));
    for (const version of ["1.0.0", "2.0.0"]) registry.npm("cup", version, {});
    const { exit, stdout } = await site.run(["check", "--latest"]);
    expect(stdout).toContain(
      "a.md no longer holds with kettle 2.0.0 (was 1.0.0)\nb.md fails on its own versions too",
    );
    expect(exit).toBe(1);
    expect(fs.readdirSync(site.root).sort()).toEqual(["a.md", "b.md"]);
  });

  test("`--latest` names a dependency's dependency", SLOW, async ({ expect }) => {
    const { registry, site } = await setUp({
      "a.md": article({ dependencies: ["npm:tea"] }, fence("js", 'require("tea").state; // => "cold"')),
    });
    registry.npm(
      "tea",
      "1.0.0",
      { "index.js": 'module.exports = require("kettle");' },
      { dependencies: { kettle: "1" } },
    );
    expect((await site.run(["lock"])).exit).toBe(0);
    expect((await site.run(["check", "--latest"])).stdout).toContain("Every article holds");
    registry.npm("kettle", "1.1.0", kettle("warm"));
    expect((await site.check(["--latest"])).problems[0].message).toContain("with kettle 1.1.0 (was 1.0.0)");
  });

  test(
    "an edit keeps the other versions, a mistake keeps the lock, and `lock` removes what is left over",
    SLOW,
    async ({ expect }) => {
      const { registry, site } = await setUp({
        "a.md": saying("cold"),
        "b.md": saying("cold"),
        "locks/mine.json": "{}",
      });
      await site.run(["lock"]);
      const before = site.read("locks/a.md.json");
      registry.npm("kettle", "1.1.0", kettle("warm"));
      site.write({ "a.md": saying("cold", ["npm:kettle@1", "npm:cup"]) });
      expect((await site.run(["lock", "--update", "a.md"])).exit).toBe(1);
      expect(site.read("locks/a.md.json")).toBe(before);

      registry.npm("cup", "1.0.0", {});
      fs.rmSync(path.join(site.root, "b.md"));
      expect((await site.run(["lock"])).stdout).toContain("removed locks/b.md.json");
      expect(site.lock("a.md").sets).toMatchObject([
        { packages: [{ name: "cup" }, { name: "kettle", version: "1.0.0" }] },
      ]);
      expect(site.has("locks/mine.json")).toBe(true);
    },
  );

  test("a killed run leaves no set, racing runs share one, and an unused one is removed", async ({
    expect,
  }) => {
    const { registry, site } = await setUp({ "a.md": saying("cold") });
    const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
    registry.before = (route) => {
      if (!route.endsWith(".tgz")) return undefined;
      asked.resolve();
      return released.promise;
    };
    const killed = site.start(["check"]);
    await asked.promise;
    killed.child.kill("SIGKILL");
    await killed.ended;
    registry.before = () => {};
    released.resolve(500);
    expect(site.sets()).toEqual([]);

    const racing = await Promise.all([site.check(["--fresh"]), site.check(["--fresh"])]);
    expect(racing.map(({ exit }) => exit)).toEqual([0, 0]);
    expect(site.sets()).toHaveLength(1);

    const age = () => fs.utimesSync(path.join(site.store, site.sets()[0]), new Date(0), new Date(0));
    age();
    await site.check();
    expect(site.sets()).toHaveLength(1);
    age();
    site.write({ "a.md": "No examples." });
    await site.check();
    expect(site.sets()).toEqual([]);
  });

  test("no install script runs, the project's .npmrc is not read, and a URL dependency is refused", async ({
    expect,
  }) => {
    const { registry, site } = await setUp({
      "a.md": saying("cold"),
      "b.md": article({ dependencies: ["npm:tea"] }, fence("js", "1;")),
    });
    const mark = `node -e "require('fs').writeFileSync(process.argv[1], '')" "${site.root}/ran"`;
    const scripts = { preinstall: mark, install: mark, postinstall: mark, prepare: mark };
    const address = registry.npm("kettle", "1.0.1", kettle("cold"), { scripts });
    registry.npm("tea", "1.0.0", {}, { dependencies: { kettle: address } });
    site.write({ ".npmrc": `ignore-scripts=false\nregistry=${registry.url}/other/\n` });
    const { problems } = await site.check([], { npm_config_ignore_scripts: "false" });
    expect(problems).toMatchObject([
      { file: "b.md", line: 3, message: expect.stringContaining("depends on a URL") },
    ]);
    expect(site.has("ran")).toBe(false);
    expect(registry.requests.filter((route) => route.startsWith("/other/"))).toEqual([]);
  });

  test("a file that has changed since it was locked is a problem, whatever the record says", async ({
    expect,
  }) => {
    const { registry, site } = await setUp({ "a.md": saying("cold") });
    await site.run(["record", "--check"]);
    expect(site.has("locks")).toBe(false);
    await site.run(["record"]);
    site.forget();
    fs.rmSync(path.join(site.root, ".runpress"), { recursive: true });
    registry.npm("kettle", "1.0.0", { ...kettle("cold"), "extra.js": "" });
    const { problems, exit } = await site.check();
    expect(problems).toMatchObject([
      { line: 3, message: expect.stringContaining("does not have the digest") },
    ]);
    expect([exit, site.sets()]).toEqual([1, []]);
  });

  test.skipIf(!installed("bwrap", "bash"))(
    "shell blocks import the set and run its commands, and cannot change it",
    async ({ expect }) => {
      const { registry, site } = await setUp({
        "a.md": article(
          { dependencies: ["npm:kettle@1.2"] },
          fence('js save="main.mjs"', 'import { state } from "kettle";', "console.log(state);"),
          fence("console run", "$ node main.mjs", "cold", "$ boil", "done", "$ ls", "main.mjs"),
          fence('js throws="EROFS"', 'require("fs").chmodSync(require.resolve("kettle"), 0o777);'),
        ),
      });
      registry.npm(
        "kettle",
        "1.2.0",
        { ...kettle("cold"), "boil.sh": "#!/bin/sh\necho done" },
        { bin: { boil: "boil.sh" } },
      );
      const { problems, report } = await site.check();
      expect(problems).toEqual([]);
      expect(report.articles[0].claims.confirmed).toBe(3);
      // Not even a scope whose reads cannot be followed depends on the rest of the project.
      site.write({ "b.md": saying("cold").replace("require(", 'require("child_process"), require(') });
      await site.check();
      site.write({ "notes.txt": "Another file." });
      expect(new Set(sources(await site.check()))).toEqual(new Set(["cache"]));
    },
  );
});
