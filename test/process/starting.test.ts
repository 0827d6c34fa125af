// A toolchain that works for the user has to start confined too, and `doctor` has to say so if it does not.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { nodeLibraries } from "../../src/process/node-libraries.ts";
import { config, pathWith } from "../support/path.ts";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";

describe.skipIf(!installed("bwrap"))("with bubblewrap", () => {
  test("Node gets its own shared libraries, and nothing else of their folder", async () => {
    const library = nodeLibraries().find((file) => /libstdc\+\+/.test(file));
    const site = project({ "../own-libraries/private.txt": "private" });
    const folder = path.join(site.root, "../own-libraries");
    fs.copyFileSync(library, path.join(folder, path.basename(library)));
    site.write({
      "a.md": fence(
        "js",
        'import fs from "node:fs";',
        'console.log(fs.readFileSync("/proc/self/maps", "utf8").includes("own-libraries"));',
        "console.log(...fs.readdirSync(process.env.LD_LIBRARY_PATH));",
      ),
    });
    const { examples } = await site.check([], { LD_LIBRARY_PATH: `${folder}:${site.root}` });
    expect(examples).toMatchObject([{ status: "passed", stdout: `true\n${path.basename(library)}\n` }]);
  });

  test("doctor reports a toolchain that answers, but cannot start confined", async () => {
    const site = project({ "../private/helper.sh": "exit 0\n" });
    const helper = path.join(site.root, "../private/helper.sh");
    fs.chmodSync(helper, 0o755);
    const PATH = pathWith(site, ["bwrap", "mkfifo", "false"], { brew: `exec '${helper}'` });
    site.write(
      config({
        languages: [
          { id: "tea", extension: "tea", run: ["brew", "{file}"] },
          { id: "picky", extension: "txt", check: ["false", "{file}"], run: ["false"] },
        ],
      }),
    );
    const { exit, stdout } = await site.run(["doctor"], { PATH, JAVA_HOME: undefined, VIRTUAL_ENV: "" });
    expect(stdout).toMatch(/tea +tea\n +broken: it cannot start: .*helper\.sh/);
    // A compiler that refuses an empty program has started.
    expect([exit, stdout.match(/broken/g).length]).toEqual([2, 1]);
  });
});
