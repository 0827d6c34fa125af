/** @module-tag slow */
// One scope at a time, so that each is sure to get the host of the one before it, if that was kept.
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cachePath } from "../../src/languages/jvm/cache.ts";
import { fence } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { fixtures, warmProject } from "./support.ts";

const articles = fixtures("isolation");
const SAY_HOST = 'println "host ${java.lang.management.ManagementFactory.runtimeMXBean.startTime}"';

/** What cannot be undone, and code that holds in the next scope only if it has gone. */
const REMAINS = {
  "a thread": [
    "Thread.startDaemon('left') { sleep 60_000 }",
    "!Thread.allStackTraces.keySet().any { it.name == 'left' }",
  ],
  "a socket": ["server = new ServerSocket(0, 1, InetAddress.loopbackAddress)", "true"],
  "a process": ["'sleep 60'.execute()", "ProcessHandle.current().descendants().count() == 0"],
  "global expandos": [
    "ExpandoMetaClass.enableGlobally()",
    "!(GroovySystem.metaClassRegistry.getMetaClass(BitSet) instanceof ExpandoMetaClass)",
  ],
  "the metaclass of a shared object": ["'shared'.metaClass.left = 1", "!'shared'.hasProperty('left')"],
  "an exit": ["System.exit(0)", "true"],
};

describe.skipIf(!installed("java", "mvn", "bwrap"))("between scopes", () => {
  let site: Awaited<ReturnType<typeof warmProject>>;
  const run = async (name, text) => {
    const { [name]: result } = await site.verify({ [name]: text }, { fresh: true });
    expect(result.problems).toEqual([]);
    const { stdout } = result.examples[0];
    return { stdout, host: /^host (\d+)$/m.exec(stdout)?.[1] };
  };
  const groovy = (...lines) => run("a.md", fence("groovy", SAY_HOST, ...lines));

  beforeAll(async () => {
    process.env.RUNPRESS_TEST_TOKEN = "granted";
    site = await warmProject({
      concurrency: 1,
      allow: [{ articles: ["trusted.md"], env: ["RUNPRESS_TEST_TOKEN"] }],
    });
  });
  afterAll(() => site?.close());

  test.each(["groovy", "scala", "java", "clojure"])(
    "%s leaves nothing in a host that is kept",
    async (name) => {
      const first = await run("a.md", articles[`${name}-1.md`]);
      const second = await run("b.md", articles[`${name}-2.md`]);
      expect(first.host).toBeDefined();
      expect(second.host).toBe(first.host);
    },
  );

  test("Scala's compiler serves the next scope, and knows nothing of the last", async () => {
    const declare = () =>
      run(
        "a.md",
        fence("scala", "given Int = 1", "case class Left(n: Int)", "extension (n: Int) def twice = 2 * n") +
          fence("scala", "val kept = Left(summon[Int].twice)", "println(kept)"),
      );
    for (const use of ["summon[Int]", "1.twice", "kept", "Example_2"]) {
      await declare();
      const { "b.md": result } = await site.verify({ "b.md": fence("scala", `val it = ${use}`) });
      expect(
        result.problems.map(({ kind }) => kind),
        use,
      ).toEqual(["compile"]);
    }
    await declare();
    const again = fence("scala", "case class Left(n: String)", 'println(Left("a").n.toUpperCase)');
    expect((await run("b.md", again)).stdout).toBe("A\n");
  });

  test.each(Object.keys(REMAINS))("a host is replaced after %s", async (name) => {
    const [change, hasGone] = REMAINS[name];
    const first = await groovy(change);
    expect((await groovy(`assert ${hasGone}`)).host).not.toBe(first.host);
  });

  test("a host with more access serves no other article", async () => {
    const look = fence("groovy", "println System.getenv('RUNPRESS_TEST_TOKEN')");
    expect((await run("trusted.md", look)).stdout).toBe("granted\n");
    expect((await run("other.md", look)).stdout).toBe("null\n");
  });

  test("the order of Set.of is the same in every host", async () => {
    const order = "println Set.of(*'a'..'k')";
    const [first, second] = [await groovy(order, "System.exit(0)"), await groovy(order)];
    expect(second.host).not.toBe(first.host);
    expect(second.stdout.split("\n")[1]).toBe(first.stdout.split("\n")[1]);
  });

  test("an example cannot write the jars that later runs load, or open the JDK's internals", async () => {
    const planted = cachePath("jars", "planted.jar");
    await groovy(
      "def refused = { code -> try { code(); false } catch (IOException | RuntimeException refusal) { true } }",
      `assert refused { new File(${JSON.stringify(planted)}).text = '' }`,
      "assert !String.getDeclaredField('value').trySetAccessible()",
    );
    expect(fs.existsSync(planted)).toBe(false);
  });
});
