import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { fence, project } from "../support/project.ts";

test("--watch verifies what each save affects, and outlives a broken config", async () => {
  const article = fence("ts", 'import { n } from "../lib/n.ts";', "n; // => 1") + fence("js isolated", "0;");
  const site = project({
    "content/a.md": article,
    "content/b.md": fence("js", "1;"),
    "lib/n.ts": "export const n = 1;",
  });
  const { child, output, ended } = site.start(["check", "--watch"]);
  onTestFinished(() => void child.kill());
  const after = async (change, until = "Watching for changes") => {
    Object.assign(output, { stdout: "", stderr: "" });
    change();
    await expect.poll(() => output.stderr, { timeout: 100_000 }).toContain(until);
    if (until.startsWith("Watching")) await expect.poll(() => output.stdout).toContain(" unchecked");
    return output.stderr + output.stdout;
  };

  expect(await after(() => {})).toContain("3 passed, 0 failed");
  const broken = await after(() => site.write({ "lib/n.ts": "export const n = 2;" }));
  expect(broken).toContain("the value is `2`, not `1`");
  expect(broken).toContain("1 from the cache");
  expect(broken).not.toContain("b.md");
  expect(await after(() => site.write({ "lib/n.ts": "export const n: string = 1;" }))).toContain(
    "lib/n.ts:1:14",
  );
  expect(await after(() => site.write({ "lib/n.ts": "export const n = 1;" }))).toContain(
    "3 passed, 0 failed",
  );
  expect(await after(() => site.write({ "content/c.md": fence("js", "2;") }))).toContain("4 passed");
  expect(await after(() => fs.rmSync(path.join(site.root, "content/b.md")))).toContain("3 passed");
  await after(
    () => site.write({ "runpress.config.mjs": "export default { exclud: [] };" }),
    "Did you mean `exclude`?",
  );
  expect(
    await after(() => site.write({ "runpress.config.mjs": 'export default { exclude: ["content/a.md"] };' })),
  ).toContain("1 passed");

  child.kill("SIGINT");
  expect((await ended).exit).toBe(130);
});
