// The files that are not pages: downloads, the feed, the sitemap and the search index.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { HookParameters } from "astro";
import type { Edition } from "../content/edition.ts";
import type { Entry } from "../content/site.ts";
import { bodyInPage, storedBody } from "../content/stored-body.ts";
import { feedOf } from "../files/feed.ts";
import { sitemapOf } from "../files/sitemap.ts";
import { searchFiles } from "../search/index.ts";
import type { DevServer } from "./host.ts";

type Content = string | Uint8Array;

const NO_ORIGIN =
  "Astro's `site` is not set, so there is no sitemap and no canonical URL, and the feed's links are relative.";
const TYPES: Record<string, string> = {
  ".js": "text/javascript",
  ".json": "application/json",
  ".xml": "application/xml",
  ".svg": "image/svg+xml",
};

const indexes = new WeakMap<Edition, Promise<Map<string, Uint8Array>>>();

/** The index of the bodies as they are before the bundler has run. It is built once, when first wanted. */
export function earlyIndex(edition: Edition): Promise<Map<string, Uint8Array>> {
  const index = indexes.get(edition) ?? searchFiles(edition.site, (entry) => storedBody(entry));
  indexes.set(edition, index);
  // Whoever awaits it meets the failure.
  index.catch(() => {});
  return index;
}

/** What evaluated MDX puts on its page is only known once that page is built. */
export const needsBuiltPages = ({ site }: Edition): boolean => site.entries.some((entry) => entry.module);

export async function writeExtras(
  edition: Edition,
  { dir, pages, logger }: HookParameters<"astro:build:done">,
): Promise<void> {
  const { site, attachments } = edition;
  const inOutput = (name: string): string => path.join(fileURLToPath(dir), name);
  const builtBody = (entry: Entry): string => {
    const page = inOutput(`${entry.path}index.html`);
    return (fs.existsSync(page) ? bodyInPage(fs.readFileSync(page, "utf8")) : undefined) ?? storedBody(entry);
  };
  const write = (name: string, content: Content): void => {
    // A file of the project's own wins.
    if (fs.existsSync(inOutput(name))) return;
    fs.mkdirSync(path.dirname(inOutput(name)), { recursive: true });
    fs.writeFileSync(inOutput(name), content);
  };

  for (const [name, file] of attachments) write(name, fs.readFileSync(file));
  write("/rss.xml", feedOf(site, builtBody));
  if (site.origin)
    write(
      "/sitemap.xml",
      sitemapOf(
        site,
        pages.map(({ pathname }) => `/${pathname}`),
      ),
    );
  else logger.warn(NO_ORIGIN);
  const index = needsBuiltPages(edition) ? searchFiles(site, builtBody) : earlyIndex(edition);
  for (const [name, content] of await index) write(name, content);
}

async function extraAt(name: string, edition: Edition): Promise<Content | undefined> {
  const { site, attachments, destinations } = edition;
  const attachment = attachments.get(name);
  if (attachment) return fs.readFileSync(attachment);
  if (name === "/rss.xml") return feedOf(site, (entry) => storedBody(entry));
  if (name === "/sitemap.xml") return sitemapOf(site, destinations.pages.keys());
  return name.startsWith("/pagefind/") ? (await earlyIndex(edition)).get(name) : undefined;
}

export function serveExtras(server: DevServer, current: () => Edition): void {
  server.middlewares.use(async (request, response, next) => {
    try {
      const edition = current();
      const { base } = edition.site;
      const wanted = decodeURIComponent((request.originalUrl ?? request.url ?? "").split("?", 1)[0] ?? "");
      const name = wanted.startsWith(`${base}/`) ? wanted.slice(base.length) : wanted;
      const content = await extraAt(name, edition);
      if (content === undefined) return next();
      response.writeHead(200, {
        "content-type": TYPES[path.extname(name)] ?? "application/octet-stream",
        "cache-control": "no-store",
      });
      response.end(content);
    } catch (error) {
      next(error instanceof URIError ? undefined : error);
    }
  });
}
