import pLimit from "p-limit";
import { type Entry, type Site, urlOf } from "../content/site.ts";
import { searchDocument, vocabularyOf } from "./document.ts";

/** Pagefind's ready-made interfaces, which these pages do not use. */
const UNUSED = /^pagefind-(?:.*ui|highlight)\./;

function checked<Response extends { errors: string[] }>(response: Response): Response {
  if (response.errors.length)
    throw new Error(`the search index could not be built: ${response.errors.join("; ")}`);
  return response;
}

async function buildIndex(site: Site, textOf: (entry: Entry) => string): Promise<Map<string, Uint8Array>> {
  const pagefind = await import("pagefind");
  // Pagefind would cut the words of these languages again, though each letter is a word already.
  const forceLanguage = site.lang.toLowerCase().replace(/^(zh|ja|th)\b.*/, "en");
  const { index } = checked(await pagefind.createIndex({ forceLanguage }));
  if (!index) throw new Error("Pagefind did not start");
  try {
    // All is sent at once, so that Pagefind never waits for this process, which is busy.
    const documents = site.entries.map((entry) => ({
      url: urlOf({ base: "" }, entry.path),
      content: searchDocument(entry, textOf(entry)),
    }));
    const added = documents.map((document) => index.addHTMLFile(document));
    const words = vocabularyOf(documents.map(({ content }) => content));
    for (const response of await Promise.all(added)) checked(response);
    const { files } = checked(await index.getFiles());
    return new Map(
      [...files, { path: "words.json", content: Buffer.from(JSON.stringify(words)) }]
        .filter(({ path }) => !UNUSED.test(path))
        .map(({ path, content }) => [`/pagefind/${path}`, content]),
    );
  } finally {
    await pagefind.close();
  }
}

/** Pagefind has one process for all callers, and each ends it when it is done. */
const turns = pLimit(1);

/** The index and Pagefind's client, by path on the site. `textOf` gives an entry's `searchedText`. */
export function searchFiles(site: Site, textOf: (entry: Entry) => string): Promise<Map<string, Uint8Array>> {
  return turns(() => buildIndex(site, textOf));
}
