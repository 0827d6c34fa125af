// CodeMirror, set in the type and the colours of the block that it replaces.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  indentOnInput,
  indentUnit,
  type Language,
  syntaxHighlighting,
} from "@codemirror/language";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { Editable } from "../../protocol.ts";
import { type Answers, answerLines, showAnswers } from "./answers.ts";
import type { Text } from "./kept.ts";
import { type GoesOn, type Line, nextPrompt } from "./transcript.ts";

const GRAMMARS: Record<string, () => Promise<Language>> = {
  javascript: async () => (await import("./grammars/javascript.ts")).javascriptLanguage,
  typescript: async () => (await import("./grammars/javascript.ts")).typescriptLanguage,
  python: async () => (await import("./grammars/python.ts")).pythonLanguage,
  sql: async () => (await import("./grammars/sql.ts")).SQLite.language,
};

export const loadGrammar = (language: string): Promise<Language> =>
  (GRAMMARS[language] as () => Promise<Language>)();

/** The classes of the site's own highlighting. */
const TOKENS = tagHighlighter([
  { tag: tags.comment, class: "rp-c" },
  { tag: [tags.keyword, tags.self], class: "rp-k" },
  { tag: [tags.string, tags.regexp], class: "rp-s" },
  { tag: [tags.number, tags.bool, tags.null, tags.escape], class: "rp-n" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: "rp-f" },
  { tag: tags.function(tags.definition(tags.variableName)), class: "rp-f" },
  { tag: [tags.typeName, tags.className], class: "rp-t" },
]);

const blame = StateEffect.define<number | undefined>();
const blamed = StateField.define({
  create: () => Decoration.none,
  update(marks, { docChanged, effects, newDoc }) {
    const effect = effects.find((each) => each.is(blame));
    if (!effect?.value || effect.value > newDoc.lines) return effect || docChanged ? Decoration.none : marks;
    return Decoration.set(Decoration.line({ class: "rp-blamed" }).range(newDoc.line(effect.value).from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export interface EditorOptions {
  example: Editable;
  grammar: Language;
  answers: Answers;
  goesOn: GoesOn;
  /** Edits from an earlier visit. */
  kept: Text | undefined;
  label: string;
  wraps: boolean;
  onRun(): void;
  onChange(): void;
}

export class Editor {
  readonly view: EditorView;
  readonly #original: string;
  /** Each hidden line, with the offset in the original text of the line that it stands before. */
  readonly #hidden: { text: string; at: number }[] = [];
  /** Those offsets as they are now. */
  #anchors: number[];

  constructor({ example, grammar, answers, goesOn, kept, label, wraps, onRun, onChange }: EditorOptions) {
    let shown = "";
    for (const [index, text] of example.own.code.split("\n").entries()) {
      if (example.hiddenLines.includes(index + 1)) this.#hidden.push({ text, at: shown.length });
      else shown += `${text}\n`;
    }
    this.#original = shown.slice(0, -1);
    this.#anchors = kept?.anchors ?? this.#hidden.map(({ at }) => at);
    const run = (): boolean => {
      onRun();
      return true;
    };
    // As at a real prompt, Enter after the last entry has it answered.
    const enter = (view: EditorView): boolean => {
      const { doc, selection } = view.state;
      const { from, to } = selection.main;
      if (!example.prompts || from === doc.lineAt(from).from) return false;
      const { prompt, finishes } = nextPrompt(doc.sliceString(0, from), example, goesOn);
      view.scrollDOM.scrollLeft = 0;
      view.dispatch(view.state.replaceSelection(`\n${prompt}`), { scrollIntoView: true, userEvent: "input" });
      return finishes && to === doc.length ? run() : true;
    };
    const { firstLine, language } = example;
    this.view = new EditorView({
      doc: kept?.text ?? this.#original,
      extensions: [
        // Tab is left to the browser, so that it always moves on.
        keymap.of([
          { key: "Mod-Enter", run },
          { key: "Ctrl-Enter", run },
          { key: "Enter", run: enter },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        history(),
        grammar,
        syntaxHighlighting(TOKENS),
        bracketMatching(),
        example.prompts ? [] : indentOnInput(),
        answerLines(answers, !kept),
        indentUnit.of(
          /^[ \t]+(?=\S)/m.exec(shown)?.[0].replace(/^ {5,}|^ $/, "  ") ??
            (language === "python" ? "    " : "  "),
        ),
        EditorState.tabSize.of(4),
        blamed,
        wraps ? EditorView.lineWrapping : [],
        firstLine === undefined ? [] : lineNumbers({ formatNumber: (line) => String(line + firstLine - 1) }),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, changes, state }) => {
          if (!docChanged) return;
          const isEdited = state.doc.toString() !== this.#original;
          // Lines that come after all the shown ones stay there, and those amid replaced text follow the new text.
          const follow = (at: number): number => {
            if (at > changes.length) return state.doc.length + 1;
            if (changes.touchesRange(at) !== "cover") return changes.mapPos(at);
            return state.doc.lineAt(changes.mapPos(at, 1)).to + 1;
          };
          this.#anchors = isEdited ? this.#anchors.map(follow) : this.#hidden.map(({ at }) => at);
          onChange();
        }),
      ],
    });
  }

  get isEdited(): boolean {
    return this.view.state.doc.toString() !== this.#original;
  }

  text(): Text {
    return { text: this.view.state.doc.toString(), anchors: this.#anchors };
  }

  showAnswers(isShown: boolean): void {
    this.view.dispatch({ effects: showAnswers.of(isShown) });
  }

  /** The code with its hidden lines back in it. */
  lines(): Line[] {
    const { doc } = this.view.state;
    const hiddenIn = (from: number, to: number): Line[] =>
      this.#hidden.filter((_, n) => from <= (this.#anchors[n] ?? 0) && (this.#anchors[n] ?? 0) <= to);
    const lines: Line[] = [];
    for (let number = 1; number <= doc.lines; number++) {
      const { from, to, text } = doc.line(number);
      lines.push(...hiddenIn(from, to), { text, number });
    }
    return [...lines, ...hiddenIn(doc.length + 1, Infinity)];
  }

  /** Marks the line of an error, until the next edit. */
  blame(line: number | undefined): void {
    this.view.dispatch({ effects: blame.of(line) });
  }

  /** It can be undone. */
  reset(): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: this.#original };
    this.view.dispatch({ changes, effects: [blame.of(undefined), showAnswers.of(true)] });
  }
}
