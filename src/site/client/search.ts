// Works the search form, in the dialog and on the search page.
import { fillLabel } from "../../render/script-labels.ts";
import { type Answer, type Filters, find } from "../search/find.ts";
import { labels } from "./labels.ts";
import { loadPagefind, type Pagefind } from "./pagefind.ts";
import { resultItem } from "./results.ts";
import { type Parts, partsOf, setAddress, showFailure } from "./search-form.ts";

export { markMatch } from "./match.ts";

const PAGE_SIZE = 8;
const TYPING_PAUSE = 80;
/** A search that takes less does not say that it is loading. */
const NOTICEABLE = 150;

function filtersOf({ selects }: Parts): Filters {
  return Object.fromEntries(selects.filter((select) => select.value).map(({ name, value }) => [name, value]));
}

function offerFilters({ selects }: Parts, available: Record<string, object>, chosen: URLSearchParams): void {
  for (const select of selects.filter(({ length }) => length === 1)) {
    const values = Object.keys(available[select.name] ?? {}).sort((a, b) => a.localeCompare(b));
    const asked = chosen.get(select.name);
    // A value that the site lacks stays chosen, so that the reader is told that it finds nothing.
    const selected = asked && (values.find((value) => value.toLowerCase() === asked.toLowerCase()) ?? asked);
    if (selected && !values.includes(selected)) values.push(selected);
    select.append(...values.map((value) => new Option(value, value, false, value === selected)));
    select.hidden = !values.length;
  }
}

/** The arrows move the real focus, so that Enter and screen readers need nothing special. */
function moveFocus(event: KeyboardEvent, { input, suggestion, retry, list, more }: Parts): void {
  const stops = [input, suggestion, retry, ...list.querySelectorAll("a"), more].filter(
    ({ hidden }) => !hidden,
  );
  const index = stops.indexOf(event.target as HTMLElement);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (index < 0 || !step) return;
  event.preventDefault();
  stops.at((index + step) % stops.length)?.focus();
}

function statusOf({ hits, stretch, apart, filteredOut }: Answer, typed: string, filters: string[]): string {
  const pages = (count: number): string =>
    count === 1 ? labels.onePage : fillLabel(labels.pages, { count });
  const label = stretch ? labels.partlyFound : apart ? labels.foundApart : "{pages}";
  if (hits.length) return fillLabel(label, { pages: pages(hits.length), text: stretch ?? apart ?? "" });
  if (!filters.length) return typed.trim() && labels.nothingFound;
  const blanks = { filters: filters.join(", "), pages: pages(filteredOut) };
  return fillLabel(filteredOut ? labels.filteredOut : labels.nothingInFilters, blanks);
}

const itemsOf = ({ hits }: Answer, from: number): Promise<HTMLElement[]> =>
  Promise.all(hits.slice(from, from + PAGE_SIZE).map(resultItem));

class SearchForm {
  readonly #parts: Parts;
  readonly #dialog: HTMLDialogElement | null;
  readonly #chosen = new URLSearchParams(location.search);
  #pagefind: Promise<Pagefind> | undefined;
  #answer: Answer | undefined;
  /** Counts the searches, so that a slow one cannot replace a later one. */
  #turn = 0;

  constructor(parts: Parts, dialog: HTMLDialogElement | null) {
    this.#parts = parts;
    this.#dialog = dialog;
  }

  /** Resolves with whether its results are the ones on show. */
  async search(): Promise<boolean> {
    const { input, status, list, more, retry, suggestion, clear, link } = this.#parts;
    const turn = ++this.#turn;
    list.ariaBusy = "true";
    const slow = setTimeout(
      () => turn === this.#turn && status.replaceChildren(labels.searching),
      NOTICEABLE,
    );
    try {
      this.#pagefind ??= this.#connect();
      const pagefind = await this.#pagefind;
      const [typed, filters] = [input.value, filtersOf(this.#parts)];
      const answer = await find(pagefind, typed, filters);
      const items = await itemsOf(answer, 0);
      if (turn !== this.#turn) return false;
      this.#answer = answer;
      list.replaceChildren(...items);
      list.parentElement?.scrollTo(0, 0);
      list.dataset.query = typed;
      status.textContent = statusOf(answer, typed, Object.values(filters));
      suggestion.textContent = fillLabel(labels.didYouMean, { text: answer.suggestion ?? "" });
      suggestion.hidden = !answer.suggestion;
      more.hidden = items.length >= answer.hits.length;
      clear.hidden = !Object.keys(filters).length;
      retry.hidden = true;
      const asked = typed || !clear.hidden ? { q: typed, ...filters } : {};
      if (link) link.search = String(new URLSearchParams(asked));
      if (this.#dialog?.open ?? true) setAddress(asked);
      return true;
    } catch (error) {
      if (turn !== this.#turn) return false;
      this.#pagefind = undefined;
      list.replaceChildren();
      delete list.dataset.query;
      more.hidden = suggestion.hidden = true;
      showFailure(this.#parts, error);
      return false;
    } finally {
      clearTimeout(slow);
      if (turn === this.#turn) list.ariaBusy = null;
    }
  }

  async showMore(): Promise<void> {
    const { list, more } = this.#parts;
    const [answer, from] = [this.#answer as Answer, list.children.length];
    const items = await itemsOf(answer, from).catch((error) => showFailure(this.#parts, error));
    // A second press, or another search, may have come first.
    if (!items || answer !== this.#answer || from !== list.children.length) return;
    list.append(...items);
    items[0]?.querySelector("a")?.focus();
    more.hidden = list.children.length >= answer.hits.length;
  }

  takeSuggestion(): void {
    this.#parts.input.value = this.#answer?.suggestion ?? "";
  }

  async #connect(): Promise<Pagefind> {
    const pagefind = await loadPagefind();
    offerFilters(this.#parts, await pagefind.filters(), this.#chosen);
    return pagefind;
  }
}

/** Returns a way to search again for what is in the form. */
export function startSearch(container: HTMLElement, dialog: HTMLDialogElement | null): () => unknown {
  const parts = partsOf(container);
  const form = new SearchForm(parts, dialog);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const onPress = (button: HTMLElement, change: () => void): void =>
    button.addEventListener("click", () => {
      change();
      parts.input.focus();
      void form.search();
    });
  onPress(parts.suggestion, () => form.takeSuggestion());
  onPress(parts.clear, () => {
    for (const select of parts.selects) select.value = "";
  });
  // The second click of a double click would land on a result, which has just taken the button's place.
  container.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
  parts.more.addEventListener("click", () => form.showMore());
  parts.form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => form.search(), TYPING_PAUSE);
  });
  parts.form.addEventListener("submit", async (event) => {
    event.preventDefault();
    clearTimeout(timer);
    if ((await form.search()) && dialog) parts.list.querySelector("a")?.click();
  });
  container.addEventListener("keydown", (event) => moveFocus(event, parts));
  return () => form.search();
}
