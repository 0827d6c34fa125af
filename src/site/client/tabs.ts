// Without a script, tabs are sections one below the other. This puts them behind a row of buttons.
import { create } from "./dom.ts";
import { recall, remember } from "./storage.ts";

interface Tab {
  label: string;
  button: HTMLElement;
  panel: HTMLElement;
}

let groups: Tab[][] = [];
let lastChoice = recall("tab");

function select(group: Tab[], chosen: Tab | undefined): void {
  for (const tab of chosen ? group : []) {
    tab.button.ariaSelected = String(tab === chosen);
    tab.button.tabIndex = tab === chosen ? 0 : -1;
    tab.panel.hidden = tab !== chosen;
  }
}

/** Every group follows, so the page is scrolled to keep the pressed button where it was. */
function choose(own: Tab[], chosen: Tab): void {
  const { top } = chosen.button.getBoundingClientRect();
  for (const group of groups)
    select(group, group === own ? chosen : group.find((tab) => tab.label === chosen.label));
  scrollBy({ top: chosen.button.getBoundingClientRect().top - top, behavior: "instant" });
  chosen.button.focus();
  lastChoice = chosen.label;
  remember("tab", chosen.label);
}

function tabOf(panel: HTMLElement, id: string): Tab {
  const label = panel.querySelector(".rp-heading")?.textContent ?? "";
  const button = create("button", { type: "button", role: "tab", id, "aria-controls": `${id}-panel` }, label);
  Object.assign(panel, { role: "tabpanel", id: `${id}-panel` }).setAttribute("aria-labelledby", id);
  return { label, button, panel };
}

function groupOf(container: Element, number: number): Tab[] {
  const panels = [...container.querySelectorAll<HTMLElement>(":scope > .rp-tab")];
  const group = panels.map((panel, index) => tabOf(panel, `rp-tab-${number}-${index}`));
  group.forEach((tab, index) => {
    tab.button.addEventListener("click", () => choose(group, tab));
    tab.button.addEventListener("keydown", (event) => {
      const around = [index - 1, (index + 1) % group.length];
      const [ArrowLeft, ArrowRight] = container.matches(":dir(rtl)") ? around.reverse() : around;
      const step = { ArrowLeft, ArrowRight, Home: 0, End: -1 }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      choose(group, group.at(step) ?? tab);
    });
  });
  if (group.length) container.prepend(create("div", { role: "tablist" }, ...group.map((tab) => tab.button)));
  select(group, group.find((tab) => tab.label === recall("tab")) ?? group[0]);
  return group;
}

/** Opens the tabs and folds that hide an element. */
export function reveal(target: Element): void {
  for (const group of groups)
    select(
      group,
      group.find((tab) => tab.panel.contains(target)),
    );
  for (const fold of document.querySelectorAll("details")) fold.open ||= fold.contains(target);
}

/** A link may lead to a heading in a tab that is not the chosen one. */
function revealTarget(): void {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target?.closest(".rp-tab[hidden]")) return;
  reveal(target);
  target.scrollIntoView();
}

/** The choice may have changed while this page was in the back/forward cache. */
function followChoice({ persisted }: PageTransitionEvent): void {
  const label = recall("tab");
  if (!persisted || label === lastChoice) return;
  lastChoice = label;
  for (const group of groups)
    select(
      group,
      group.find((tab) => tab.label === label),
    );
}

export function enableTabs(): void {
  const fresh = document.querySelectorAll(".rp-tabs:not(:has(> [role=tablist]))");
  if (!fresh.length) return;
  groups = [...fresh].map(groupOf);
  addEventListener("hashchange", revealTarget);
  addEventListener("pageshow", followChoice);
  revealTarget();
}
