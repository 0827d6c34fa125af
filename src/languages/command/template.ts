import type { Snippet } from "../language.ts";
import type { Commands } from "./options.ts";

export type Places = Record<"file" | "program" | "cache", string>;

export function expand(word: string, places: Places): string {
  return word.replace(/(?<!\$)\{(file|program|cache)\}/g, (_, name: keyof Places) => places[name]);
}

/** The name of a snippet's file in the working folder. */
export function fileOf({ extension }: Commands, snippet: Snippet): string {
  return snippet.file ?? `example.${extension}`;
}
