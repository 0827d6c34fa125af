import { compiledLanguage } from "../compiled/index.ts";
import type { Language } from "../language.ts";
import { missingName, values } from "./values.ts";

export const rust: Language = compiledLanguage(
  {
    id: "rust",
    label: "Rust",
    fences: ["rust", "rs"],
    extension: "rs",
    ecosystems: ["crate"],
    values,
    missingName,
    missingPackage: /unlinked crate `(\w+)`|can't find crate for `(\w+)`/,
    readsRustdoc: true,
    inline: () => ['print!("\\x1e{}", ::__runpress::text!(&(', "\n)));"],
  },
  async () => (await import("./dialect.ts")).dialect,
);
