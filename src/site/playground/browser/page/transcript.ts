// A transcript in the editor: where its entries begin, and which prompt Enter gives.
import type { Language } from "@codemirror/language";
import { isIncomplete } from "../../../../languages/sql/statements.ts";
import type { Editable } from "../../protocol.ts";

/** A line of the code that runs. `number` is its line in the editor, from 1, unless it is hidden. */
export interface Line {
  text: string;
  number?: number;
}

export interface Entry {
  /** Without prompts. */
  code: Line[];
  /** As it stands in the editor. */
  shown: string;
}

type Prompts = NonNullable<Editable["prompts"]>;

/** Whether a prompt would wait for another line after this code. */
export type GoesOn = (code: string) => boolean;

export const textOf = (lines: readonly Line[]): string => lines.map(({ text }) => text).join("\n");

export function goesOnIn(language: string, { parser }: Language): GoesOn {
  if (language === "sql") return isIncomplete;
  return (code) => {
    const tree = parser.parse(code);
    let isCutShort = false;
    tree.iterate({
      enter({ type, to }) {
        isCutShort ||= type.isError && to >= code.trimEnd().length;
      },
    });
    // Python ends a compound statement at an empty line.
    const isCompound = language === "python" && tree.topNode.lastChild?.getChild("Body");
    return isCompound ? !/\n\s*$/.test(code) : isCutShort && !/^\.\w+\s*$/.test(code);
  };
}

/** Declared names in JavaScript, or nothing if the code does not parse. */
export function namesIn(code: string, { parser }: Language): string[] | undefined {
  const names: string[] = [];
  let parses = true;
  parser.parse(code).iterate({
    enter({ type, name, from, to, node }) {
      parses &&= !type.isError;
      if (
        name === "VariableDefinition" ||
        (name === "PropertyName" && node.parent?.name === "PatternProperty")
      )
        names.push(code.slice(from, to));
    },
  });
  return parses ? names : undefined;
}

function allEntriesOf(lines: readonly Line[], prompts: Prompts, goesOn: GoesOn): Entry[] {
  const [first, further] = [new RegExp(prompts.first), new RegExp(prompts.further ?? "(?!)")];
  const entries: Entry[] = [];
  for (const line of lines) {
    let text = line.text.replace(first.test(line.text) ? first : further, "");
    // A reader may type the prompt after the one that Enter gave.
    if (first.test(line.text)) text = text.replace(first, "");
    const last = entries.at(-1);
    const continues = text === line.text ? last && goesOn(textOf(last.code)) : !first.test(line.text);
    if (last && continues) {
      last.code.push({ ...line, text });
      last.shown += `\n${line.text}`;
    } else {
      entries.push({ code: [{ ...line, text }], shown: line.text });
    }
  }
  return entries;
}

/** A line without a prompt is an entry of its own, unless the entry above it is unfinished. */
export function entriesOf(lines: readonly Line[], prompts: Prompts, goesOn: GoesOn): Entry[] {
  return allEntriesOf(lines, prompts, goesOn).filter(({ code }) => textOf(code).trim());
}

const CONTINUATIONS: Record<string, string> = { python: "... ", sql: "   ...> " };

/** The start of the line that Enter makes after `before`, and whether it finishes an entry. */
export function nextPrompt(
  before: string,
  { prompts, language }: Editable,
  goesOn: GoesOn,
): { prompt: string; finishes: boolean } {
  const lines = before.split("\n").map((text) => ({ text }));
  const code = textOf(allEntriesOf(lines, prompts as Prompts, goesOn).at(-1)?.code ?? []);
  if (!code.trim() || !goesOn(code)) return { prompt: prompts?.usual ?? "", finishes: Boolean(code.trim()) };
  const last = code.slice(code.lastIndexOf("\n") + 1);
  const deeper = /[:{[(]\s*$/.test(last) ? (language === "python" ? "    " : "  ") : "";
  return {
    prompt: (CONTINUATIONS[language] ?? "| ") + (/^\s*/.exec(last)?.[0] ?? "") + deeper,
    finishes: false,
  };
}
