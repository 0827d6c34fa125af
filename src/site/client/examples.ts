// What examples need on any site's page.
import { enableCopying } from "./copy.ts";
import { enableHovers } from "./hovers.ts";
import { enableTabs } from "./tabs.ts";

document.documentElement.classList.add("rp-js");
enableCopying();
enableHovers();
enableTabs();
// With Astro's client router, a script runs once for many pages.
document.addEventListener("astro:page-load", () => {
  document.documentElement.classList.add("rp-js");
  enableTabs();
});
