import { suggest } from "../suggest.ts";
import type { Article, Example, Pin } from "./article.ts";
import { applyDisplay, DISPLAY_KEYS } from "./display.ts";
import { infoProblem } from "./example.ts";
import type { Info, InfoFlaw } from "./info.ts";
import type { Block } from "./outline.ts";

const OPTIONS = ["stdout", "stderr", "unordered"];

/** Why no output could ever be compared with a pin under `owner`. */
function whyIdle(owner: Example | undefined): Pick<InfoFlaw, "message" | "hint"> | undefined {
  const asText = "To show text that is not checked, name the fence `text`.";
  if (!owner)
    return {
      message: "this `output` block has no example above it",
      hint: `Move it below its example. ${asText}`,
    };
  if (owner.mode === "run" || owner.mode === "broken") return undefined;
  const mayRun =
    owner.language && owner.mode !== "skip" && !owner.markers.noRun && owner.markers.fails === undefined;
  const fix = mayRun ? "Add `run` to that block." : "It belongs to the nearest block above it.";
  const message = `this \`output\` block cannot be checked: the example on line ${owner.fence.line} is not run`;
  return { message, hint: `${fix} ${asText}` };
}

/** Gives an `output` fence to the nearest example above it. */
export function readPin(block: Block, info: Info, article: Article): void {
  const flaws = [...info.flaws];
  const options = new Set<string>();
  for (const token of info.tokens) {
    const { key, value, offset, length } = token;
    if (key !== undefined && OPTIONS.includes(key) && !value) {
      options.add(key);
    } else if (key === undefined || DISPLAY_KEYS.includes(key)) {
      const hint = applyDisplay({ highlights: [] }, token);
      if (hint) flaws.push({ offset, length, message: "this display marker is malformed", hint });
    } else {
      const meant = suggest(key, OPTIONS);
      const hint = meant ? `Did you mean \`${meant}\`?` : "An `output` block takes `stderr` and `unordered`.";
      flaws.push({ offset, length, message: `unknown marker \`${key}\``, hint });
    }
  }
  const owner = article.examples.at(-1);
  const whole = { offset: info.nameOffset, length: block.info.trim().length };
  const idle = whyIdle(owner);
  if (idle) flaws.push({ ...whole, ...idle });
  if (options.has("stdout") && options.has("stderr")) {
    flaws.push({
      ...whole,
      message: "`stdout` and `stderr` contradict each other",
      hint: "Write one block for each.",
    });
  }
  (owner ?? article).problems.push(...flaws.map((flaw) => infoProblem(article.file, block, flaw)));
  if (flaws.length) return;
  const pin: Pin = {
    fence: block.fence,
    stream: options.has("stderr") ? "stderr" : "stdout",
    unordered: options.has("unordered"),
    body: { text: block.body, file: article.file, starts: block.starts },
  };
  owner?.pins.push(pin);
}
