// From what is in the editors to the steps that a worker is given.
import type { Editable, Job, Place, Step } from "../../protocol.ts";
import { entriesOf, type GoesOn, type Line, textOf } from "./transcript.ts";

export interface ReadersJob extends Job {
  /** Some of the earlier steps are the reader's too. */
  hasEarlierEdits: boolean;
  /** For an entry of a transcript, the entry as it stands in the editor. */
  entryOf(step: number): string | undefined;
  /** The editor's line at a place in one of the steps. */
  lineAt(place: Place): number | undefined;
}

/** An example as it stands in its editor. */
export interface Draft {
  example: Editable;
  lines: Line[];
  goesOn: GoesOn;
}

function partsOf({ example: { prompts }, lines, goesOn }: Draft): { code: Line[]; shown?: string }[] {
  return prompts ? entriesOf(lines, prompts, goesOn) : [{ code: lines }];
}

function stepsOf(draft: Draft, action: Step["action"]): Step[] {
  const { own } = draft.example;
  if (action === "run") return partsOf(draft).map(({ code }) => ({ ...own, code: textOf(code) }));
  return own.file === undefined ? [] : [{ ...own, action, code: `${textOf(draft.lines)}\n` }];
}

/** `edited` has the other examples that the reader has changed, by their indexes. */
export function jobOf(
  example: Editable,
  all: Step[],
  lines: Line[],
  goesOn: GoesOn = () => true,
  edited: ReadonlyMap<number | undefined, Draft> = new Map(),
): ReadersJob {
  const { earlier, spare } = example;
  const hasEarlierEdits = earlier.some((index) => edited.has(all[index]?.example));
  const words = new Set(textOf(lines).match(/[\p{ID_Continue}$]+/gu));
  // An edit may give any example an effect on this one.
  const unneeded = new Set(
    hasEarlierEdits || spare?.names.some((name) => words.has(name)) ? [] : spare?.steps,
  );
  const kept = earlier.filter((index) => !unneeded.has(index)).map((index) => all[index] as Step);
  const before = kept.flatMap((step, at) => {
    const draft = edited.get(step.example);
    // The entries of a transcript are replaced together.
    const isFurther = kept[at - 1]?.example === step.example && kept[at - 1]?.action === step.action;
    return !draft ? step : isFurther ? [] : stepsOf(draft, step.action);
  });
  const own = { example, lines, goesOn };
  before.push(...stepsOf(own, "save"));
  const parts = partsOf(own);
  return {
    steps: [...before, ...stepsOf(own, "run")],
    firstOwn: before.length,
    hasEarlierEdits,
    entryOf: (step) => parts[step - before.length]?.shown?.trimEnd(),
    lineAt({ step, line }) {
      const { code = [] } = parts[step - before.length] ?? {};
      return code[Math.min(line, code.length) - 1]?.number;
    },
  };
}
