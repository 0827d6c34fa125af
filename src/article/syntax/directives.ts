// MyST's directives in a fence, such as ```{note}. Their body is Markdown, which may hold examples.
import type { Code, Root } from "mdast";
import { visit } from "unist-util-visit";
import { isProseDirective } from "./containers.ts";

/** A line that opens or closes a fence, at any depth of lists and quotes. */
const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)]) +)?(`{3,}(?=[^`]*$)|~{3,})(.*)$/;
/** The options at the top of a body: lines like `:class: dropdown`, or YAML between two rules. */
const OPTIONS = /^(?:-{3,} *\n(?:.*\n)*?-{3,} *(?:\n|$)|(?::[\w-]+:.*(?:\n|$))*)/;

/** A fence that is left open would take in the rest of the article once the directive no longer ends it. */
function closesItsFences(body: string): boolean {
  let open: string | undefined;
  for (const line of body.split("\n")) {
    const [, delimiter, rest = ""] = FENCE.exec(line) ?? [];
    if (!open) open = delimiter;
    else if (delimiter?.startsWith(open) && !rest.trim()) open = undefined;
  }
  return !open;
}

/** The directive with colons for its delimiters and spaces for its options, or nothing if it has to stay a fence. */
function withColons({ lang, value }: Code, written: string): string | undefined {
  const name = /^\{([\w:-]+)\}$/.exec(lang ?? "")?.[1];
  if (!name || !isProseDirective(name) || !closesItsFences(value)) return undefined;
  const [opening = "", ...lines] = written.split(/(?<=\n|\r(?!\n))/);
  const body = value ? value.split(/\r\n?|\n/) : [];
  const closing = lines[body.length];
  if (closing === undefined) return undefined;
  const options = OPTIONS.exec(body.join("\n"))?.[0].trimEnd().split("\n") ?? [];
  const blanked = lines.slice(0, -1).map((line, at) => {
    const option = options[at]?.trim();
    return option ? line.replace(option, " ".repeat(option.length)) : line;
  });
  const colons = (line: string): string => line.replace(/`{3,}|~{3,}/, ({ length }) => ":".repeat(length));
  return [colons(opening), ...blanked, colons(closing)].join("");
}

/**
 * The source of `tree`, with each directive of prose written as the container `:::{note}`, which means the same
 * in MyST. No character moves, so the positions of a second parse are still those of the author's file.
 */
export function directivesAsContainers(tree: Root, source: string): string {
  let text = "";
  // The parser does not count a byte order mark.
  const shift = source.startsWith("\ufeff") ? 1 : 0;
  visit(tree, "code", (node) => {
    const [start, end] = [
      (node.position?.start.offset ?? 0) + shift,
      (node.position?.end.offset ?? 0) + shift,
    ];
    const container = withColons(node, source.slice(start, end));
    if (container) text += source.slice(text.length, start) + container;
  });
  return text + source.slice(text.length);
}
