// The fixture is a lock in format 1 as it was released. It must always open whole.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { formatLock, readLock, writeLock } from "../../../src/packages/lock.ts";
import { project } from "../../support/project.ts";

const FIXTURE = fs.readFileSync(path.join(import.meta.dirname, "../../fixtures/locks/format-1.json"), "utf8");
const read = (text) => readLock(project({ "locks/a.md.json": text }).root, "a.md");

test("a lock in format 1 is read whole, and written back as it was", async () => {
  const sets = await read(FIXTURE);
  expect(sets.map(({ ecosystem }) => ecosystem)).toEqual(["crate", "go", "node", "npm", "pypi"]);
  expect(formatLock("a.md", sets)).toBe(FIXTURE.replaceAll("\r\n", "\n"));
});

test.for([
  ["a merge conflict", "{", "<<<<<<< ours\n{"],
  ["a path out of the set", '"path":"node_modules/', '"path":"../node_modules/'],
  ["a URL for a version", '"version":"2.0.0"', '"version":"file:../ms"'],
  ["a git source for a dependency", '"ms":"2.0.0"', '"ms":"someone/ms"'],
  ["an option for pip", '"name":"six"', '"name":"six --pre"'],
  ["no digest", /("name":"six".*?"digests":)\[.*?\]/, "$1[]"],
])("a lock with %s is damaged", async ([, from, to]) => {
  await expect(read(FIXTURE.replace(from, to))).rejects.toThrow("locks/a.md.json is damaged");
});

test("a newer format is refused", async () => {
  await expect(read('{ "format": 2 }')).rejects.toThrow("newer than this Runpress reads");
});

test("a lock is not written through a link out of the project", async () => {
  const [site, other] = [project(), project()];
  fs.symlinkSync(other.root, path.join(site.root, "locks"), "junction");
  const sets = await read(FIXTURE);
  expect(() => writeLock(site.root, "posts/a.md", sets)).toThrow("leads out of the project");
  expect(fs.readdirSync(other.root)).toEqual([]);
});
