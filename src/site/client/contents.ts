/** How far down the window a heading has to come for its section to count as the one being read. */
const READING_LINE = 0.3;

/** Marks the section being read in the table of contents. */
export function followContents(): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>(".rp-contents a")];
  const headings = links.map((link) => document.getElementById(link.getAttribute("href")?.slice(1) ?? ""));
  const mark = (): void => {
    const isPassed = (heading: HTMLElement | null) =>
      heading?.offsetParent && heading.getBoundingClientRect().top < innerHeight * READING_LINE;
    const current = headings.findLastIndex(isPassed);
    links.forEach((link, index) => {
      link.ariaCurrent = index === current ? "true" : null;
    });
  };
  if (links.length) addEventListener("scroll", mark, { passive: true });
}
