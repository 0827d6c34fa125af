// Loads Pagefind and the site's words, in such a way that a failure is an error and can be tried again.
import type { Index } from "../search/find.ts";

export interface Pagefind extends Index {
  filters(): Promise<Record<string, Record<string, number>>>;
}

/** An article is not less about a thing for being long, and the exact word beats one that starts with it. */
const RANKING = { pageLength: 0.3, termFrequency: 0.6, termSimilarity: 4, termSaturation: 1.8 };
const PATIENCE = 30_000;

const base = document.documentElement.dataset.base ?? "";
const folder = new URL(`${base}/pagefind/`, location.href).href;
let failures = 0;

// When a part of its index does not arrive, Pagefind 1.6 answers as if those words were nowhere. Watching its
// requests is the only way to tell, and for that it has to run in the page and not in its worker.
const { fetch: usualFetch } = globalThis;
globalThis.fetch = async (input, options) => {
  if (typeof input !== "string" || !new URL(input, location.href).href.startsWith(folder))
    return usualFetch(input, options);
  try {
    const response = await usualFetch(input, { signal: AbortSignal.timeout(PATIENCE) });
    if (!response.ok) throw new Error(`${input}: ${response.status}`);
    return new Response(await response.blob());
  } catch (error) {
    failures++;
    throw error;
  }
};

async function complete<Value>(ask: () => Promise<Value>): Promise<Value> {
  const before = failures;
  const value = await ask();
  if (failures > before) throw new Error("a part of the search index did not arrive");
  return value;
}

let attempts = 0;

export async function loadPagefind(): Promise<Pagefind> {
  // A browser remembers an import that failed, so another try needs another address.
  const { createInstance } = await import(
    /* @vite-ignore */ `${folder}pagefind.js${attempts++ ? `?${attempts}` : ""}`
  );
  const pagefind = createInstance({
    basePath: folder,
    baseUrl: `${base}/`,
    ranking: RANKING,
    noWorker: true,
  });
  const [words] = await Promise.all([
    fetch(`${folder}words.json`).then((response) => response.json()),
    complete(() => pagefind.init()),
  ]);
  return {
    search: (query, options) => complete(() => pagefind.search(query, options)),
    filters: () => complete(() => pagefind.filters()),
    vocabulary: words,
  };
}
