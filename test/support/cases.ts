// Runs a file of test/fixtures/cases. The README there describes the format.
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { DomUtils, parseDocument } from "htmlparser2";
import { describe, test } from "vitest";
import { asSeen } from "./command.ts";
import { project, REPOSITORY } from "./project.ts";
import { installed, toolsOf } from "./tools.ts";

export const HOSTILE_ENVIRONMENT = { CONFORMANCE_SECRET: "s3cret", TZ: "Asia/Tokyo", LC_ALL: "C" };

export function readCases(name) {
  const lines = fs
    .readFileSync(path.join(import.meta.dirname, "../fixtures/cases", name), "utf8")
    .split("\n");
  const isHeader = (line = "") => line.startsWith("-- ") && line.endsWith(" --");
  const cases = [];
  lines.forEach((line, index) => {
    if (line.startsWith("=== ") && isHeader(lines[index + 1]))
      cases.push({ title: line.slice(4), parts: [] });
    else if (isHeader(line)) cases.at(-1).parts.push({ header: line.slice(3, -3).split(" "), lines: [] });
    else cases.at(-1).parts.at(-1).lines.push(line);
  });
  return cases;
}

function encode(text, ways) {
  let content = ways.includes("crlf") ? text.replaceAll("\n", "\r\n") : text;
  if (ways.includes("bom")) content = `\ufeff${content}`;
  if (ways.includes("utf16")) return Buffer.from(content, "utf16le");
  return Buffer.from(content, ways.includes("latin1") ? "latin1" : "utf8");
}

/** The text of a built page's `main`, with each run of white space as one space. */
function pageText(html) {
  const main = DomUtils.findOne(({ name }) => name === "main", parseDocument(html).children);
  for (const unseen of DomUtils.findAll(({ name }) => /^(script|style|template)$/.test(name), [main]))
    DomUtils.removeElement(unseen);
  return DomUtils.textContent(main).replace(/\s+/g, " ");
}

export function install(name, root) {
  const link = path.join(root, "node_modules", name);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(
    name === "runpress" ? REPOSITORY : path.join(REPOSITORY, "node_modules", name),
    link,
    "junction",
  );
}

export function assertLine(expect, line, result, site, sources) {
  const { exit, report, examples, problems, warnings, stdout = "", stderr = "" } = result;
  const [subject, ...words] = [...line.matchAll(/"(?:\\.|[^"\\])*"|\S+/g)].map(([word]) =>
    word[0] === '"' ? JSON.parse(word) : word,
  );
  const context = `${line}\n${report ? JSON.stringify({ problems, warnings }, null, 1) : stdout + stderr}`;
  const compare = (text, verb, wanted) => {
    if (verb === "is") expect(text.trimEnd(), context).toBe(wanted);
    else if (verb === "has") expect(text, context).toContain(wanted);
    else expect(text, context).not.toContain(wanted);
  };
  const after = (word) => (words.includes(word) ? words[words.indexOf(word) + 1] : "");
  const fits = ({ kind, file, line: number, column, message, hint = "" }) =>
    (subject === "warning" || !words[0] || kind === words[0]) &&
    (sources.get(file)?.[number - 1] ?? "").includes(after("at")) &&
    (!after("column") || column === Number(after("column"))) &&
    `${message} ${hint}`.toLowerCase().includes(after("says").toLowerCase());
  const listed = () => expect(examples.map((example) => example[subject]).join(), context).toBe(words[0]);
  const printed = () => compare(examples[words[0] - 1][subject], words[1], words[2]);
  const claims = (state) => report.articles.reduce((sum, article) => sum + article.claims[state], 0);
  const counted = () => expect(claims(subject), context).toBe(Number(words[0]));
  const assertions = {
    exit: () => expect([exit, report?.ok ?? !exit], context).toEqual([Number(words[0]), words[0] === "0"]),
    status: listed,
    source: listed,
    stdout: printed,
    stderr: printed,
    file: () => compare(site.read(words[0]), words[1], words[2]),
    absent: () => expect(fs.existsSync(path.resolve(site.root, words[0])), context).toBe(false),
    problem: () => expect(problems.some(fits), context).toBe(true),
    warning: () => expect(warnings.some(fits), context).toBe(true),
    warnings: () => expect(warnings.length, context).toBe(Number(words[0])),
    claims: () => expect(["confirmed", "refuted", "unconfirmed"].map(claims).join(), context).toBe(words[0]),
    confirmed: counted,
    refuted: counted,
    says: () => compare(stdout + stderr, "has", words[0]),
    page: () => compare(pageText(site.read(`dist/${words[0]}/index.html`)), words[1], words[2]),
    exists: () => expect(fs.existsSync(path.resolve(site.root, words[0])), context).toBe(true),
    problems: () => expect(problems.length, context).toBe(Number(words[0])),
  };
  assertions[subject]();
}

/** Declares one test for each case in the file. Each needs the tools that it uses, and all need `tools`. */
export function runCases(name, tools = [], only = () => true) {
  describe.concurrent(name, () => {
    for (const { title, parts } of readCases(name).filter(only)) {
      test.skipIf(!installed(...tools, ...toolsOf({ parts })))(title, async ({ expect, onTestFinished }) => {
        const outside = net.createServer((socket) => socket.destroy());
        await new Promise((done) => outside.listen(0, "127.0.0.1", done));
        onTestFinished(() => void outside.close());
        const site = project();
        const sources = new Map();
        expect.hasAssertions();
        for (const { header, lines } of parts) {
          const [file, ...options] = header.map((word) => word.replaceAll("␣", " "));
          const text = `${lines.join("\n").trimEnd()}\n`
            .replaceAll("␣", " ")
            .replaceAll("{{project}}", asSeen(site.root))
            .replaceAll("{{port}}", outside.address().port);
          if (file === "install") {
            for (const name of options) install(name, site.root);
          } else if (file === "expect" || file === "runpress") {
            const result = await (file === "expect" ? site.check : site.run)(options, HOSTILE_ENVIRONMENT);
            for (const line of text.trim().split("\n")) assertLine(expect, line, result, site, sources);
          } else if (file !== "needs") {
            sources.set(file, text.split("\n"));
            site.write({ [file]: encode(text, options) });
          }
        }
      });
    }
  });
}
