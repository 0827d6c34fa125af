import { missingName, values } from "../c/values.ts";
import { compiledLanguage } from "../compiled/index.ts";
import type { Language } from "../language.ts";

export const cpp: Language = compiledLanguage(
  {
    id: "cpp",
    label: "C++",
    fences: ["cpp", "c++", "cxx", "cc"],
    extension: "cpp",
    values,
    missingName,
    inline: () => ["RUNPRESS_PRINT(", "\n);"],
  },
  async () => (await import("./dialect.ts")).dialect,
);
