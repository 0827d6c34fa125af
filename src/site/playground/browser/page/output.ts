// What the reader's code printed, set as the verified output is and labelled as theirs.
import type { Table } from "../../../../languages/language.ts";
import { panel, tableHtml, textHtml } from "../../../../render/block/output.ts";
import { escapeText, tag } from "../../../../render/html.ts";
import type { PlaygroundLabels } from "../../../../render/script-labels.ts";
import { create } from "../../../client/dom.ts";

type Part = string | Pick<Table, "columns" | "rows">;

/** How often a run that goes on printing is drawn. */
const PACE = 150;
const MARGIN = 16;

export class Output {
  /** It is on the page before there is anything in it, or a screen reader would not announce the first run. */
  readonly element = create("div", { class: "rp-yours", role: "status", "aria-live": "polite" });
  readonly #labels: PlaygroundLabels;
  #heading = "";
  #waiting = "";
  #isOutdated = false;
  /** Where the page was scrolled to when the output was last brought into view. */
  #scrolledTo = 0;
  #parts: Part[] = [];
  #texts = { stderr: "", values: "", error: "" };
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(labels: PlaygroundLabels) {
    this.#labels = labels;
  }

  begin(): void {
    [this.#heading, this.#parts, this.#texts] = [
      this.#labels.yourOutput,
      [],
      { stderr: "", values: "", error: "" },
    ];
    this.#waiting = this.#labels.running;
    this.#isOutdated = false;
    this.#scrolledTo = scrollY;
    this.element.ariaBusy = "true";
    this.#drawSoon();
  }

  /** Says what is happening, until the run is over. */
  wait(text: string): void {
    this.#waiting = text;
    this.#drawSoon();
  }

  /** Says whether the code has changed since this was printed. */
  outdate(isOutdated: boolean): void {
    this.#isOutdated = isOutdated;
    this.element.toggleAttribute("data-outdated", isOutdated);
    const heading = this.element.querySelector(".rp-heading");
    if (heading && heading.textContent !== this.#title()) heading.textContent = this.#title();
  }

  /** Adds to the heading. */
  remark(text: string | undefined): void {
    if (text) this.#heading += ` · ${text}`;
  }

  print(part: Part): void {
    const last = this.#parts.length - 1;
    if (typeof part === "string" && typeof this.#parts[last] === "string") this.#parts[last] += part;
    else this.#parts.push(part);
    this.#drawSoon();
  }

  add(kind: "stderr" | "values" | "error", text: string): void {
    this.#texts[kind] += text;
    this.#drawSoon();
  }

  finish(): void {
    this.#draw(true);
    this.element.ariaBusy = "false";
  }

  clear(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.element.ariaBusy = "false";
    this.element.replaceChildren();
  }

  #title(): string {
    return this.#heading + (this.#isOutdated ? ` · ${this.#labels.outOfDate}` : "");
  }

  /** On a small screen the output starts below the window. A reader who has scrolled since is left alone. */
  #bringIntoView(): void {
    const { top, height } = this.element.getBoundingClientRect();
    const { offsetTop = 0, height: room = innerHeight } = visualViewport ?? {};
    const hidden = top + Math.min(height, room / 2) - (offsetTop + room);
    if (hidden <= 0 || Math.abs(scrollY - this.#scrolledTo) > 1) return;
    scrollBy({ top: hidden + MARGIN, behavior: "instant" });
    this.#scrolledTo = scrollY;
  }

  #drawSoon(): void {
    this.#timer ??= setTimeout(() => this.#draw(false), PACE);
  }

  #draw(isOver: boolean): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const labels = this.#labels;
    const { stderr, values, error } = this.#texts;
    const noRows = tag("p", { class: "rp-note" }, escapeText(labels.noRows));
    const printed = this.#parts.map((part) =>
      typeof part === "string" ? textHtml(part, labels) : tableHtml(part) + (part.rows.length ? "" : noRows),
    );
    const others =
      panel("values", labels.values, textHtml(values, labels)) +
      panel("stderr", labels.standardError, textHtml(stderr, labels)) +
      panel("expected", labels.error, textHtml(error, labels));
    const note = isOver ? (others ? "" : labels.noOutput) : this.#waiting;
    // These are the functions that set the verified output, and they escape all that they are given.
    this.element.innerHTML = panel("stdout", this.#title(), printed.join("") || " ") + others;
    if (note && !(isOver && printed.join("")))
      this.element.firstElementChild?.append(create("p", { class: "rp-note" }, note));
    this.#bringIntoView();
  }
}
