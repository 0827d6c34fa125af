// What pressing Edit loads.
import type { Editable, Programs } from "../../protocol.ts";
import { Cell } from "./cell.ts";
import { loadGrammar } from "./editor.ts";
import { keepEdits, keptEdits } from "./kept.ts";
import { Notebook } from "./notebook.ts";
import STYLES from "./playground.css";
import { download, warmUp } from "./sandbox.ts";

// An adopted sheet survives a client-side router, which replaces the document's head.
const sheet = new CSSStyleSheet();
sheet.replaceSync(STYLES);
document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];

const notebooks = new Map<string, Notebook>();

/** A button names its article's programs, with the example's index as the fragment. */
async function subjectOf(button: HTMLElement) {
  const url = new URL(button.dataset.program ?? "", location.href);
  const json = await (await download(new URL(url.pathname, url))).text();
  const prefix = button.closest<HTMLElement>("[data-block]")?.dataset.block?.replace(/\d+$/, "") ?? "";
  const notebook = notebooks.get(url.pathname) ?? new Notebook(JSON.parse(json) as Programs, prefix);
  notebooks.set(url.pathname, notebook);
  const index = Number(url.hash.slice(1));
  const example = notebook.programs.examples[index] as Editable;
  const urls = (notebook.programs.runtimes[example.runtime] ?? []).map((name) => new URL(name, url));
  return { button, notebook, index, example, urls };
}

async function open(subject: Awaited<ReturnType<typeof subjectOf>>): Promise<Cell | undefined> {
  const grammar = await loadGrammar(subject.example.language);
  // Restoring and a press of Edit may both have asked for it.
  return subject.button.isConnected ? new Cell({ ...subject, grammar }) : undefined;
}

export async function edit(button: HTMLElement): Promise<void> {
  const subject = await subjectOf(button);
  warmUp(subject.urls);
  (await open(subject))?.focus();
}

/** Opens the editors that had edits in them. Edits to code that the article no longer has are dropped. */
export async function restore(buttons: HTMLElement[]): Promise<void> {
  const [subjects] = await Promise.all([Promise.all(buttons.map(subjectOf)), document.fonts.ready]);
  const kept = keptEdits();
  const present = [...notebooks.values()].flatMap(({ programs }) => programs.examples.map(({ key }) => key));
  for (const key of Object.keys(kept).filter((each) => !present.includes(each)))
    keepEdits({ [key]: undefined });
  for (const subject of subjects) if (kept[subject.example.key]?.isOpen) await open(subject);
}
