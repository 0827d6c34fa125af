// An article's open editors. As in a notebook, an edit reaches the later examples and outdates their outputs.
import { create } from "../../../client/dom.ts";
import type { Programs } from "../../protocol.ts";
import type { Draft } from "./job.ts";

export interface Member {
  /** Nothing while the code is the article's. */
  edits(): Draft | undefined;
  /** Checks the reader's output against the code as it is now. Returns whether it has one that still holds. */
  refresh(): boolean;
  /** A client-side router may have taken it away with the rest of the page. */
  isOnPage(): boolean;
}

export class Notebook {
  readonly programs: Programs;
  /** By the index of the example. */
  readonly members = new Map<number, Member>();
  /** What `data-block` starts with in this article. */
  readonly #prefix: string;

  constructor(programs: Programs, prefix: string) {
    this.programs = programs;
    this.#prefix = prefix;
  }

  edited(): Map<number, Draft> {
    const drafts = new Map<number, Draft>();
    for (const [index, member] of this.members) {
      const draft = member.isOnPage() && member.edits();
      if (draft) drafts.set(index, draft);
    }
    return drafts;
  }

  /** Has each verified output say whether it is still that of the code above it. */
  refresh(): void {
    const { labels, examples } = this.programs;
    const edited = [...this.edited().values()].map(({ example }) => example);
    const later = new Set(edited.flatMap(({ later }) => later));
    const runAgain = new Set(
      [...this.members].flatMap(([index, member]) => (member.refresh() ? examples[index]?.block : [])),
    );
    for (const element of document.querySelectorAll<HTMLElement>(`[data-block^="${this.#prefix}"]`)) {
      const block = Number(element.dataset.block?.slice(this.#prefix.length));
      const isOfOriginal = later.has(block) || edited.some((example) => example.block === block);
      for (const heading of element.querySelectorAll(".rp-output > .rp-heading:first-child:not(.rp-yours *)"))
        keepPart(heading, "span", "rp-original", isOfOriginal && ` · ${labels.ofOriginal}`);
      keepPart(
        element,
        "p",
        "rp-stale",
        later.has(block) && !runAgain.has(block) && labels.editedAbove,
        OUTPUTS,
      );
      const hasProse =
        !element.matches("div.rp-example") && edited.some(({ prose }) => prose.includes(block));
      keepPart(element, "p", "rp-stale-prose", hasProse && labels.proseBelow);
    }
  }
}

const OUTPUTS = ":scope > :is(.rp-yours, .rp-output, .rp-version, .rp-bar)";

/** Adds or removes a remark. It goes last, or before the first element that `before` selects. */
function keepPart(parent: Element, name: string, kind: string, text: string | false, before?: string): void {
  const present = parent.querySelector(`:scope > .${kind}`);
  if (!text) present?.remove();
  else if (!present)
    parent.insertBefore(create(name, { class: kind }, text), before ? parent.querySelector(before) : null);
}
