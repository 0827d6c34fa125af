import { escapeText, tag } from "../../render/html.ts";
import { absoluteUrlOf, type Site } from "../content/site.ts";

export function sitemapOf(site: Site, paths: Iterable<string>): string {
  const changed = new Map(site.entries.map((entry) => [entry.path, entry.updated ?? entry.date]));
  const urls = [...new Set(paths)].filter((path) => !/^\/(search|404)\/?$/.test(path)).sort();
  const items = urls.map((path) => {
    const day = changed.get(path);
    const location = tag("loc", {}, escapeText(absoluteUrlOf(site, path)));
    return `${tag("url", {}, location, day ? tag("lastmod", {}, day) : "")}\n`;
  });
  const set = tag("urlset", { xmlns: "http://www.sitemaps.org/schemas/sitemap/0.9" }, "\n", items.join(""));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${set}\n`;
}
