// The settings that choose a toolchain's version, and the ranges with which a block narrows them.

/** Each setting, with the name under which its toolchain is reported. */
export const VERSION_SETTINGS = {
  python: "Python",
  node: "Node",
  scala: "Scala",
  groovy: "Groovy",
  clojure: "Clojure",
} as const;

export type VersionSetting = keyof typeof VERSION_SETTINGS;

export function compareVersions(a: string, b: string): number {
  return a.localeCompare(b, "en", { numeric: true });
}

/** `>=3.10`, `!= 22` or `2.13.x` */
const CLAUSE = /(>=|<=|==|!=|[<>=])?\s*(\d+(?:\.\d+)*)(?:\.[x*])?/g;
const RANGE = new RegExp(`^${CLAUSE.source}(?:(?:\\s*,\\s*|\\s+)${CLAUSE.source})*$`);

/** Clauses that all have to hold, with commas or spaces between them. `||` separates alternatives. */
export function isVersionRange(text: string): boolean {
  return text.split("||").every((part) => RANGE.test(part.trim()));
}

/** Only as many numbers count as both have, so `3.12` is in `>=3.12.1` and in `<3.12.1`, and `3.9.18` in `<=3.9`. */
export function inVersionRange(version: string, range: string): boolean {
  const own = version.match(/\d+/g)?.map(Number) ?? [];
  const holds = ([, operator = "=", bound = ""]: RegExpExecArray): boolean => {
    const numbers = bound.split(".").map(Number);
    const order = numbers.map((number, index) => (own[index] ?? number) - number).find(Boolean) ?? 0;
    if (!order && numbers.slice(own.length).some(Boolean)) return true;
    if (operator === "!=") return order !== 0;
    return operator.includes(order < 0 ? "<" : order > 0 ? ">" : "=");
  };
  return range.split("||").some((part) => part.matchAll(CLAUSE).every(holds));
}
