// A toolchain that works for the user has to start confined too, and `doctor` has to say so if it does not.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { nodeLibraries } from "../../src/process/node-libraries.ts";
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
});
