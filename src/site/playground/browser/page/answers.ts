// The verified values and answers between a block's lines. The editor shows them while the code is the article's.
import { type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { create } from "../../../client/dom.ts";

export interface Answers {
  /** Each with the number of lines of code above it. */
  all: { line: number; text: string; kind: string }[];
  lines: number;
}

export function answersIn(code: HTMLElement): Answers {
  const answers: Answers = { all: [], lines: 0 };
  for (const node of code.querySelector("code")?.childNodes ?? []) {
    const text = node.textContent ?? "";
    if (node instanceof Element && node.matches("samp"))
      answers.all.push({ line: answers.lines, text: text.trimEnd(), kind: node.classList[1] ?? "" });
    else answers.lines += text.split("\n").length - 1;
  }
  return answers;
}

class Answer extends WidgetType {
  readonly #answer: Answers["all"][number];

  constructor(answer: Answers["all"][number]) {
    super();
    this.#answer = answer;
  }

  toDOM(): HTMLElement {
    return create("div", { class: `rp-verified ${this.#answer.kind}` }, this.#answer.text || " ");
  }
}

export const showAnswers = StateEffect.define<boolean>();

export function answerLines({ all, lines }: Answers, isShown: boolean): Extension {
  const decorate = (doc: Text): DecorationSet =>
    Decoration.set(
      // A value that fills several lines of a comment leaves no way to tell which line is which.
      (lines === doc.lines ? all : []).map((answer) =>
        Decoration.widget({ widget: new Answer(answer), block: true, side: answer.line ? 1 : -1 }).range(
          answer.line ? doc.line(answer.line).to : 0,
        ),
      ),
    );
  return StateField.define<DecorationSet>({
    create: ({ doc }) => (isShown ? decorate(doc) : Decoration.none),
    update(shown, { docChanged, effects, newDoc }) {
      const effect = effects.find((each) => each.is(showAnswers));
      if (effect?.value) return decorate(newDoc);
      return effect || docChanged ? Decoration.none : shown;
    },
    provide: (field) => EditorView.decorations.from(field),
  });
}
