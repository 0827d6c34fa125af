import type { Entry } from "./site.ts";

const SHOWN = 3;
/** Only this many newer and older posts of each tag are looked at, which keeps a large site linear. */
const REACH = 25;

/** For each post, those that share the most with it. A rare tag counts for more than a common language. */
export function relatedPosts(
  posts: readonly Entry[],
  groups: readonly (readonly Entry[])[],
): Map<Entry, Entry[]> {
  const scores = new Map(posts.map((post) => [post, new Map<Entry, number>()]));
  for (const group of groups) {
    group.forEach((post, index) => {
      const own = scores.get(post);
      group.slice(Math.max(0, index - REACH), index + REACH + 1).forEach((other, at) => {
        const nearness = 1 - Math.abs(at - Math.min(index, REACH)) / (REACH * 100);
        // The page already lists the rest of its series.
        const isListed = other === post || (post.series && post.series.path === other.series?.path);
        if (!isListed) own?.set(other, (own.get(other) ?? 0) + nearness / Math.log2(group.length + 1));
      });
    });
  }
  const best = (own: Map<Entry, number>) => [...own].sort((a, b) => b[1] - a[1]).slice(0, SHOWN);
  return new Map([...scores].map(([post, own]) => [post, best(own).map(([other]) => other)]));
}
