// Each folder was written by the release that introduced its format, and is never regenerated.
import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { findArticles } from "../../src/article/find.ts";
import { Verifier } from "../../src/verify/verifier.ts";
import { project, REPOSITORY } from "../support/project.ts";

const FORMATS = path.join(REPOSITORY, "test/fixtures/records");

test.for(fs.readdirSync(FORMATS))("records in %s still stand in, downloads included", async (name) => {
  for (const variable of ["PATH", "JAVA_HOME", "VIRTUAL_ENV"]) vi.stubEnv(variable, undefined);
  const { root } = project();
  fs.cpSync(path.join(FORMATS, name), root, { recursive: true });
  const verifier = await Verifier.open({ root });
  const [{ examples, problems }] = await verifier.verify(findArticles(root, []));
  await verifier.close();

  expect(problems).toEqual([]);
  for (const { example, source, status, download } of examples.filter((each) => each.example.language)) {
    expect([example.name, source, status]).toEqual([example.name, "record", "passed"]);
    if (example.mode === "run") expect((await download()).files[0].text).not.toBe("");
  }
});
