import { describe, test } from "vitest";
import { fence } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { article, projectOn, startRegistry } from "./registry.ts";

const using = (dependency, ...lines) => article({ dependencies: [dependency] }, fence("python", ...lines));

for (const installer of ["pip", "uv"]) {
  const tags = installer === "pip" ? [] : ["slow"];
  describe
    .skipIf(!installed("python3", ...(installer === "uv" ? ["uv"] : [])))
    .concurrent(`packages from PyPI, by ${installer}`, { tags }, () => {
      async function setUp(files) {
        const registry = await startRegistry();
        registry.wheel("water", "1.0", { "water.py": "state = 'cold'" });
        registry.wheel("kettle", "1.0", { "kettle.py": "from water import state" }, ["water"]);
        return { registry, site: projectOn(registry, files, { installer }) };
      }

      test("a lock holds what a package depends on, and each file's digest", async ({ expect }) => {
        const { registry, site } = await setUp({
          "a.md": using("pypi:Kettle>=1", "import kettle", "kettle.state  # => 'cold'"),
          "src/kettle.py": "state = 'own'",
        });
        expect((await site.check()).problems).toEqual([]);
        expect(site.lock("a.md").sets).toMatchObject([
          { requested: ["kettle>=1"], packages: [{ name: "kettle" }, { name: "water" }] },
        ]);

        // On another platform the versions and digests still hold.
        registry.wheel("water", "2.0", { "water.py": "state = 'hot'" });
        site.write({ "locks/a.md.json": site.read("locks/a.md.json").replace(process.platform, "other") });
        registry.wheel("water", "1.0", { "water.py": "state = 'cold'  # changed" });
        site.forget();
        const { problems, exit } = await site.check(["--fresh"]);
        expect(problems).toMatchObject([
          { line: 3, message: expect.stringContaining("does not have the digest") },
        ]);
        expect(exit).toBe(1);
        expect(site.lock("a.md").sets.map(({ packages }) => packages[1].version)).toEqual(["1.0", "1.0"]);
      });

      test.skipIf(!installed("bwrap"))(
        "no source distribution is built, and a wheel's code runs only confined",
        async ({ expect }) => {
          const { registry, site } = await setUp({
            "a.md": using("pypi:leaves", "1"),
            "b.md": using("pypi:tea", "1"),
            "c.md": using("pypi:cup", "import os", "os.environ['POURED']  # => 'yes'"),
          });
          const mark = `open(${JSON.stringify(`${site.root}/ran`)}, "w")`;
          const address = registry.sdist("leaves", "1.0", {
            "setup.py": mark,
            "backend.py": mark,
            "pyproject.toml":
              '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n',
          });
          registry.wheel("tea", "1.0", { "tea.py": "" }, [`leaves @ ${address}`]);
          registry.wheel("cup", "1.0", { "cup.pth": `import os; os.environ["POURED"] = "yes"; ${mark}\n` });
          const { problems, exit } = await site.check();
          expect(problems).toMatchObject([
            { file: "a.md", line: 3 },
            { file: "b.md", line: 3 },
          ]);
          expect([exit, site.has("ran")]).toEqual([1, false]);
        },
      );

      test("a name that the index lacks is the article's problem, and an index that is down is the machine's", {
        tags: ["slow"],
      }, async ({ expect }) => {
        const header = ["# /// script", "# dependencies = [", '#   "kettle",', '#   "cup",', "# ]", "# ///"];
        const { registry, site } = await setUp({ "a.md": fence("python", ...header) });
        expect(await site.check()).toMatchObject({ exit: 1, problems: [{ line: 5 }] });
        registry.before = () => 503;
        expect(await site.check()).toMatchObject({ exit: 2, problems: [{ kind: "toolchain" }] });
      });

      test.skipIf(!installed("bash"))(
        "shell blocks run the set's Python and commands, with the project's packages behind",
        { tags: ["slow"] },
        async ({ expect }) => {
          const { registry, site } = await setUp({
            "a.md": article(
              { dependencies: ["pypi:boil", "pypi:water"] },
              fence(
                "console run",
                "$ boil",
                "cold own",
                "$ PYTHONPATH=. python3 -c 'import boil; boil.main()'",
                "cold own",
              ),
            ),
            "b.md": fence(
              "python",
              "# /// script",
              '# dependencies = ["water>=3"]',
              "# ///",
              "import water",
              "water.state  # => 'own'",
            ),
          });
          registry.wheel("boil", "1.0", {
            "boil.py": "import cup, water\ndef main(): print(water.state, cup.state)",
            "boil-1.0.dist-info/entry_points.txt": "[console_scripts]\nboil = boil:main\n",
          });
          const { execFileSync } = await import("node:child_process");
          execFileSync("python3", ["-m", "venv", "--without-pip", ".venv"], { cwd: site.root });
          const folder = execFileSync(
            `${site.root}/.venv/bin/python`,
            ["-c", "import site; print(site.getsitepackages()[0])"],
            { encoding: "utf8" },
          )
            .trim()
            .slice(site.root.length + 1);
          const own = "state = 'own'";
          site.write({
            [`${folder}/cup.py`]: own,
            [`${folder}/water.py`]: own,
            [`${folder}/water-3.0.dist-info/METADATA`]: "",
          });
          expect((await site.check()).problems).toEqual([]);
          expect(site.has("locks/b.md.json")).toBe(false);
        },
      );
    });
}

test.skipIf(!installed("python3"))(
  "a header wins over a default, and one with a slip is a warning",
  { tags: ["slow"] },
  async ({ expect }) => {
    const registry = await startRegistry();
    for (const version of [1, 2])
      registry.wheel("water", `${version}.0`, { "water.py": `version = ${version}` });
    const script = (header, version) =>
      fence("python", "# /// script", ...header, "import water", `water.version  # => ${version}`);
    const asking = (version) => [`# dependencies = ["water==${version}.0"]`, "# ///"];
    const site = projectOn(registry, {
      "runpress.config.mjs": 'export default { defaults: [{ dependencies: ["pypi:water==1.0"] }] };',
      "a.md": script(asking(2), 2),
      "b.md": script(['# dependences = ["water==2.0"]', "# ///"], 1),
      "c.md": script(asking(2).slice(0, 1), 1),
      "d.md": script(asking(1), 1) + script(asking(2), 2),
    });
    const { problems, warnings } = await site.check();
    expect(warnings).toMatchObject([
      { file: "b.md", line: 3 },
      { file: "c.md", line: 2 },
    ]);
    expect(problems).toMatchObject([{ file: "d.md", line: 10, hint: expect.stringContaining("isolated") }]);
  },
);
