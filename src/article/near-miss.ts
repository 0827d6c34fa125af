import { typoDistance } from "../suggest.ts";

/** Real names of other things, one letter away from a name that is run, that Shiki does not list. */
const REAL = new Set([
  "dash",
  "hash",
  "cython",
  "jython",
  "ipython",
  "jruby",
  "jshell",
  "javap",
  "javac",
  "scalac",
]);

function isNearMiss(typed: string, name: string): boolean {
  const edits = typoDistance(typed, name);
  if (name.length > 3) return edits <= (name.length > 6 ? 2 : 1) || typed.replace(/[\W\d_]/g, "") === name;
  // Nearly any short word is one edit from `js`, so only a swapped or doubled letter or a stray sign counts.
  const letters = (word: string): string => [...new Set(word.replace(/[\W\d_]/g, ""))].sort().join("");
  return edits === 1 && letters(typed) === letters(name);
}

/** The name in `known` that a fence name is a typo of, unless it is a language in its own right. */
export async function nearMiss(typed: string, known: Iterable<string>): Promise<string | undefined> {
  const [meant] = [...known]
    .filter((name) => isNearMiss(typed, name))
    .sort((a, b) => typoDistance(typed, a) - typoDistance(typed, b));
  if (!meant || REAL.has(typed)) return undefined;
  const { bundledLanguages } = await import("shiki/langs");
  return typed in bundledLanguages ? undefined : meant;
}
