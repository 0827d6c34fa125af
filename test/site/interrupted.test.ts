/** @module-tag slow */
// A build that is killed, or a write that the system refuses, loses nothing and says what happened.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { build, linkPackages, OUTSIDE_VITEST, snapshot } from "./support.ts";

const POST = { "content/posts/a.md": fence("js", 'console.log("x".repeat(20_000));') };
const BROKEN = { "content/posts/a.md": fence("js", "null.x;") };
const DEPLOYED = { "dist/.git/HEAD": "ref: refs/heads/pages\n", "dist/old/index.html": "The old site" };
const FRAME = /^\s+at |backtrace|report this/im;

test("a build that is killed in a later integration keeps dist/.git, and the next puts the site back", async () => {
  const site = project({
    ...POST,
    ...DEPLOYED,
    "astro.config.mjs": `import runpress from "runpress";
const killer = { name: "killer", hooks: { "astro:build:done": () => void process.kill(process.pid, "SIGKILL") } };
export default { integrations: [runpress(), killer] };`,
  });
  linkPackages(site);
  const before = snapshot(path.join(site.root, "dist"));
  await build(site);
  expect(site.read("dist/posts/a/index.html")).toContain("xxx");
  expect(site.read("dist/.git/HEAD")).toBe(DEPLOYED["dist/.git/HEAD"]);

  site.write(BROKEN);
  expect((await build(site)).exit).toBe(1);
  expect(snapshot(path.join(site.root, "dist"))).toEqual(before);
  expect(fs.readdirSync(path.join(site.root, ".runpress/staging"))).toEqual([]);
});

test.for([
  ["is brought back", {}, "dist/.git/HEAD"],
  [
    "is kept if there is a new one",
    { "dist/.git/HEAD": "new" },
    ".runpress/staging/99999999/moving/.git/HEAD",
  ],
])("a .git that release 0.1.0 left in staging %s", async ([_, files, place]) => {
  const site = project({ ...BROKEN, ...files, ".runpress/staging/99999999/previous/.git/HEAD": "stranded" });
  expect((await build(site)).exit).toBe(1);
  expect(site.read(place)).toBe("stranded");
});

test("a file in the way of a record is named, with no stack trace", async () => {
  const { exit, stderr } = await project({ ...POST, "records/content": "" }).run(["record"]);
  expect([exit, stderr]).toEqual([
    2,
    expect.stringMatching(/error: cannot .*records.content.*\nhint: .*Move it/),
  ]);
  expect(stderr).not.toMatch(FRAME);
});

describe.skipIf(!installed("bwrap"))("on a full disk", () => {
  /** Runs a script with a small, empty file system at `folder`. `runpress` in it is the command. */
  function onSmallDisk({ root }, folder, kilobytes, script) {
    const disk = ["--size", String(kilobytes * 1024), "--tmpfs", path.join(root, folder)];
    const shell = ["/bin/sh", "-c", `runpress() { "$0" "$BIN" "$@"; }; ${script}`, process.execPath];
    const env = { ...process.env, ...OUTSIDE_VITEST, BIN };
    const { stdout, stderr } = spawnSync("bwrap", ["--dev-bind", "/", "/", ...disk, ...shell], {
      cwd: root,
      env,
      encoding: "utf8",
    });
    expect(stderr).toMatch(/error: .*no space left on device.*\nhint: Free some space/i);
    expect(stderr).not.toMatch(FRAME);
    return stdout.slice(stdout.lastIndexOf("exit "));
  }

  test("record keeps the record that was there", () => {
    const script = `mkdir -p records/content/posts; cd records/content/posts; echo old > a.md.json; cd - >/dev/null
      runpress record; echo exit $?; ls -A records/content/posts; cat records/content/posts/*`;
    expect(onSmallDisk(project(POST), "records", 8, script)).toBe("exit 2\na.md.json\nold\n");
  });

  test("init leaves no part of a file", () => {
    const script = "runpress init new; echo exit $?; find new -type f -size 0";
    expect(onSmallDisk(project(), "new", 4, script)).toBe("exit 2\n");
  });

  test("build puts the previous site back when the new one does not fit", () => {
    const script = "echo old > dist/a; mkdir dist/.git; runpress build; echo exit $?; ls -A dist; cat dist/a";
    expect(onSmallDisk(project(POST), "dist", 64, script)).toBe("exit 2\n.git\na\nold\n");
  });

  test("build explains the bundler's failure to write", { tags: "slow" }, () => {
    const script = "runpress build; echo exit $?; ls dist";
    expect(onSmallDisk(project({ ...POST, ...DEPLOYED }), ".runpress/staging", 64, script)).toBe(
      "exit 2\nold\n",
    );
  });
});
