/**
 * Splits a stream into what the example printed and the driver's messages. A message is the mark, one line
 * of JSON and a newline. It travels in the output itself, so that their order is certain.
 */
export class FrameReader {
  readonly #mark: string;
  readonly #onText: (text: string) => void;
  readonly #onFrame: (frame: string) => void;
  #held = "";
  #inFrame = false;

  constructor(mark: string, onText: (text: string) => void, onFrame: (frame: string) => void) {
    this.#mark = mark;
    this.#onText = onText;
    this.#onFrame = onFrame;
  }

  push(chunk: string): void {
    let rest = chunk;
    while (rest) rest = this.#inFrame ? this.#readFrame(rest) : this.#readText(this.#take() + rest);
  }

  /** The stream has ended, so what looked like the start of a mark was text. */
  flush(): void {
    const held = this.#take();
    if (held && !this.#inFrame) this.#onText(held);
  }

  #take(): string {
    const held = this.#held;
    this.#held = "";
    return held;
  }

  #readFrame(text: string): string {
    const end = text.indexOf("\n");
    this.#held += end < 0 ? text : text.slice(0, end);
    if (end < 0) return "";
    this.#inFrame = false;
    this.#onFrame(this.#take());
    return text.slice(end + 1);
  }

  #readText(text: string): string {
    let end = text.indexOf(this.#mark);
    this.#inFrame = end >= 0;
    if (!this.#inFrame) {
      const partial = text.lastIndexOf(this.#mark.charAt(0));
      end = partial >= 0 && this.#mark.startsWith(text.slice(partial)) ? partial : text.length;
      this.#held = text.slice(end);
    }
    if (end) this.#onText(text.slice(0, end));
    return this.#inFrame ? text.slice(end + this.#mark.length) : "";
  }
}
