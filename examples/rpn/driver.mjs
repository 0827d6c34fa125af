import { createReadStream, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";

const mark = process.env.RUNPRESS_MARK;
const send = (message) => writeFileSync(1, `${mark}${JSON.stringify(message)}\n`);

const stack = [];
const words = new Map([
  ["+", () => stack.push(stack.pop() + stack.pop())],
  ["*", () => stack.push(stack.pop() * stack.pop())],
  ["print", () => writeFileSync(1, `${stack.join(" ")}\n`)],
]);

function perform({ id, action, code }) {
  const program = code
    .split("\n")
    .flatMap((text, index) => (text.match(/\S+/g) ?? []).map((word) => ({ word, line: index + 1 })));
  const unknown = program.find(({ word }) => !words.has(word) && Number.isNaN(Number(word)));
  if (unknown) {
    const at = { snippet: id, line: unknown.line };
    return { faults: [{ phase: "compile", message: `unknown word ${unknown.word}`, at }] };
  }
  if (action === "check") return {};
  send({ event: "running" });
  for (const { word } of program) {
    if (words.has(word)) words.get(word)();
    else stack.push(Number(word));
  }
  return {};
}

for await (const line of createInterface(createReadStream("", { fd: 3 }))) {
  send({ event: "done", ...perform(JSON.parse(line)) });
  writeFileSync(2, `${mark}\n`);
}
