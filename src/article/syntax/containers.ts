// `:::note` … `:::`, as Docusaurus, Starlight and VitePress write them. Each mark is a block of its own, and the
// blocks between two marks are gathered afterwards, so a container has no say in where a fence is.
import type { Literal, Parent, RootContent } from "mdast";
import { suggest } from "../../suggest.ts";
import { endOfMatch } from "./spans.ts";

export interface ContainerMark extends Literal {
  type: "containerMark";
}

export interface Container extends Parent {
  type: "container";
  /** One of `CONTAINERS`' values. */
  name: string;
  title: string | undefined;
}

declare module "mdast" {
  interface RootContentMap {
    containerMark: ContainerMark;
    container: Container;
  }
}

export const CONTAINERS: ReadonlyMap<string, string> = new Map([
  ..."note info tip important warning caution danger details tabs tab code-group"
    .split(" ")
    .map((name) => [name, name] as const),
  ...Object.entries({
    hint: "tip",
    success: "tip",
    warn: "warning",
    attention: "warning",
    error: "danger",
    "tab-set": "tabs",
    "tab-item": "tab",
  }),
]);
/** MyST's other directives whose body is Markdown, and the container that each is drawn as. */
const DIRECTIVES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    note: "admonition seealso aside margin sidebar topic card grid-item-card exercise solution epigraph versionadded versionchanged deprecated todo",
    details: "dropdown toggle",
    tab: "group-tab",
    // These only lay their content out.
    none: "div container compound only grid grid-item",
  }).flatMap(([name, words]) => words.split(" ").map((word) => [word, name] as const)),
);

export const isProseDirective = (word: string): boolean => CONTAINERS.has(word) || DIRECTIVES.has(word);

const MARK = /:{3,}[ \t]*(?:[a-z{][^\r\n]*)?(?=[\r\n]|$)/iy;

export const endOfContainerMark = (text: string, offset: number): number | undefined =>
  endOfMatch(MARK, text, offset);

/** Nothing for a closing mark. */
function openingOf({ value }: ContainerMark): { word: string; title: string | undefined } | undefined {
  const [, word, rest = ""] = /^:+\s*(?:\{\s*\.?)?(?:callout-)?([\w-]+)(.*)$/.exec(value.trim()) ?? [];
  if (!word) return undefined;
  const title =
    /^\[(.*)\]/.exec(rest)?.[1] ??
    /\btitle=(["'])(.*?)\1/.exec(rest)?.[2] ??
    rest.replace(/^[^{]*?\}|\{[^}]*\}\s*$/, "");
  // A title is shown as text, so the marks of code and emphasis would be seen.
  const plain = title.replace(/`([^`]+)`|(?<![\w*])(\*\*?)(\S[^*]*)\2/g, "$1$3");
  return { word: word.toLowerCase(), title: plain.trim() || undefined };
}

/** Replaces each known pair of marks among the children. The marks that remain are mistakes. */
export function gatherContainers(parent: Parent): void {
  const children: RootContent[] = [];
  const open: number[] = [];
  for (const child of parent.children) {
    const start = child.type === "containerMark" && !openingOf(child) ? open.pop() : undefined;
    const mark = children[start ?? -1] as ContainerMark | undefined;
    const opening = mark && openingOf(mark);
    const directive = mark?.value.includes("{") ? DIRECTIVES.get(opening?.word ?? "") : undefined;
    const name = directive ?? (opening && CONTAINERS.get(opening.word));
    if (child.type === "containerMark" && openingOf(child)) open.push(children.length);
    if (!name || !opening || start === undefined) {
      children.push(child);
      continue;
    }
    if (name === "none") {
      children.splice(start, 1);
      continue;
    }
    const position = mark.position &&
      child.position && { start: mark.position.start, end: child.position.end };
    children.push({
      type: "container",
      name,
      title: opening.title ?? (directive && opening.word.replace(/^./, (first) => first.toUpperCase())),
      children: children.splice(start).slice(1),
      position,
    });
  }
  parent.children = children;
}

/** What is wrong with a mark that `gatherContainers` left. A stray closing one is just text. */
export function faultOfMark(mark: ContainerMark): { message: string; hint: string } | undefined {
  const word = openingOf(mark)?.word;
  if (!word) return undefined;
  if (CONTAINERS.has(word) || (DIRECTIVES.has(word) && mark.value.includes("{")))
    return {
      message: "this container is never closed, so its marks are shown as text",
      hint: "Add a line of `:::`, indented like this one.",
    };
  const meant = suggest(word, CONTAINERS.keys());
  return {
    message: `there is no container \`${word}\`, so its marks are shown as text`,
    hint: meant
      ? `Did you mean \`${meant}\`?`
      : "The containers are note, tip, warning, danger, details, code-group, tabs and tab.",
  };
}
