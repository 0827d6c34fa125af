import { describe, test } from "vitest";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { article } from "./registry.ts";

const SLOW = { tags: ["slow"] };
const BOTH = { python: ["3.12", "3.9"] };
const MINOR = "import sys; minor = sys.version_info.minor";

describe
  .skipIf(!installed("python3", "python3.9", "python3.12"))
  .concurrent("several versions of Python", () => {
    test("a claim has to hold on each, and `--update` rewrites only what all agree on", async ({
      expect,
    }) => {
      const site = project({
        "a.md": article(BOTH, fence("python", MINOR, "minor  # => 12")),
        "b.md": article(BOTH, fence("python", "1 + 1  # => 3")),
      });
      const { problems, report } = await site.check(["--update"]);
      expect(problems).toHaveLength(1);
      expect(problems[0].message).toMatch(/^on Python 3\.9\.\d+: /);
      expect(problems[0].hint).toContain('versions=">=3.12"');
      expect(report.articles[0].claims).toEqual({ confirmed: 0, refuted: 1, unconfirmed: 0 });
      expect(site.read("a.md")).toContain("# => 12");
      expect(site.read("b.md")).toContain("# => 2");
    });

    test(
      "a range that leaves a block nothing to run on, and a version that YAML would misread, are problems",
      SLOW,
      async ({ expect }) => {
        const site = project({
          "a.md": article(BOTH, fence('python versions=">=31.0"', "1")),
          "b.md": article({ python: 3.1 }, fence("python", "1")),
          "c.md": fence('python versions="<3"', "1"),
          "d.md": fence('sql versions=">3"', "select 1;"),
          "e.md": article(BOTH, fence("python", "# /// script", '# requires-python = ">=3.10"', "# ///")),
        });
        const { problems, exit } = await site.check();
        expect(problems.map(({ file, kind, line }) => `${file}:${line} ${kind}`)).toEqual([
          "a.md:5 marker",
          "b.md:3 article",
          "c.md:1 marker",
          "d.md:1 marker",
          "e.md:7 compile",
        ]);
        expect(exit).toBe(1);
      },
    );

    test("a header chooses the interpreter, a missing one says how to get it, and each has a record", async ({
      expect,
    }) => {
      const site = project({
        "a.md": fence(
          "python",
          "# /// script",
          '# requires-python = "==3.9.*"',
          "# ///",
          MINOR,
          "minor  # => 9",
        ),
        "b.md": article(BOTH, fence("python", MINOR, "print(minor)")),
        "c.md": article({ python: "3.99" }, fence("python", "1")),
      });
      const { exit, stdout } = await site.run(["record"]);
      expect([exit, stdout]).toEqual([2, expect.stringContaining("uv python install 3.99")]);
      const nowhere = {
        PATH: "",
        PYENV_ROOT: site.root,
        UV_PYTHON_INSTALL_DIR: site.root,
        RUNNER_TOOL_CACHE: undefined,
      };
      const { examples } = await site.check(["a.md", "b.md"], nowhere);
      expect(examples).toMatchObject([
        { status: "passed", source: "record" },
        { source: "record", stdout: "12\n" },
      ]);
    });

    test.skipIf(!installed("bash"))("a shell block starts each of them", SLOW, async ({ expect }) => {
      const block = (minor) =>
        fence(`console run versions="3.${minor}"`, `$ python3 -c '${MINOR}; print(minor)'`, minor);
      const { problems, examples } = await project({
        "a.md": article(BOTH, block("9"), block("12")),
      }).check();
      expect([problems, examples.map(({ stdout }) => stdout)]).toEqual([[], ["9\n", "12\n"]]);
    });

    test(
      "`--latest` names the toolchain, and leaves out a block that is for older ones",
      SLOW,
      async ({ expect }) => {
        const site = project({
          "a.md": article({ python: "3.9" }, fence("python", "import imp")),
          "b.md": article(BOTH, fence('python versions="<3.12"', "import imp")),
        });
        const { problems, examples } = await site.check(["--latest"]);
        expect(problems).toMatchObject([
          { file: "a.md", message: expect.stringMatching(/with Python 3\.\S+ \(was 3\.9\./) },
        ]);
        expect(examples[1].status).toBe("skipped");
      },
    );

    test("a page shows a result by version only where it differs", SLOW, async ({ expect }) => {
      const site = project({
        "content/posts/a.md": article(
          BOTH,
          fence("python", MINOR, "print('same')"),
          fence("python", "if minor > 9: print('new')"),
          fence("python", "minor  # =>"),
          "It is `{python} minor`.",
        ),
      });
      expect((await site.run(["build"])).exit).toBe(0);
      const html = site.read("dist/posts/a/index.html");
      const text = html
        .replace(/<[^>]*>/g, " ")
        .replace(/(3\.\d+)\.\d+/g, "$1")
        .replace(/\s+/g, " ");
      expect(text).toContain("Tested on Python 3.9, Python 3.12");
      expect(html.match(/<samp>same/g)).toHaveLength(1);
      expect(text).toContain("On Python 3.9: no output On Python 3.12 Output new");
      expect(text).toMatch(/On Python 3\.9 minor # (=>|=&gt;) 9 On Python 3\.12 minor # (=>|=&gt;) 12/);
      expect(text).toContain("9 (Python 3.9) or 12 (Python 3.12)");
    });
  });

test.skipIf(!installed("npm-registry"))(
  "imports work on a Node that has no synchronous hooks",
  SLOW,
  async ({ expect }) => {
    const site = project({
      "lib.ts": "export const one: number = 1;",
      "a.md": article(
        { node: 20, dependencies: ["npm:ms@2.1.3"] },
        fence("js", 'import ms from "ms";', 'import { one } from "./lib.ts";', 'ms("1s") + one; // => 1001'),
        fence("js isolated", 'require("ms")("2s"); // => 2000', "parseInt(process.versions.node); // => 20"),
      ),
    });
    const { problems, report } = await site.check();
    expect([problems, report.articles[0].claims.confirmed]).toEqual([[], 3]);
  },
);

test.skipIf(!installed("java", "mvn"))(
  "a JVM language runs on each version of a list",
  SLOW,
  async ({ expect }) => {
    const code = fence(
      "scala",
      'scala.util.Try(Class.forName("scala.runtime.Scala3RunTime")).isSuccess // => true',
    );
    const { problems } = await project({ "a.md": article({ scala: ["2.13", "3.3"] }, code) }).check();
    expect(problems).toMatchObject([{ message: expect.stringMatching(/^on Scala 2\.13\.\d+: /) }]);
  },
);
