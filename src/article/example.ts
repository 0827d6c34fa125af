// Turns one fenced block into an example.
import type { Language } from "../languages/language.ts";
import type { Article, Example, Markers, Problem } from "./article.ts";
import { applyDefaults, type Default, defaultsFor, isIgnored } from "./defaults.ts";
import { include } from "./include.ts";
import type { Info, InfoFlaw } from "./info.ts";
import { readMarkers } from "./markers.ts";
import { nearMiss } from "./near-miss.ts";
import type { Block } from "./outline.ts";
import { fromRustdoc, takeHiddenLines } from "./rustdoc.ts";
import { linesOf, placeIn, sourceOf } from "./source.ts";
import { readTranscript, startsWithPrompt } from "./transcript.ts";
import { queryLines, readTwoslash } from "./twoslash.ts";

export interface ExampleContext {
  root: string;
  /** By fence name. */
  languages: ReadonlyMap<string, Language>;
  /** The largest file to read, in bytes. */
  limit: number;
  defaults?: readonly Default[];
}

/** The markers that mean nothing unless the example runs. */
const NEED_A_RUN = ["throws", "exit", "args", "stdin", "show"] as const;

export function infoProblem(file: string, { fence }: Block, { offset, ...flaw }: InfoFlaw): Problem {
  return {
    kind: "marker",
    file,
    line: fence.line,
    column: fence.column + fence.delimiter.length + offset,
    ...flaw,
  };
}

function modeOf(markers: Markers, language: Language | undefined): Example["mode"] {
  if (markers.skip !== undefined) return "skip";
  if (!language) return "unchecked";
  if (markers.noRun || markers.warns || markers.fails !== undefined) return "check";
  if (markers.run) return "run";
  if (markers.save !== undefined) return "check";
  return language.runsOnlyWhenAsked ? "unchecked" : "run";
}

/** Markers that ask for something which will not happen to this block. Ignoring them would fake a check. */
function idleMarker({
  markers,
  language,
  mode,
  name,
}: Example): { message: string; hint: string } | undefined {
  if (mode === "skip") return undefined;
  if (language && markers.ready && !markers.background)
    return { message: "`ready` has no effect without `background`", hint: "Add `background`." };
  if (language && markers.background && language.id !== "shell")
    return {
      message: "`background` is for shell blocks",
      hint: "Save this code as a file, and start it from a shell block.",
    };
  if (!language) {
    const idle = (["run", "fails", ...NEED_A_RUN] as const).find((marker) => markers[marker] !== undefined);
    const hint = "Remove the marker, or add the language under `languages` in runpress.config.mjs.";
    const subject = name ? `\`${name}\` blocks` : "blocks with no language";
    return idle && { message: `\`${idle}\` has no effect: nothing runs ${subject}`, hint };
  }
  if (markers.repl && !language.transcript) {
    return { message: `${language.label} has no transcripts`, hint: "Remove `repl`." };
  }
  if (markers.twoslash && (language.family ?? language.id) !== "typescript") {
    return { message: "`twoslash` is for TypeScript and JavaScript", hint: "Remove it." };
  }
  if (markers.mdoc && language.id !== "scala") return { message: "`mdoc` is for Scala", hint: "Remove it." };
  const wanted = mode === "unchecked" ? ([...NEED_A_RUN, "hidden"] as const) : NEED_A_RUN;
  const idle = mode === "run" ? undefined : wanted.find((marker) => markers[marker] !== undefined);
  return idle && { message: `\`${idle}\` has no effect, because this block is not run`, hint: "Add `run`." };
}

function takeFromFile(example: Example, article: Article, context: ExampleContext): void {
  const at = { file: article.file, line: example.fence.line, column: example.fence.column };
  const included = include(example.markers.file as string, article.path, context.root, context.limit);
  if (included.path) article.includes.push(included.path);
  if (!("source" in included)) {
    example.problems.push({ kind: "include", ...at, message: included.message, hint: included.hint });
  } else if (example.code.text.trim()) {
    const hint = "Leave the block empty, or write `title=` if the file name is only a caption.";
    example.problems.push({
      kind: "include",
      ...at,
      message: "a block with `file=` has a body of its own",
      hint,
    });
  } else {
    example.code = included.source;
  }
}

function takeTranscript(example: Example, language: Language): void {
  const { markers, code } = example;
  const mayBeImplied = [markers.save, markers.fails, markers.throws, markers.twoslash].every(
    (m) => m === undefined,
  );
  const implied =
    language.transcript?.impliedBy?.includes(example.name) ||
    (mayBeImplied && startsWithPrompt(code, language));
  if (!language.transcript || !(markers.repl || implied)) return;
  const { entries, stray } = readTranscript(code, language);
  if (entries.length && !stray) {
    markers.repl = true;
    example.entries = entries;
  } else if (example.mode === "run" || example.mode === "check") {
    example.problems.push({
      kind: "marker",
      ...(stray ? { file: code.file, line: stray.line, column: stray.column } : placeIn(code)),
      message: "a transcript has to start with a prompt",
      hint: `Put \`${language.transcript.sample}\` before each entry, or make this a plain \`${language.fences[0]}\` block.`,
    });
  }
}

function takeOptions(example: Example, count: number): void {
  const { code } = example;
  const lines = linesOf(code).slice(count);
  const start = lines.findIndex(({ text }) => text.trim());
  example.body = code.text;
  example.code = start < 0 ? { ...code, text: "" } : sourceOf(code.file, lines.slice(start));
}

function takeTwoslash(example: Example): void {
  const { twoslash, hiddenLines, flaws } = readTwoslash(example.code.text);
  Object.assign(example, { twoslash, hiddenLines });
  for (const { line, ...flaw } of flaws) {
    example.problems.push({ kind: "marker", ...placeIn(example.code, { line }), ...flaw });
  }
}

function takeHidden(example: Example, article: Article): void {
  const ranges = example.markers.hide ?? [];
  const { length } = example.code.starts;
  const lines = Array.from({ length }, (_, index) => index + 1);
  const isHidden = (line: number): boolean => ranges.some(([from, to]) => from <= line && line <= to);
  example.hiddenLines = [...new Set([...example.hiddenLines, ...lines.filter(isHidden)])];
  const beyond = ranges.find(([, to]) => to > length);
  if (!beyond) return;
  example.problems.push({
    kind: "marker",
    file: article.file,
    line: example.fence.line,
    column: example.fence.column,
    message: `\`hide\` names line ${beyond[1]}, and the example has only ${length}`,
    hint: "Count from the first line of the example's own code.",
  });
}

/** Quarto's `error: true` gives way to a marker that says how the example ends, and to a transcript. */
function allowThrowing({ markers, mode, entries }: Example): void {
  if (mode === "run" && !entries && markers.throws === undefined && markers.exit === undefined)
    markers.throws = "";
  else delete markers.mayThrow;
}

export async function readExample(
  block: Block,
  info: Info,
  article: Article,
  context: ExampleContext,
): Promise<Example> {
  const { name, nameOffset } = info;
  const meant = context.languages.has(name)
    ? undefined
    : await nearMiss(name, [...context.languages.keys(), "output"]);
  // A misspelt block still takes its place in its scope, so that what depends on it is blocked.
  const language = context.languages.get(meant ?? name);
  const defaults = language ? defaultsFor(context.defaults ?? [], language) : [];
  const options =
    language &&
    info.cell &&
    (await import("./cells.ts")).cellOptions(block.body, info, article.frontMatter.data.execute);
  const tokens = [...info.tokens, ...(options?.tokens ?? [])].filter((token) => !isIgnored(token, defaults));
  const rustdoc = language?.readsRustdoc ? fromRustdoc(tokens) : undefined;
  const read = readMarkers(rustdoc?.tokens ?? tokens, !language);
  if (rustdoc) read.markers = { ...rustdoc.markers, ...read.markers };
  if (language) applyDefaults(read, defaults, language);
  if (read.markers.background && language?.id === "shell") read.markers.run = true;
  const project =
    article.settings.project || read.markers.patch ? await import("./project/files.ts") : undefined;
  if (article.settings.project) project?.implyMarkers(read, name, block.body, language, article);
  const { markers, display, flaws } = read;
  if (markers.twoslash) Object.assign(markers, { isolated: true, noRun: true, types: true });
  if (language) flaws.unshift(...info.flaws);
  if (meant) {
    const hint = `Did you mean \`${meant}\`? For a block that is only shown, write \`text\`.`;
    flaws.unshift({ offset: nameOffset, length: name.length, message: `unknown language \`${name}\``, hint });
  }
  const example: Example = {
    fence: block.fence,
    name,
    language,
    mode: modeOf(markers, language),
    markers,
    display,
    code: { text: block.body, file: article.file, starts: block.starts },
    hiddenLines: [],
    pins: [],
    sameOutput: block.sameOutput,
    problems: [],
  };
  const preludes = defaults.flatMap(({ prelude }) => prelude ?? []);
  if (preludes.length && !markers.twoslash) example.preludes = preludes;
  // Quarto's options are comments. MyST's are not code at all.
  if (info.cell === "myst" && options?.lines) takeOptions(example, options.lines);
  if (example.mode === "run" && !markers.run && !markers.throws && language?.onlyChecks?.(example.code.text))
    example.mode = "check";
  if (markers.file !== undefined) takeFromFile(example, article, context);
  if ((markers.save ?? markers.patch) && example.mode !== "skip" && !flaws.length)
    project?.takeFile(example, article, context.languages.get("sh"));
  // A cell is hidden whether or not Runpress runs its language.
  const asked = info.cell ? { ...example, markers: { ...markers, hidden: undefined } } : example;
  const idle = flaws.length ? undefined : idleMarker(asked);
  if (idle) flaws.push({ offset: nameOffset, length: block.info.trim().length, ...idle });
  example.problems.push(...flaws.map((flaw) => infoProblem(article.file, block, flaw)));

  if (language && !example.problems.length && !example.patch) takeTranscript(example, language);
  if (markers.twoslash) takeTwoslash(example);
  else if (markers.types && example.mode !== "skip") example.hiddenLines = queryLines(example.code.text);
  if (language?.readsRustdoc && !example.patch) takeHiddenLines(example);
  if (markers.hide && !example.problems.length) takeHidden(example, article);
  if (markers.mayThrow) allowThrowing(example);
  if (example.problems.length) example.mode = "broken";
  return example;
}
