// `--update`: writes real output over the pins, value comments and transcript answers that differ from it.
import path from "node:path";
import type { Problem, Source } from "../../article/article.ts";
import { readText } from "../../article/decode.ts";
import { linesOf, placeIn, sourceOf } from "../../article/source.ts";
import { isComment } from "../../article/transcript.ts";
import { messageOf } from "../../errors.ts";
import type { Language } from "../../languages/language.ts";
import { compareOutput } from "../claims/mismatch.ts";
import { outputLines, significantLines } from "../claims/pin.ts";
import type { Verifier } from "../verifier.ts";
import type { ArticleResult, ExampleResult } from "../result.ts";
import { harmOf, lossIn, rewriteValue } from "./comments.ts";
import { rewriteOrdered, rewriteUnordered } from "./rewrite.ts";
import { TextFile } from "./text-file.ts";
import { withoutRemarks } from "../claims/transcript.ts";

export interface Update {
  file: string;
  /** How many pins, comments and answers were rewritten. */
  count: number;
  /** Why it was left as it is, if it was. */
  refused?: string;
}

/** A refuted claim that is left as it is. */
export interface Refusal {
  file: string;
  line: number;
  reason: string;
}

/** Rewrites the lines of `source` that count. With none, the output goes after line `anchor`. */
function rewriteLines(
  file: TextFile,
  source: Source,
  output: string,
  { anchor, margin, unordered }: { anchor: number; margin: string; unordered?: boolean },
): void {
  const written = significantLines(source.text).map(({ text, index }) => ({
    text,
    line: placeIn(source, { line: index + 1 }).line,
  }));
  const rewritten = (unordered ? rewriteUnordered : rewriteOrdered)(
    written.map(({ text }) => text),
    outputLines(output),
  );
  const kept = new Set(rewritten);
  for (const [index, { line }] of written.entries()) if (!kept.has(index)) file.replace(line);
  let after = written[0] ? written[0].line - 1 : anchor;
  let fresh: string[] = [];
  for (const each of [...rewritten, written.length]) {
    if (typeof each === "string") fresh.push(each ? margin + each : margin.trimEnd());
    else {
      file.insertAfter(after, fresh);
      fresh = [];
      after = written[each]?.line ?? after;
    }
  }
}

class Editor {
  readonly refusals: Refusal[] = [];
  /** How many places were rewritten in each example. */
  readonly edited = new Map<ExampleResult, number>();
  readonly files = new Map<string, { text: TextFile; count: number; stale?: boolean }>();
  readonly #root: string;
  /** Two articles may include the same comment. */
  readonly #done = new Set<string>();

  constructor(root: string) {
    this.#root = root;
  }

  article({ article, examples }: ArticleResult, leftAlone: ReadonlySet<ExampleResult>): void {
    if (!this.files.has(article.file))
      this.files.set(article.file, { text: new TextFile(article.path, article), count: 0 });
    const { text } = this.files.get(article.file) as { text: TextFile };
    for (const result of examples) {
      // Output that comes with a crash, or with an expectation that was not met, is nothing to keep.
      if (!result.problems.length || !result.problems.every(({ updatable }) => updatable)) continue;
      if (leftAlone.has(result)) continue;
      const { example } = result;
      const before = this.#done.size;
      this.#example(result, text);
      if (this.#done.size > before) this.edited.set(result, this.#done.size - before);
      for (const { fence } of [example, ...example.pins, ...(example.announced ? [example.announced] : [])])
        text.guard(fence);
    }
  }

  #example(result: ExampleResult, articleText: TextFile): void {
    const { example } = result;
    for (const { body, stream, unordered, fence } of example.pins) {
      if (!compareOutput(body, result[stream], { subject: "output", unordered })) continue;
      this.#edit(body, fence.line, (file) =>
        rewriteLines(file, body, result.mended?.[stream] ?? result[stream], {
          anchor: fence.line,
          margin: articleText.marginOf(fence),
          unordered,
        }),
      );
    }
    const { stale, text: pasted = "" } = result.pasted ?? {};
    if (stale && example.announced) {
      const { fence } = example.announced;
      const place = { anchor: fence.line, margin: articleText.marginOf(fence) };
      if (this.#keepsNotes(stale, pasted))
        this.#edit(stale, fence.line, (file) => rewriteLines(file, stale, pasted, place));
    }
    for (const value of result.values.filter(({ matches }) => !matches)) {
      const { file, line } = placeIn(example.code, value);
      const reason = harmOf(value, example);
      if (reason) this.refusals.push({ file, line, reason });
      else this.#edit(example.code, line, (text) => rewriteValue(text, example, value));
    }
    for (const [index, { matches, text, mended = text }] of result.answers.entries()) {
      const entry = example.entries?.[index];
      const whole = !matches && entry?.answer && withoutRemarks(entry.answer, example.language as Language);
      if (!whole) continue;
      // Comments at the end of an answer introduce the next entry.
      const own =
        linesOf(whole).findLastIndex(({ text }) => !isComment(text, example.language as Language)) + 1;
      const answer = own ? sourceOf(whole.file, linesOf(whole).slice(0, own)) : whole;
      if (!this.#keepsNotes(answer, text)) continue;
      const { line, column } = placeIn(entry.code);
      this.#edit(answer, line, (file) => {
        const margin = file.line(line).slice(0, column - 1 - (entry.lines[0]?.prompt.length ?? 0));
        rewriteLines(file, answer, mended, { anchor: placeIn(answer).line - 1, margin });
      });
    }
  }

  #keepsNotes(written: Source, real: string): boolean {
    const reason = lossIn(written.text, real);
    if (reason) this.refusals.push({ ...placeIn(written), reason });
    return !reason;
  }

  #edit(source: Source, line: number, change: (file: TextFile) => void): void {
    const key = `${line} ${source.file}`;
    if (this.#done.has(key)) return;
    this.#done.add(key);
    const file = path.resolve(this.#root, source.file);
    const open = this.files.get(source.file) ?? {
      text: new TextFile(file, readText(file, Infinity)),
      count: 0,
    };
    this.files.set(source.file, open);
    open.count++;
    if (open.text.holds(source)) change(open.text);
    else open.stale = true;
  }
}

/** Tries the edits without saving them. Returns the examples that they would not mend, each with the reason. */
async function tryOut(
  editor: Editor,
  results: readonly ArticleResult[],
  verifier: Verifier,
): Promise<Map<ExampleResult, string>> {
  const edited = results.filter(({ article }) => editor.files.get(article.file)?.text.changed);
  const texts = new Map(
    edited.map(({ article }) => [article.path, editor.files.get(article.file)?.text.text as string]),
  );
  const trials = await verifier.verify([...texts.keys()], { texts, quiet: true });
  const harmed = new Map<ExampleResult, string>();
  for (const [index, { article, examples }] of edited.entries()) {
    const trial = trials[index] as ArticleResult;
    const isIntact =
      trial.examples.length === examples.length && trial.article.problems.length <= article.problems.length;
    for (const [at, result] of examples.entries()) {
      const [count, problems] = [editor.edited.get(result), trial.examples[at]?.problems ?? []];
      // An included file is read from the disk, so its edits are not in the trial.
      const isMended =
        result.example.code.file !== article.file || problems.length <= result.problems.length - (count ?? 0);
      if (!count || (isIntact && isMended && problems.every(({ kind }) => kind === "mismatch"))) continue;
      harmed.set(
        result,
        `with the real result in its place, ${(isIntact && problems[0]?.message) || "the article would be read differently"}`,
      );
    }
  }
  return harmed;
}

export async function updateArticles(
  results: readonly ArticleResult[],
  verifier: Verifier,
): Promise<{ updates: Update[]; refusals: Refusal[] }> {
  const failed = results.filter(({ problems }) => problems.length);
  const edit = (leftAlone: ReadonlySet<ExampleResult>): Editor => {
    const editor = new Editor(verifier.root);
    for (const result of failed) editor.article(result, leftAlone);
    return editor;
  };
  const harmed = await tryOut(edit(new Set()), failed, verifier);
  const editor = edit(new Set(harmed.keys()));
  const refusals = [...harmed].map(([{ problems }, reason]) => ({ ...(problems[0] as Problem), reason }));
  const updates = [...editor.files].flatMap(([file, { text, count, stale }]): Update[] => {
    if (!count) return [];
    try {
      return [
        !stale && text.save()
          ? { file, count }
          : { file, count, refused: "it changed while its examples ran" },
      ];
    } catch (error) {
      return [{ file, count, refused: messageOf(error) }];
    }
  });
  return { updates, refusals: [...editor.refusals, ...refusals] };
}
