// Which of a page's elements are searched, for the index and for marking a match on the page.

const UNSEARCHED_TAGS = new Set(["script", "style", "svg", "template", "button", "math", "nav"]);
const UNSEARCHED_CLASSES =
  /\brp-(?:diagram|download|command|problems|byline|tested|version-name|name(?! rp-title))\b|\bsr-only\b|footnote-backref/;
const INLINE = new Set("a abbr b code del em i ins kbd mark s samp small span strong sub sup u".split(" "));

export function isSearched(
  name: string,
  attribute: (name: string) => string | null | undefined,
  isInOutput: boolean,
): boolean {
  if (typeof attribute("data-pagefind-ignore") === "string") return false;
  const classes = attribute("class") ?? "";
  const isLabel = isInOutput && (name === "summary" || classes === "rp-heading");
  return !isLabel && !UNSEARCHED_TAGS.has(name) && !UNSEARCHED_CLASSES.test(classes);
}

/** What sets an element's text apart from its neighbours'. A table's row is one line. */
export function gapAround(name: string): string {
  if (INLINE.has(name)) return "";
  return name === "td" || name === "th" ? " " : "\n";
}
