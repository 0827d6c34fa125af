// One press of Run, from a fresh sandbox to its end.
import { fillLabel, type PlaygroundLabels } from "../../../../render/script-labels.ts";
import { type Editable, OUTPUT_LIMIT, type Place, type Report } from "../../protocol.ts";
import type { ReadersJob } from "./job.ts";
import type { Output } from "./output.ts";
import type { Sandbox } from "./sandbox.ts";

export interface RunOptions {
  sandbox: Sandbox;
  /** The bytes that it has to download. */
  size: number;
  job: ReadersJob;
  example: Editable;
  output: Output;
  labels: PlaygroundLabels;
  onBlame(line: number): void;
  onEnd(): void;
}

const PROGRESS_PACE = 200;

export class Run {
  readonly #options: RunOptions;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #step = -1;
  /** The worker keeps to the limits by itself, but the reader's code runs there and may have got at it. */
  #room = { characters: OUTPUT_LIMIT.characters * 4, reports: OUTPUT_LIMIT.reports * 2 };
  #isOver = false;

  constructor(options: RunOptions) {
    this.#options = options;
    const { sandbox, size, job, example, output, labels } = options;
    const showProgress = (): void => {
      const percent = Math.floor((100 * sandbox.bytesReceived) / size);
      output.wait(
        fillLabel(percent < 100 ? labels.downloading : labels.starting, { language: example.label, percent }),
      );
      this.#timer = setTimeout(showProgress, PROGRESS_PACE);
    };
    showProgress();
    const start = (version: string | undefined): void => {
      if (this.#isOver) return;
      output.remark(version);
      output.wait(labels.running);
      this.#allowTime();
      sandbox.run({ steps: job.steps, firstOwn: job.firstOwn }, (report) => this.#take(report));
    };
    sandbox.ready.then(start, (error) => this.stop(`${labels.unavailable} (${error.message})`));
  }

  stop(reason?: string): void {
    if (this.#isOver) return;
    const { sandbox, output, onEnd } = this.#options;
    this.#isOver = true;
    clearTimeout(this.#timer);
    sandbox.close();
    if (reason) output.add("error", reason);
    output.finish();
    onEnd();
  }

  /** As when it was verified, each step has the time limit to itself. */
  #allowTime(): void {
    const { example, labels } = this.#options;
    clearTimeout(this.#timer);
    const reason = fillLabel(labels.tooLong, { seconds: example.timeout / 1000 });
    this.#timer = setTimeout(() => this.stop(reason), example.timeout);
  }

  #atLine(places: Place[], text: string): { line?: number; text: string } {
    const { job, example, labels } = this.#options;
    const line = places.map(job.lineAt).find(Boolean);
    if (!line) return { text: `${text}\n` };
    return {
      line,
      text: `${fillLabel(labels.atLine, { line: line + (example.firstLine ?? 1) - 1, text })}\n`,
    };
  }

  #take(report: Report): void {
    const { job, example, output, labels, onBlame } = this.#options;
    this.#room.characters -= "text" in report ? String(report.text).length : JSON.stringify(report).length;
    if (report.type === "flood" || this.#room.characters < 0 || this.#room.reports-- < 0) {
      this.stop(labels.tooMuch);
    } else if (report.type === "done") {
      this.stop();
    } else if (report.type === "unavailable") {
      this.stop(report.text);
    } else if (report.type === "step" && ++this.#step < job.steps.length) {
      this.#allowTime();
      const entry = job.entryOf(this.#step);
      if (entry) output.print(`${entry}\n`);
    } else if (report.type === "table") {
      output.print({ columns: report.columns.map(String), rows: report.rows });
    } else if (report.type === "stdout" || report.type === "stderr") {
      if (report.type === "stdout" || example.prompts) output.print(String(report.text));
      else output.add("stderr", report.text);
    } else if (report.type === "value") {
      const { line, text } = this.#atLine([report], report.text);
      if (line) output.add("values", text);
    } else if (report.type === "failure" && this.#step < job.firstOwn) {
      output.add("error", `${fillLabel(labels.failedAbove, { text: String(report.text) })}\n`);
    } else if (report.type === "failure") {
      const { line, text } = this.#atLine(report.places, report.text);
      if (line) onBlame(line);
      if (example.prompts) output.print(text);
      else output.add("error", text);
    }
  }
}
