/** @module-tag slow */
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Verifier } from "../../src/verify/verifier.ts";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";

/** A kind whose helper module prints what the file at `data` holds. No article names that file. */
const inNode = (name, data, ...lines) => ({
  code: fence("js", `import "../lib/${name}.mjs";`),
  files: {
    [`lib/${name}.mjs`]: [
      'import fs from "node:fs";',
      `const data = import.meta.dirname + "/../${data}";`,
      ...lines,
    ].join("\n"),
  },
  data,
});
const CAT = 'process.getBuiltinModule("child_process").execFileSync("cat", [data], { stdio: "inherit" });';
const PRINT = 'console.log(fs.readFileSync(data, "utf8"));';

/** Each prints the number that was last written, by default as the whole of its `data`. */
const KINDS = {
  plain: inNode("plain", "data/plain", PRINT),
  copy: inNode(
    "copy",
    "data/copy/deep/n",
    'fs.cpSync(data.replace("/deep/n", ""), ".", { recursive: true });',
    'console.log(fs.readFileSync("deep/n", "utf8"));',
  ),
  listing: {
    ...inNode(
      "listing",
      "data/listing",
      "console.log(fs.readdirSync(data, { recursive: true }).length - 2);",
    ),
    write: (site, n) => site.write({ [`data/listing/deep/${n}`]: "" }),
  },
  link: inNode(
    "link",
    "data/link",
    'fs.symlinkSync(data, "n");',
    'console.log(fs.readFileSync("n", "utf8"));',
  ),
  worker: {
    ...inNode("worker", "data/job.mjs", 'import { Worker } from "node:worker_threads";', "new Worker(data);"),
    write: (site, n) => site.write({ "data/job.mjs": `console.log(${n});` }),
  },
  native: {
    ...inNode("native", "data/native", "process.loadEnvFile(data);", "console.log(process.env.N);"),
    write: (site, n) => site.write({ "data/native": `N=${n}` }),
  },
  child: inNode("child", "data/child", CAT),
  installed: inNode("installed", "node_modules/pkg/n", CAT),
  granted: inNode("granted", "../granted/n", CAT),
  article: inNode("article", "data/notes.md", CAT),
  upgrade: {
    code: fence("js", 'console.log(require("linked"));'),
    write(site, n) {
      const [store, link] = [`.pnpm/${n}/node_modules/linked`, path.join(site.root, "node_modules/linked")];
      site.write({ [`node_modules/${store}/index.js`]: `module.exports = ${n};` });
      fs.rmSync(link, { force: true });
      fs.symlinkSync(store, link);
    },
  },
  python: {
    code: fence("python", "import starter"),
    files: { "starter.py": 'import os\nos.spawnlp(os.P_WAIT, "cat", "cat", __file__[:-10] + "data/python")' },
    data: "data/python",
  },
  shell: {
    code: fence("sh run", "source show.sh"),
    files: { "show.sh": 'cd "${BASH_SOURCE[0]%/*}"; sh inner.sh', "inner.sh": "cat data/*.mdx" },
    data: "data/shell.mdx",
  },
};

/** These name nothing of the project. */
const APART = { js: "console.log(0);", python: "print(0)", "sh run": "echo 0", sql: ".print 0" };

describe.skipIf(!installed("python3", "bash", "bwrap")).each(["auto", "off"])(
  "with sandbox %s",
  (sandbox) => {
    test("a change is seen however the file was read, and prose reruns nothing", async () => {
      const names = Object.keys(KINDS);
      const steps = fc.shuffledSubarray([...names, "prose", "prose"], {
        minLength: sandbox === "auto" ? names.length + 2 : 4,
        maxLength: sandbox === "auto" ? undefined : 4,
      });
      const property = fc.asyncProperty(steps, async (edits) => {
        const site = project();
        const numbers = Object.fromEntries(names.map((name) => [name, 0]));
        const write = (name) => {
          const { data, write = (_, n) => site.write({ [data]: String(n) }) } = KINDS[name];
          write(site, numbers[name]);
        };
        const articles = [
          ...names.map((name) => [`content/${name}.md`, KINDS[name].code]),
          ...Object.entries(APART).map(([info, code], n) => [`content/apart-${n}.md`, fence(info, code)]),
        ];
        site.write(Object.fromEntries(articles));
        for (const name of names) {
          site.write(KINDS[name].files ?? {});
          write(name);
        }
        const allow = [{ articles: ["content/granted.md"], read: ["../granted"] }];
        const verifier = await Verifier.open({ root: site.root, config: { sandbox, allow } });
        const verify = async () => {
          const results = await verifier.verify(articles.map(([file]) => path.join(site.root, file)));
          expect(results.flatMap(({ problems }) => problems)).toEqual([]);
          const examples = results.map(({ examples: [only] }) => only);
          expect(Object.fromEntries(names.map((name, n) => [name, Number(examples[n].stdout)]))).toEqual(
            numbers,
          );
          return articles
            .filter((_, n) => examples[n].source === "run")
            .map(([file]) => path.basename(file, ".md"));
        };
        try {
          await verify();
          for (const [step, edit] of edits.entries()) {
            if (edit === "prose") {
              site.write(
                Object.fromEntries(articles.map(([file, code]) => [file, `Step ${step}.\n\n${code}`])),
              );
              site.write({ [`content/new-${step}/index.md`]: "Another article." });
              expect(await verify()).toEqual([]);
              continue;
            }
            numbers[edit]++;
            write(edit);
            const knownInFull = sandbox === "auto" ? /^(plain|apart)/ : /^(plain|apart-0)/;
            expect((await verify()).filter((name) => name !== edit && knownInFull.test(name))).toEqual([]);
          }
        } finally {
          await verifier.close();
        }
      });
      await fc.assert(property, {
        seed: Number(process.env.SEED ?? 20_264),
        numRuns: Number(process.env.RUNS ?? 1),
        endOnFailure: true,
      });
    });
  },
);
