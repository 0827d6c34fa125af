// Opens the search, whose script is fetched when it is first used.
import { closest } from "./dom.ts";
import { labels } from "./labels.ts";
import { partsOf, setAddress, showFailure } from "./search-form.ts";
import { forget, recall } from "./storage.ts";
import { reveal } from "./tabs.ts";

let failedUrl: string | undefined;

/** Some browsers remember an import that failed. Their error has its URL, which can be tried with a query. */
function load(): Promise<typeof import("./search.ts")> {
  const loading = failedUrl ? import(/* @vite-ignore */ `${failedUrl}?${Date.now()}`) : import("./search.ts");
  loading.catch(({ message }) => {
    failedUrl ??= /https?:[^\s?]+/.exec(message)?.[0];
  });
  return loading;
}

async function markArrival(): Promise<void> {
  const match = JSON.parse(recall("match") ?? "null");
  if (match?.url !== location.href) return;
  forget("match");
  (await load()).markMatch(match, reveal);
}

export function enableSearch(container: HTMLElement): void {
  const dialog = container.closest("dialog");
  const parts = partsOf(container);
  let starting: Promise<() => unknown> | undefined;

  const open = (event?: Event): void => {
    event?.preventDefault();
    if (dialog && !dialog.open) dialog.showModal();
    parts.input.select();
    parts.input.focus();
    if (!starting) parts.status.textContent = labels.searching;
    starting ??= load().then(({ startSearch }) => startSearch(container, dialog));
    starting.then(
      (search) => search(),
      (error) => {
        starting = undefined;
        showFailure(parts, error);
      },
    );
  };
  // Submitting would leave the page for one that cannot be fetched either.
  parts.form.addEventListener("submit", (event) => starting || open(event));
  addEventListener("online", () => parts.retry.checkVisibility() && open());
  dialog?.addEventListener("close", () => dialog.open || setAddress({}));
  document.addEventListener("click", (event) => {
    if (closest(event, "[data-rp-search], [data-retry]") && !event.ctrlKey && !event.metaKey) open(event);
    else if (closest(event, "#rp-dialog [data-close]")) dialog?.close();
  });
  document.addEventListener("keydown", (event) => {
    const isCommand = event.ctrlKey || event.metaKey;
    const isTyping = closest(event, "input, textarea, select, [contenteditable]");
    if (isCommand ? event.key === "k" : event.key === "/" && !isTyping) open(event);
    // In a search field, the first Escape would only clear the text.
    else if (event.key === "Escape" && dialog?.open) dialog.close();
  });

  const asked = new URLSearchParams(location.search).get("q");
  parts.input.value ||= asked ?? "";
  if (!dialog || asked !== null) open();
  else markArrival().catch(console.error);
}
