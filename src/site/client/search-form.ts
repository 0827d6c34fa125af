// What the page needs of the search form before the rest of search has been fetched.
import { labels } from "./labels.ts";

export function partsOf(container: HTMLElement) {
  const part = <Kind extends HTMLElement>(selector: string): Kind =>
    container.querySelector(selector) as Kind;
  return {
    form: part<HTMLFormElement>("form"),
    input: part<HTMLInputElement>("input"),
    selects: [...container.querySelectorAll("select")],
    status: part("[role=status]"),
    list: part("ol"),
    more: part("[data-more]"),
    retry: part("[data-retry]"),
    clear: part("[data-clear]"),
    suggestion: part("[data-suggestion]"),
    /** Only the dialog has it. */
    link: container.querySelector<HTMLAnchorElement>("[data-page]"),
  };
}

export type Parts = ReturnType<typeof partsOf>;

export function showFailure({ status, retry }: Parts, error: unknown): undefined {
  console.error(error);
  status.textContent = labels.searchFailed;
  retry.hidden = false;
}

/** Puts the query and its filters in the page's address, and leaves the rest of the address as it is. */
export function setAddress(asked: Record<string, string | undefined>): void {
  const url = new URL(location.href);
  for (const name of ["q", "language", "tag"]) {
    const value = asked[name];
    if (value !== undefined) url.searchParams.set(name, value);
    else if (url.searchParams.has(name)) url.searchParams.delete(name);
  }
  if (url.href !== location.href) history.replaceState(history.state, "", url);
}
