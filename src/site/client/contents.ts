/** How far down the window a heading has to come for its section to count as the one being read. */
const READING_LINE = 0.3;

/** Scrolls a list in the margin, and not the page, until its link is in view. */
function keepInView(link: Element | null | undefined): void {
  const list = link?.closest("details");
  if (!link || !list) return;
  const [inner, outer] = [link.getBoundingClientRect(), list.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom - inner.height)
    list.scrollTop += inner.top - outer.top - outer.height / 2;
}

export function showCurrentChapter(): void {
  const link = document.querySelector(".rp-chapters [aria-current]");
  keepInView(link);
  // On a narrow screen, the list is folded at first.
  link?.closest("details")?.addEventListener("toggle", () => keepInView(link));
}

/** Marks the section being read in the table of contents. */
export function followContents(): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>(".rp-contents a")];
  const headings = links.map((link) => document.getElementById(link.getAttribute("href")?.slice(1) ?? ""));
  const mark = (): void => {
    const isPassed = (heading: HTMLElement | null) =>
      heading?.offsetParent && heading.getBoundingClientRect().top < innerHeight * READING_LINE;
    const current = headings.findLastIndex(isPassed);
    if (!links[current]?.ariaCurrent) keepInView(links[current]);
    links.forEach((link, index) => {
      link.ariaCurrent = index === current ? "true" : null;
    });
  };
  if (links.length) addEventListener("scroll", mark, { passive: true });
}
