import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parseNeed } from "../../src/languages/jvm/coordinates.ts";
import { findJdk as usualJdk } from "../../src/languages/jvm/jdk.ts";
import { findExecutable } from "../../src/process/executables.ts";
import { pathWith } from "../support/path.ts";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { findJdk, fixtures } from "./support.ts";

const HELLO = { "a.md": fence("groovy", "println 1") };

describe("a coordinate", () => {
  test.each([
    ["com.h2database:h2:2.2.224", "3.3.9", { group: "com.h2database", name: "h2", version: "2.2.224" }],
    ["org.typelevel::cats-core:2.12.0", "3.3.9", { name: "cats-core_3" }],
    ["org.typelevel::cats-core::2.12.0", "2.13.18", { name: "cats-core_2.13" }],
    ["a:::plugin:1.0-RC1", "2.13.18", { name: "plugin_2.13.18", version: "1.0-RC1" }],
    ["a:b:1:jdk15@jar", "3.3.9", { classifier: "jdk15", type: "jar" }],
  ])("%s is read", (coordinate, scala, artifact) => {
    expect(parseNeed({ coordinate }, scala)).toMatchObject(artifact);
  });

  test.each([
    "a:b",
    "a:b:[1,2)",
    "a:b:1.+",
    "a:b:LATEST",
    "a:b:1-SNAPSHOT",
    "a:b:${x}",
    "a:<b>:1",
    "a:..:1",
    "-D:b:1",
    "a:b:1\n",
  ])("%j is refused", (coordinate) =>
    expect(() => parseNeed({ coordinate }, "3.3.9")).toThrow("fixed version"),
  );
});

describe.skipIf(!installed("java", "mvn"))("the JVM toolchain", () => {
  /** Runs with only these tools, and with an empty cache unless told otherwise. */
  async function checkWith(site, tools, scripts, env = {}) {
    const sandbox = findExecutable("bwrap") ? ["bwrap"] : [];
    const PATH = pathWith(site, [...sandbox, "mkfifo", ...tools], scripts);
    return site.check([], {
      PATH,
      JAVA_HOME: undefined,
      XDG_CACHE_HOME: path.join(site.root, "../cache"),
      ...env,
    });
  }

  test.each([
    ["there is no JDK", [], {}, {}, "no JDK was found"],
    ["JAVA_HOME is wrong", ["java"], {}, { JAVA_HOME: "/nowhere" }, "JAVA_HOME is /nowhere"],
    ["there is no Maven", ["java"], {}, {}, "Maven was not found"],
    [
      "Maven is offline",
      ["java"],
      { mvn: "echo '[ERROR] Could not transfer'; exit 1" },
      {},
      "Could not transfer",
    ],
  ])("is missing when %s", async (_, tools, scripts, env, message) => {
    const { exit, problems } = await checkWith(project(HELLO), tools, scripts, env);
    expect(exit).toBe(2);
    expect(problems).toMatchObject([{ kind: "toolchain", message: expect.stringContaining(message) }]);
  });

  test("is missing when the JDK is too old", async () => {
    const site = project({ ...HELLO, "jdk/bin/java": "", "jdk/release": 'JAVA_VERSION="11.0.2"\n' });
    const { problems } = await checkWith(site, [], {}, { JAVA_HOME: path.join(site.root, "jdk") });
    expect(problems).toMatchObject([
      { message: expect.stringContaining("11.0.2"), hint: expect.stringContaining("17") },
    ]);
  });

  test("is found behind a shim, and needs no Maven for what it has fetched", async () => {
    const site = project({
      "a.md": fence("groovy", "@Grab('com.h2database:h2:2.2.224')", "import org.h2.Driver", "println 1"),
    });
    expect((await site.check()).exit).toBe(0);
    fs.rmSync(path.join(site.root, ".runpress"), { recursive: true });
    const shim = { java: `exec '${(await usualJdk(site.root)).home}/bin/java' "$@"` };
    const { examples } = await checkWith(site, [], shim, { XDG_CACHE_HOME: process.env.XDG_CACHE_HOME });
    expect(examples).toMatchObject([{ status: "passed", source: "run", stdout: "1\n" }]);
  });

  const newest = findJdk(25);
  test.skipIf(!newest)("works on JDK 25", { tags: "slow" }, async () => {
    const { "groovy-1.md": change, "groovy-2.md": look } = fixtures("isolation");
    const site = project({
      "runpress.config.mjs": "export default { concurrency: 1 };",
      "1.md": change,
      "2.md": look,
      "3.md": fixtures("sound")["java-snippets.md"],
      "4.md": [
        fence("java", 'String greeting = "compact";', "void main() { IO.println(greeting); }"),
        fence("java", 'class Plain { void main() { IO.println("instance"); } }'),
      ].join(""),
    });
    const { problems, examples } = await site.check([], { JAVA_HOME: newest });
    expect(problems).toEqual([]);
    expect(examples[1].stdout).toBe(examples[0].stdout);
    expect(examples.slice(-2).map(({ stdout }) => stdout)).toEqual(["compact\n", "instance\n"]);
  });
});
