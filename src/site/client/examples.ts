// What examples need on any site's page.
import { enableCopying } from "./copy.ts";
import { enableDownloads } from "./downloads.ts";
import { enableHovers } from "./hovers.ts";
import { enableTabs } from "./tabs.ts";

document.documentElement.classList.add("rp-js");
enableCopying();
enableDownloads();
enableHovers();
enableTabs();
// Style sheets print folded text too, but only in browsers that have `::details-content`.
addEventListener("beforeprint", () => {
  const folds = [...document.querySelectorAll<HTMLDetailsElement>(".rp-prose details, .rp-fold")];
  const closed = folds.filter(({ open }) => !open);
  const setOpen = (open: boolean): void => {
    for (const fold of closed) fold.open = open;
  };
  setOpen(true);
  addEventListener("afterprint", () => setOpen(false), { once: true });
});
// With Astro's client router, a script runs once for many pages.
document.addEventListener("astro:page-load", () => {
  document.documentElement.classList.add("rp-js");
  enableTabs();
});
