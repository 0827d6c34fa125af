// Shown files in records, with real matplotlib.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";

const python = ["python3", "/usr/bin/python3"].find(
  (command) =>
    spawnSync(command, ["-c", "import importlib.util as u; assert u.find_spec('matplotlib')"]).status === 0,
);
const config = (command) => ({
  "runpress.config.mjs": `export default { python: { command: "${command}" } };`,
});
const plot = (heights) =>
  fence(
    "python timeout=2m",
    "import matplotlib.pyplot as plt",
    `plt.plot(${heights})`,
    'plt.title("Heights")',
    "plt.show()",
    "plt.show()",
  );

describe.skipIf(!installed("python3", python ?? "python3-matplotlib"))("a plot", () => {
  test("lies beside its record, stands in with it, and goes when it is left over", async () => {
    const site = project({ ...config(python), "a.md": plot("[1, 3, 2]") });
    const folder = path.join(site.root, "records/a.md.files");
    expect(await site.run(["record", "--strict"])).toMatchObject({ exit: 0 });
    const [first, ...more] = fs.readdirSync(folder);
    const [step] = JSON.parse(site.read("records/a.md.json")).scopes[0].steps;
    expect([more, step.stderr]).toEqual([[], undefined]);
    expect(step.shown).toEqual([
      { type: "png", width: 640, height: 480, title: "Heights", digest: path.parse(first).name },
    ]);

    site.write(config("no-such-python"));
    expect((await site.check()).examples).toMatchObject([{ status: "passed", source: "record" }]);
    site.write({ [`records/a.md.files/${first}`]: "another picture" });
    expect((await site.check()).problems).toMatchObject([
      { message: expect.stringContaining("missing or altered") },
    ]);

    site.write({ ...config(python), "a.md": plot("[3, 1, 2]") });
    expect((await site.run(["record"])).exit).toBe(0);
    expect(fs.readdirSync(folder)).toEqual([expect.not.stringContaining(first)]);

    fs.renameSync(path.join(site.root, "a.md"), path.join(site.root, "b.md"));
    site.write({ "b.md": "Nothing runs here." });
    await site.run(["record"]);
    expect(fs.readdirSync(path.dirname(folder))).toEqual([]);
  });
});
