import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { updateArticles } from "../../src/verify/update/update.ts";
import { Verifier } from "../../src/verify/verifier.ts";
import { fence, project } from "../support/project.ts";

const wrong = fence("js", "1 + 1; // => 3");

test("an update never writes over a file that changed meanwhile", async () => {
  const site = project({ "a.md": wrong, "b.md": fence('js file="n.js"'), "n.js": "1 + 1; // => 3" });
  const verifier = await Verifier.open({ root: site.root });
  const results = await verifier.verify(["a.md", "b.md"].map((name) => path.join(site.root, name)));
  const saved = { "a.md": `${wrong}\nA new sentence.\n`, "n.js": "2 + 2; // => 3" };
  site.write(saved);
  const { updates } = await updateArticles(results, verifier);
  await verifier.close();
  expect(updates.map(({ refused }) => refused)).toEqual(Array(2).fill("it changed while its examples ran"));
  expect({ "a.md": site.read("a.md"), "n.js": site.read("n.js") }).toEqual(saved);
});

test("an update keeps a file's mode, a link to it and its missing last newline", async () => {
  const site = project({ "real.txt": wrong.trimEnd() });
  const at = (name) => path.join(site.root, name);
  fs.chmodSync(at("real.txt"), 0o640);
  fs.symlinkSync("real.txt", at("a.md"));
  expect((await site.check(["--update"])).exit).toBe(0);
  expect(site.read("real.txt")).toBe(wrong.replace("3", "2").trimEnd());
  expect([fs.lstatSync(at("a.md")).isSymbolicLink(), fs.statSync(at("real.txt")).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
});

test("an update mends each refuted claim in its own form, and leaves the unconfirmed", async () => {
  const article = (one, two, three) =>
    [
      fence(
        "js",
        `6 * 7; // -> ${one} (naturally)\nconsole.log("tea");\n// Expected output: "${two}"\n2 + 2; // 5`,
      ),
      fence("js", `for (const n of [1, 2]) console.log(n);\n// Prints: 1\n// Prints: ${three}`),
      fence("js", `console.log(1);\nconsole.log(2);\n\n/* Output:\n   1\n   ${three}\n*/`),
      fence("js", "console.log(2);"),
      `Output:\n\n${fence("text", `$ node two.js\n${three}`)}`,
    ].join("\n");
  const site = project({ "a.md": article("41", "jam", "3") });
  expect((await site.check(["--update"])).exit).toBe(0);
  expect(site.read("a.md")).toBe(article("42", "tea", "2"));
});

test("an update writes nothing that an earlier failure may have caused", async () => {
  const text = [
    fence("js", "globalThis.jars = [];"),
    fence("js", "jars.push(missing);"),
    fence("js", "jars.length; // => 1"),
  ].join("\n");
  const site = project({ "a.md": text });
  expect((await site.check(["--update"])).exit).toBe(1);
  expect(site.read("a.md")).toBe(text);
});
