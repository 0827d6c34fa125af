// A reader's edits, kept in the browser's storage by page and example.
import { editsKey, forget, recall, remember } from "../../../client/storage.ts";

export interface Text {
  text: string;
  /** Where the hidden lines stand in it. */
  anchors: number[];
}

export type Kept = Record<string, (Text & { isOpen: boolean }) | undefined>;

export function keptEdits(): Kept {
  try {
    return JSON.parse(recall(editsKey()) ?? "{}") ?? {};
  } catch {
    return {};
  }
}

/** An example whose value is `undefined` is forgotten. */
export function keepEdits(changes: Kept): void {
  const json = JSON.stringify({ ...keptEdits(), ...changes });
  if (json === "{}") forget(editsKey());
  else remember(editsKey(), json);
}
