import { digest } from "../../files.ts";
import type { Term } from "./site.ts";
import { slugOf } from "./slug.ts";

/** Names that differ only in case, or in how their words are joined, are one. */
const identityOf = (name: string): string =>
  name
    .normalize("NFC")
    .toLowerCase()
    .replace(/(?<=\S)[\s-]+(?=\S)/g, " ");

function commonest(spellings: string[]): string {
  const groups = [...Map.groupBy(spellings, (spelling) => spelling).values()];
  return groups.sort((a, b) => b.length - a.length)[0]?.[0] ?? "";
}

/** Gives each of `names`, which lists every use, its usual spelling and a page of its own in `folder`. */
export function termsOf(folder: string, names: readonly string[]): (used: readonly string[]) => Term[] {
  const spellings = Map.groupBy(names, identityOf);
  const slugs = Map.groupBy(spellings.keys(), slugOf);
  const terms = new Map<string, Term>();
  for (const [slug, identities] of slugs) {
    // The plainest name keeps the plain slug.
    identities.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    identities.forEach((identity, index) => {
      const path = `/${folder}/${slug}${index ? `-${digest(identity).slice(0, 6)}` : ""}/`;
      terms.set(identity, { name: commonest(spellings.get(identity) ?? []), path });
    });
  }
  return (used) => [...new Set(used.flatMap((name) => terms.get(identityOf(name)) ?? []))];
}
