// The options at the top of a Quarto or MyST cell, as the tokens that they would be in its info string.
import { parseDocument } from "yaml";
import { type Info, parseInfo, type Token } from "./info.ts";
import { contradict } from "./markers.ts";
import { isSpelling } from "./spellings.ts";

/** The start of `#| eval: false`, in the comments of any language. */
const QUARTO_OPTION = /^(?:#|\/\/|--|;+) ?\| ?/;
/** The start of `:tags: [remove-cell]`. */
const MYST_OPTION = /^:(?=[\w-]+:)/;

/** The options as lines of YAML, and how many lines of the cell they take up. */
function optionLines(lines: string[], cell: Info["cell"]): { yaml: string[]; count: number } {
  const isRule = (line = ""): boolean => /^-{3,}\s*$/.test(line);
  const closing =
    cell === "myst" && isRule(lines[0]) ? lines.findIndex((line, at) => at && isRule(line)) : -1;
  if (closing > 0) return { yaml: lines.slice(1, closing), count: closing + 1 };
  const prefix = cell === "myst" ? MYST_OPTION : QUARTO_OPTION;
  const count = [...lines, ""].findIndex((line) => !prefix.test(line));
  return { yaml: lines.slice(0, count).map((line) => line.replace(prefix, "")), count };
}

/** A value that is not YAML, such as the caption `Step 1: boil`, is taken as it is written. */
function readValue(text: string): unknown {
  const { contents, errors } = parseDocument(text, { schema: "failsafe" });
  const value: unknown = errors.length ? text : contents?.toJSON();
  return typeof value === "object" && !Array.isArray(value) ? text : value;
}

function tokensOf(key: string, value: unknown): Token[] {
  const place = { offset: 0, length: 0 };
  const text = String(value ?? "").trim();
  if (key === "tags") return text.split(/[\s,]+/).map((tag) => ({ ...place, key: tag.replaceAll("_", "-") }));
  return [{ ...place, key, value: text ? { type: "string", text, raw: text } : undefined }];
}

/**
 * The options that say how to run or show the code; the others are the tool's own affair. `execute` is the key of
 * Quarto's front matter that holds defaults for all cells.
 */
export function cellOptions(body: string, info: Info, execute: unknown): { tokens: Token[]; lines: number } {
  const { yaml, count } = optionLines(body.split("\n"), info.cell);
  // Each option is read alone, so that a malformed one does not take `eval: false` with it.
  const own = yaml
    .join("\n")
    .split(/\n(?=\w)/)
    .flatMap((entry) => {
      const [, key, text = ""] = /^\s*([\w-]+):(.*)$/s.exec(entry) ?? [];
      if (key) return tokensOf(key, readValue(text));
      // knitr also takes `#| echo=FALSE, eval=FALSE`.
      return parseInfo(entry, false).tokens.flatMap((token) =>
        token.key && token.value ? tokensOf(token.key, token.value.text) : [],
      );
    });
  const given = [...info.tokens, ...own].map(({ key }) => key);
  const saysHowToRun = given.some((key = "") => contradict(key, "no-run"));
  const defaults = Object.entries(
    info.cell === "quarto" && typeof execute === "object" ? (execute ?? {}) : {},
  )
    .filter(([key]) => !given.includes(key) && !(key === "eval" && saysHowToRun))
    .flatMap(([key, value]) => tokensOf(key, value));
  return { tokens: [...defaults, ...own].filter(isSpelling), lines: count };
}
