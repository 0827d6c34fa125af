import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Verifier } from "../../src/verify/verifier.ts";
import { project, REPOSITORY } from "../support/project.ts";
import { installed } from "../support/tools.ts";

const TUTORIAL = "content/posts/short-links-service.md";

test.skipIf(!installed("bash", "curl", "npm", "npm-registry"))(
  "each step of our tutorial can be downloaded, and its tests then do what the page shows",
  { tags: ["slow"] },
  async () => {
    const copied = [TUTORIAL, `locks/${TUTORIAL}.json`];
    const { root } = project(
      Object.fromEntries(copied.map((name) => [name, fs.readFileSync(path.join(REPOSITORY, name))])),
    );
    const verifier = await Verifier.open({ root });
    const [{ examples, problems }] = await verifier.verify([path.join(root, TUTORIAL)]);
    await verifier.close();
    expect(problems).toEqual([]);

    // One folder follows the steps, as a reader's would, so that the packages are installed once.
    const reader = project();
    const npm = (...args) => spawnSync("npm", args, { cwd: reader.root }).status;
    const statuses = [];
    for (const { download } of examples) {
      const { files } = await download();
      fs.rmSync(path.join(reader.root, "src"), { recursive: true, force: true });
      reader.write(Object.fromEntries(files.map(({ name, text }) => [name, text])));
      statuses.push(npm("install", "--prefer-offline", "--no-audit") || npm("test"));
    }
    // The test fails from the step that writes it until the second diff.
    expect(statuses).toEqual([0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0]);
  },
);
