import fs from "node:fs";
import { createTwoslasher } from "twoslash";

const twoslash = createTwoslasher();
for (const name of fs.readdirSync("docs")) {
  const blocks = fs.readFileSync(`docs/${name}`, "utf8").split("```ts\n").slice(1);
  for (const block of blocks) twoslash(block.split("```")[0], "ts");
}
