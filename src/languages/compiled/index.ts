// Makes a language out of a dialect, which is loaded only when an article needs it.
import type { Language } from "../language.ts";
import type { Dialect } from "./dialect.ts";

type Own = Omit<Language, "start" | "download" | "comments">;

export function compiledLanguage(own: Own, load: () => Promise<Dialect>): Language {
  return {
    comments: [["//"], ["/*", "*/"]],
    resolvesNames: true,
    keepsDeclarations: true,
    ...own,
    start: async (context) => (await import("./engine.ts")).compiledEngine(context, await load()),
    download: async (steps, settings) =>
      (await import("./download.ts")).download(await load(), steps, settings),
  };
}
