import path from "node:path";
import type { PackageSet, Snippet } from "../../language.ts";
import type { Saved } from "../imports.ts";

/** A stretch of a unit that an author wrote. */
export interface Piece {
  snippet: Snippet;
  start: number;
  end: number;
  /** From an offset in the unit to one in the snippet's code, and back. */
  toSnippet(offset: number): number;
  toUnit(offset: number): number;
  /** The offsets of its identifiers in the snippet's code. Only if it asks for types. */
  identifiers?: { start: number; end: number }[];
}

/** All that can change what a file means besides its own text. Units in equal worlds share a program. */
export interface World {
  key: string;
  saved: Saved;
  /** Twoslash's compiler flags. */
  flags: Record<string, string>;
  /** A file without imports or exports is a script, whose declarations are global. */
  hasScripts?: boolean;
  /** The folder of an article that imports packages, which may include its own. */
  folder?: string;
  /** The article's own packages. */
  set?: PackageSet;
}

/** A file that exists only for the compiler. */
export interface Unit {
  path: string;
  text: string;
  pieces: Piece[];
  world: World;
  /** Otherwise it is JavaScript that is there to lend its types. */
  checked: boolean;
  /** Project files that a snippet brings in, whose errors are that snippet's. */
  imported: { file: string; snippet: Snippet }[];
}

/** A path as the compiler spells it. It takes a backslash for a slash on every system. */
export function compilerName(file: string): string {
  return path.posix.normalize(file.replaceAll("\\", "/")).replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}
