// The languages that a project adds in its config.
import { z } from "zod";
import { configSchema, type optionalLanguage } from "../config/schema.ts";
import { type CommandOptions, commandLanguage } from "./command/index.ts";
import type { Language } from "./language.ts";
import { OPTIONAL } from "./table.ts";

function isLanguage(value: unknown): value is Language {
  const { id, fences, start } = (value ?? {}) as Partial<Language>;
  return typeof id === "string" && Array.isArray(fences) && typeof start === "function";
}

const named = (value: unknown): Language | undefined => OPTIONAL.find(({ id }) => id === value);

/** An object with no `start` describes commands, and is validated as such. */
const language = z
  .custom<Language | CommandOptions | z.input<typeof optionalLanguage>>(
    (value) =>
      named(value) ||
      isLanguage(value) ||
      (typeof value === "object" && value !== null && !("start" in value)),
    'expected "rust", "go", "c" or "cpp", `{ id, extension, check, run }`, or a whole language with `id`, `fences` and `start`',
  )
  .transform(
    (value) => named(value) ?? (isLanguage(value) ? value : commandLanguage(value as CommandOptions)),
  );

export const projectConfigSchema = configSchema.extend({
  /** More languages, by name or as objects. An object that claims a built-in's fence name replaces it there. */
  languages: z.array(language).default([]),
});

/** What `runpress.config.mjs` exports. */
export type UserConfig = z.input<typeof projectConfigSchema>;
