import { compiledLanguage } from "../compiled/index.ts";
import type { Language } from "../language.ts";
import { missingName, values } from "./values.ts";

export const c: Language = compiledLanguage(
  {
    id: "c",
    label: "C",
    fences: ["c"],
    extension: "c",
    values,
    missingName,
    inline: () => ["RUNPRESS_PRINT(", "\n);"],
  },
  async () => (await import("./dialect.ts")).dialect,
);
