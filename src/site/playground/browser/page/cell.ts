// One example while its editor is open: the buttons, the runs and the reader's output.
import type { Language } from "@codemirror/language";
import { asScript } from "../../../../render/block/copy-script.ts";
import { copy } from "../../../client/copy.ts";
import { create } from "../../../client/dom.ts";
import { labels as pageLabels } from "../../../client/labels.ts";
import type { Editable } from "../../protocol.ts";
import { answersIn } from "./answers.ts";
import { type Block, blockOf, replaceCode } from "./block.ts";
import { Editor } from "./editor.ts";
import { type Draft, jobOf, type ReadersJob } from "./job.ts";
import { keepEdits, keptEdits } from "./kept.ts";
import type { Member, Notebook } from "./notebook.ts";
import { Output } from "./output.ts";
import { Run } from "./run.ts";
import { takeSandbox, warmUp } from "./sandbox.ts";
import { entriesOf, type GoesOn, goesOnIn, namesIn, textOf } from "./transcript.ts";

function action(name: string, label: string, onPress: (button: HTMLElement) => void): HTMLElement {
  const button = create("button", { type: "button", class: `rp-action ${name}` }, label);
  button.addEventListener("click", () => onPress(button));
  return button;
}

export interface CellOptions {
  /** The Edit button. */
  button: HTMLElement;
  notebook: Notebook;
  index: number;
  grammar: Language;
  /** The files of its runtime. */
  urls: URL[];
}

export class Cell implements Member {
  readonly #options: CellOptions;
  readonly #example: Editable;
  readonly #block: Block;
  readonly #editor: Editor;
  readonly #output: Output;
  readonly #goesOn: GoesOn;
  readonly #buttons: Record<"stop" | "copy" | "reset" | "close" | "run", HTMLElement>;
  readonly #note: string | undefined;
  readonly #restorePage: () => void;
  #run: Run | undefined;
  /** The steps that the reader's output came from. */
  #ranWith: string | undefined;

  constructor(options: CellOptions) {
    const { button, notebook, index, grammar, urls } = options;
    const { labels, examples } = notebook.programs;
    const example = examples[index] as Editable;
    this.#options = options;
    this.#example = example;
    this.#block = blockOf(button);
    this.#output = new Output(labels);
    this.#goesOn = goesOnIn(example.language, grammar);
    this.#note = example.language === "typescript" ? labels.typesStripped : undefined;
    const answers = answersIn(this.#block.code);
    this.#editor = new Editor({
      example,
      grammar,
      answers,
      goesOn: this.#goesOn,
      kept: keptEdits()[example.key],
      label: labels.editor,
      wraps: getComputedStyle(this.#block.code).whiteSpace === "pre-wrap",
      onRun: () => this.#start(),
      onChange: () => this.#keep(true),
    });
    // An editor that a reload has opened again downloads its runtime only once it is used.
    this.#editor.view.contentDOM.addEventListener("focus", () => this.#run || warmUp(urls));
    this.#buttons = {
      stop: action("rp-stop", labels.stop, () => this.#run?.stop(labels.stopped)),
      copy: action("rp-copy-edits", pageLabels.copy, (pressed) => copy(pressed, this.#code())),
      reset: action("rp-reset", labels.reset, () => this.#reset()),
      close: action("rp-close", labels.close, () => this.#close()),
      run: action("rp-run", labels.run, () => this.#start()),
    };
    this.#buttons.run.title = labels.runKeys;
    this.#buttons.stop.hidden = true;
    this.#restorePage = this.#takePlace(this.#editor.isEdited ? 0 : answers.all.length);
    notebook.members.set(index, this);
    this.#keep(true);
  }

  focus(): void {
    this.#editor.view.contentDOM.focus({ preventScroll: true });
  }

  isOnPage(): boolean {
    return this.#block.frame.isConnected;
  }

  edits(): Draft | undefined {
    if (!this.#editor.isEdited) return undefined;
    return { example: this.#example, lines: this.#editor.lines(), goesOn: this.#goesOn };
  }

  refresh(): boolean {
    if (!this.#ranWith) return false;
    const holds = this.#ranWith === JSON.stringify(this.#job().steps);
    this.#output.outdate(!holds);
    return holds;
  }

  /** Returns a function that undoes it. */
  #takePlace(answerLines: number): () => void {
    const { button } = this.#options;
    const { frame, code } = this.#block;
    const { view } = this.#editor;
    const bar = button.closest("figcaption, .rp-bar") as HTMLElement;
    bar.style.minHeight = `${bar.getBoundingClientRect().height}px`;
    frame.dataset.editing = "";
    const above = frame.querySelector(":scope > .rp-stale") ?? code;
    if (frame.contains(above)) above.after(this.#output.element);
    else frame.prepend(this.#output.element);
    const isNumbered = this.#example.firstLine !== undefined;
    const box = replaceCode(this.#block, view.dom, view.state.doc.lines + answerLines, isNumbered);
    const remark = create("span", { class: "rp-remark", title: this.#note ?? "" }, this.#note ?? "");
    button.replaceWith(remark, ...Object.values(this.#buttons));
    return () => {
      remark.replaceWith(button);
      for (const part of [...Object.values(this.#buttons), this.#output.element]) part.remove();
      box.replaceWith(code);
      delete frame.dataset.editing;
      bar.style.minHeight = "";
    };
  }

  #job(): ReadersJob {
    const { notebook } = this.#options;
    return jobOf(
      this.#example,
      notebook.programs.steps,
      this.#editor.lines(),
      this.#goesOn,
      notebook.edited(),
    );
  }

  #code(): string {
    const { prompts, language } = this.#example;
    if (!prompts) return textOf(this.#editor.lines());
    const entries = entriesOf(this.#editor.lines(), prompts, this.#goesOn).map(({ code }) => textOf(code));
    if (!language.endsWith("script")) return entries.join("\n");
    return asScript(entries, (code) => namesIn(code, this.#options.grammar));
  }

  #keep(isOpen: boolean): void {
    const text = this.#editor.isEdited ? { ...this.#editor.text(), isOpen } : undefined;
    keepEdits({ [this.#example.key]: text });
    this.#options.notebook.refresh();
  }

  #start(): void {
    const { notebook, urls } = this.#options;
    const { labels, sizes } = notebook.programs;
    const { stop, run } = this.#buttons;
    const job = this.#job();
    this.#run?.stop();
    this.#editor.blame(undefined);
    this.#editor.showAnswers(false);
    this.#output.begin();
    this.#output.remark(job.hasEarlierEdits ? labels.withEdits : undefined);
    this.#output.remark(this.#note);
    this.#ranWith = JSON.stringify(job.steps);
    notebook.refresh();
    stop.hidden = false;
    this.#run = new Run({
      sandbox: takeSandbox(urls),
      size: sizes[this.#example.runtime] ?? 0,
      job,
      example: this.#example,
      output: this.#output,
      labels,
      onBlame: (line) => this.#editor.blame(line),
      onEnd() {
        if (document.activeElement === stop) run.focus({ preventScroll: true });
        stop.hidden = true;
        warmUp(urls);
      },
    });
  }

  #reset(): void {
    this.#run?.stop();
    this.#output.clear();
    this.#ranWith = undefined;
    this.#editor.reset();
    this.#options.notebook.refresh();
  }

  /** The edits are kept for the next press of Edit. Until then no run uses them, since the page does not show them. */
  #close(): void {
    const { button, notebook, index } = this.#options;
    this.#run?.stop();
    notebook.members.delete(index);
    this.#restorePage();
    this.#keep(false);
    this.#editor.view.destroy();
    button.focus();
  }
}
