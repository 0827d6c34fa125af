import { compiledLanguage } from "../compiled/index.ts";
import type { Language } from "../language.ts";
import { missingName, values } from "./values.ts";

export const go: Language = compiledLanguage(
  {
    id: "go",
    label: "Go",
    fences: ["go", "golang"],
    extension: "go",
    ecosystems: ["go"],
    values,
    missingName,
    missingPackage: /(?:no required module provides package|cannot find module providing package) ([^\s;:]+)/,
    inline: () => ["__runpress.Print(", ",\n)"],
  },
  async () => (await import("./dialect.ts")).dialect,
);
