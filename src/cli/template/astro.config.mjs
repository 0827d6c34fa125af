import { defineConfig } from "astro/config";
import runpress from "runpress";

export default defineConfig({
  // Feeds, the sitemap and canonical URLs need the site's address:
  // site: "https://example.com",
  integrations: [runpress({ title: "__TITLE__" })],
});
