import { distance } from "fastest-levenshtein";

/** Edit distance in which one swap of neighbouring letters, the commonest typo, costs one. */
export function typoDistance(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  const at = a.split("").findIndex((letter, index) => letter !== b[index]);
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2) ? 1 : 2;
}

/** The known word that `typed` was probably meant to be, if any is close enough. */
export function suggest(
  typed: string,
  known: Iterable<string>,
  tolerance: number = Math.max(1, Math.ceil(typed.length / 3)),
): string | undefined {
  const bare = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");
  let best: { word: string; cost: number } | undefined;
  for (const word of known) {
    const edits = typoDistance(bare(typed), bare(word));
    // Of two that are as near, the longer: `nrun` is `no-run` with a slip, and `run` would be its opposite.
    const cost = edits - word.length / 1000;
    if (edits <= tolerance && cost < (best?.cost ?? Infinity)) best = { word, cost };
  }
  return best?.word;
}
