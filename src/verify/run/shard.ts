import type { Article } from "../../article/article.ts";
import { UsageError } from "../../errors.ts";
import { planVersions } from "../packages/versions.ts";
import type { Verifier } from "../verifier.ts";

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export function parseShard(text: string): Shard {
  const [, index = 0, count = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(`--shard cannot be "${text}"`, "Write i/n, where i goes from 1 to n: --shard 2/4.");
}

/** From the article alone, and never from timings, so that every machine comes to the same split. */
function weightOf(article: Article, { config, root }: Verifier): number {
  // A scope costs a process, which is worth several examples.
  return planVersions(article, config, root).reduce((sum, { parts }) => sum + 4 + parts.length, 1);
}

/** One shard's share of the articles: the heaviest first, each to the shard that has least so far. */
export async function shardOf(
  paths: readonly string[],
  { index, count }: Shard,
  verifier: Verifier,
): Promise<string[]> {
  const weighed = [];
  for (const path of paths) weighed.push({ path, weight: weightOf(await verifier.read(path), verifier) });
  const loads = Array.from({ length: count }, () => 0);
  const own = new Set<string>();
  for (const { path, weight } of weighed.sort((a, b) => b.weight - a.weight)) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] = (loads[lightest] as number) + weight;
    if (lightest === index - 1) own.add(path);
  }
  return paths.filter((path) => own.has(path));
}
