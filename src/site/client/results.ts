// A found page as a list item: its title, then its best sections with an excerpt each.
import type { Hit } from "../search/find.ts";
import { type Passage, passagesOf } from "../search/passages.ts";
import { create } from "./dom.ts";
import type { Match } from "./match.ts";
import { remember } from "./storage.ts";

/** In characters. An excerpt starts with its line, unless the match is further into the line than `lead`. */
const EXCERPT = { lead: 80, before: 40, length: 170 };

function marked({ text, matches }: Passage, from: number, to: number): (Node | string)[] {
  const parts: (Node | string)[] = [];
  let at = from;
  for (const { start, end } of matches.filter(({ start, end }) => start < to && end > from)) {
    const stop = Math.min(to, text.startsWith("()", end) ? end + 2 : end);
    parts.push(text.slice(at, start), create("mark", {}, text.slice(Math.max(at, start), stop)));
    at = stop;
  }
  return [...parts, text.slice(at, to)];
}

function excerptOf(passage: Passage): HTMLElement {
  const { text, best } = passage;
  const place = Math.max(best?.start ?? 0, text.indexOf("\n") + 1);
  const lineStart = text.lastIndexOf("\n", place - 1) + 1;
  const nextGap = (at: number): number => at + text.slice(at, at + 20).search(/\s/) + 1;
  const from = place - lineStart > EXCERPT.lead ? nextGap(place - EXCERPT.before) : lineStart;
  const to = nextGap(from + EXCERPT.length);
  return create(
    "span",
    {},
    from > lineStart ? "…" : "",
    ...marked(passage, from, to),
    to < text.length ? "…" : "",
  );
}

/** Following the link leaves word for the next page of what to mark there. */
function linkTo(url: string, passage: Passage, ...children: (Node | string)[]): HTMLElement {
  const { id, text, matches, best, isLine } = passage;
  const link = create("a", { href: id ? `${url}#${encodeURIComponent(id)}` : url }, ...children);
  const leaveWord = (): void => {
    if (!best) return;
    const match: Match = {
      url: (link as HTMLAnchorElement).href,
      texts: [...new Set(matches.map(({ start, end }) => text.slice(start, end)))],
      line:
        text
          .slice(text.lastIndexOf("\n", best.start) + 1)
          .split("\n", 1)[0]
          ?.slice(0, 500) ?? "",
      isLine,
    };
    remember("match", JSON.stringify(match));
  };
  for (const type of ["click", "auxclick", "contextmenu"]) link.addEventListener(type, leaveWord);
  return link;
}

export async function resultItem({ data, query, positions }: Hit): Promise<HTMLElement> {
  const page = await data();
  const passages = passagesOf(page, query, positions);
  const [best] = passages as [Passage];
  const links = passages
    .filter(({ id }) => id)
    .map((passage) => {
      const heading = create("b", {}, ...marked(passage, 0, passage.text.indexOf("\n")));
      const link = linkTo(page.url, passage, heading, excerptOf(passage));
      link.className = "rp-section";
      return link;
    });
  const title = linkTo(page.url, best, create("strong", {}, page.meta.title), best.id ? "" : excerptOf(best));
  return create("li", {}, title, ...links);
}
