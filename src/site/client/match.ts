// On arriving from a search result, marks what matched in its section and brings it into view.
import { gapAround, isSearched } from "../search/elements.ts";
import { placesOf, type Span } from "../search/words.ts";
import { create } from "./dom.ts";

export interface Match {
  /** The result's link. */
  url: string;
  texts: string[];
  /** The line that the result's excerpt showed. */
  line: string;
  /** Only whole lines match. */
  isLine: boolean;
}

interface Piece {
  node: Text;
  start: number;
}

/** The text from a heading, or from the title, to the next heading. */
function sectionAt(heading: Element | null): { text: string; pieces: Piece[] } {
  const section = { text: "", pieces: [] as Piece[] };
  let isInside = !heading;
  const visit = (node: Node): void => {
    if (node instanceof Text && isInside) {
      section.pieces.push({ node, start: section.text.length });
      section.text += node.data;
    }
    if (!(node instanceof Element) || node.matches(".rp-closing, .rp-kicker")) return;
    if (!isSearched(node.localName, (key) => node.getAttribute(key), Boolean(node.closest(".rp-output"))))
      return;
    if (node.matches(".rp-prose :is(h1, h2, h3, h4, h5, h6)[id]")) isInside = node === heading;
    section.text += gapAround(node.localName);
    node.childNodes.forEach(visit);
    section.text += gapAround(node.localName);
  };
  visit(document.querySelector("#rp-main") ?? document.body);
  return section;
}

/** Highlighting cuts a match into several nodes, and each gets a mark. Returns the first. */
function mark({ start, end }: Span, pieces: Piece[]): HTMLElement | undefined {
  const touched = pieces.filter((piece) => piece.start < end && piece.start + piece.node.length > start);
  const marks = touched.map(({ node, start: offset }) => {
    const range = new Range();
    range.setStart(node, Math.max(0, start - offset));
    range.setEnd(node, Math.min(node.length, end - offset));
    const element = create("mark", { class: "rp-match" });
    range.surroundContents(element);
    return element;
  });
  return marks[0];
}

export function markMatch({ texts, line, isLine }: Match, reveal: (element: Element) => void): void {
  const heading = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  const { text, pieces } = sectionAt(heading);
  const places = texts.flatMap((each) => placesOf(each, text, isLine)).sort((a, b) => a.start - b.start);
  const [shown] = [...placesOf(line, text, true), ...placesOf(line, text)];
  // From the end, so that cutting a node moves no place that is still to come.
  const marks = places
    .toReversed()
    .map((place) => mark(place, pieces))
    .reverse();
  const inOutput = isLine ? marks.find((each) => each?.closest("samp, .rp-output")) : undefined;
  const first = inOutput ?? marks[places.findIndex(({ start }) => start >= (shown?.start ?? 0))] ?? marks[0];
  if (!first) return;
  reveal(first);
  const scroll = (): void => {
    heading?.scrollIntoView();
    const { top, bottom } = first.getBoundingClientRect();
    first.scrollIntoView({
      block: top < 0 || bottom > innerHeight * 0.8 ? "center" : "nearest",
      inline: "nearest",
    });
  };
  // Until the page has loaded, the browser keeps scrolling to the heading.
  if (document.readyState === "complete") scroll();
  else addEventListener("load", () => requestAnimationFrame(scroll));
}
