import type { Language } from "./language.ts";
import { javascript, typescript } from "./typescript/index.ts";

/** The built-in languages. Each loads its engine only when an article needs it. */
export const BUILT_IN: readonly Language[] = [
  typescript,
  javascript,
];
