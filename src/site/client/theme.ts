import { closest } from "./dom.ts";
import { recall, remember } from "./storage.ts";

const { dataset } = document.documentElement;

export function isDark(): boolean {
  return dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
}

export function enableThemes(): void {
  document.addEventListener("click", (event) => {
    if (!closest(event, "[data-rp-theme]")) return;
    dataset.theme = isDark() ? "light" : "dark";
    remember("theme", dataset.theme);
  });
  // The choice may have been made in another tab, or while this page was in the back/forward cache.
  const follow = (): void => {
    const chosen = recall("theme");
    if (chosen && chosen !== dataset.theme) dataset.theme = chosen;
  };
  addEventListener("pageshow", follow);
  addEventListener("storage", follow);
}
