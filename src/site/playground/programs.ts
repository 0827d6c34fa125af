// The editable examples of an article, with the code that runs before each.
import type { Example } from "../../article/article.ts";
import { digest } from "../../files.ts";
import type { Snippet } from "../../languages/language.ts";
import { withLineMarks } from "../../render/block/line-marks.ts";
import type { Line } from "../../render/block/listing.ts";
import type { ArticleResult, ExampleResult } from "../../verify/result.ts";
import type { Offer, Subject, Traits } from "./offers/offer.ts";
import { type Editable, OUTPUT_LIMIT, type Programs, type Step } from "./protocol.ts";

type Offerer = (subject: Subject) => Offer | undefined;

/** By the id of a language or its family. */
const OFFERERS: Record<string, () => Promise<Offerer>> = {
  typescript: async () => (await import("./offers/javascript.ts")).offerJavaScript,
  python: async () => (await import("./offers/python.ts")).offerPython,
  sql: async () => (await import("./offers/sql.ts")).offerSql,
};

export interface Editables extends Pick<Programs, "steps" | "examples"> {
  /** The result that each of `examples` belongs to. */
  results: ExampleResult[];
}

/** It ran to its end or threw, is on the page, and all its result is text that the playground would let through. */
function isCandidate({ example, status, errors, exitCode, stdout, stderr, shown }: ExampleResult): boolean {
  const printed = stdout + stderr;
  const fits =
    printed.length < OUTPUT_LIMIT.characters / 2 && printed.split("\n").length < OUTPUT_LIMIT.reports / 4;
  const { markers, mode, language } = example;
  const ran = status === "passed" && mode === "run" && errors.every(({ phase }) => phase === "runtime");
  // A language of the site's own may have taken a built-in's id.
  const isShown = !markers.hidden && !markers.outputOnly;
  return ran && fits && exitCode === undefined && isShown && !shown.length && !language?.revision;
}

function stepOf(
  { action, code, file, args, stdin, interactive, values }: Snippet,
  details?: Traits["details"],
): Step {
  return { action, code, file, args, stdin, interactive, values, ...details };
}

function ownCodeOf({
  code,
  entries,
  hiddenLines,
  language,
}: Example): Pick<Editable, "hiddenLines" | "prompts"> & { code: string } {
  if (!entries?.length || !language?.transcript) {
    // The page also leaves out the comments that only mark other lines.
    const all = code.text
      .split("\n")
      .map((text, index): Line => ({ kind: "code", tokens: [{ text, style: "" }], origin: index + 1 }));
    const shown = new Set(withLineMarks(all).lines.map(({ origin }) => origin));
    const marks = all.flatMap(({ origin = 0 }) => (shown.has(origin) ? [] : origin));
    return { code: code.text, hiddenLines: [...hiddenLines, ...marks] };
  }
  const { prompt, continuation, sample } = language.transcript;
  // A prompt that is repeated inside an entry would start another.
  const lines = entries.flatMap((entry) =>
    entry.lines.map(
      (line, index) =>
        (index && prompt.test(line.prompt) ? "" : line.prompt || (index ? "" : sample)) + line.code,
    ),
  );
  return {
    code: lines.join("\n"),
    hiddenLines: [],
    prompts: { first: prompt.source, further: continuation?.source, usual: sample },
  };
}

const showsResult = ({ stdout, stderr, errors, values, results, shown, claims }: ExampleResult): boolean =>
  Boolean(
    stdout || stderr || errors.length || values.length || results.length || shown.length || claims.confirmed,
  );

export async function editablesOf(
  { article, examples, inlines }: ArticleResult,
  hasPyodide: boolean,
): Promise<Editables> {
  const editables: Editables = { steps: [], examples: [], results: [] };
  const indexes = new Map<Snippet, number>();
  /** The editable example of each snippet that ran, and of each saved file by its name and text. */
  const owners = new Map<Snippet | string, number>();
  const ownerOf = (snippet: Snippet): number | undefined =>
    owners.get(snippet.action === "save" ? `${snippet.file}\n${snippet.code.trimEnd()}` : snippet);
  const ownersOf = (steps: { snippet: Snippet }[]): Set<Editable> =>
    new Set(steps.flatMap(({ snippet }) => editables.examples[ownerOf(snippet) ?? -1] ?? []));
  const indexOf = (snippet: Snippet, traits?: Traits, fails?: boolean): number => {
    const step = { ...stepOf(snippet, traits?.details), example: ownerOf(snippet), fails };
    if (!indexes.has(snippet)) indexes.set(snippet, editables.steps.push(step) - 1);
    return indexes.get(snippet) as number;
  };
  // An example that ended its process is in no later one's steps, but its files stay.
  const hasDataFiles =
    article.dataFiles.length > 0 ||
    examples.some(
      ({ exitCode, example }) => exitCode !== undefined && /^(python|sql)$/.test(example.language?.id ?? ""),
    );

  for (const [block, result] of examples.entries()) {
    const { example } = result;
    const { id = "", family = id } = example.language ?? {};
    const steps = (editables.examples.length || isCandidate(result) ? result.steps?.() : undefined) ?? [];
    if (showsResult(result)) for (const { later } of ownersOf(steps)) later.push(block);
    if (!steps.length || !isCandidate(result) || (family === "python" && !hasPyodide)) continue;
    const offer = (await OFFERERS[family]?.())?.({ result, steps, hasDataFiles });
    const own = offer?.runs.slice(-(example.entries?.length || 1)) ?? [];
    const last = own.at(-1);
    // An entry that asks not to be run has no step.
    const lacksEntry = example.entries?.some((entry, n) => entry.code.text !== own[n]?.snippet.code);
    if (!offer || !last || lacksEntry) continue;

    const runs = new Map(offer.runs.slice(0, -own.length).map((traits) => [traits.snippet, traits]));
    const earlier = steps.flatMap(({ snippet, outcome }) =>
      snippet.action === "save" || runs.has(snippet)
        ? indexOf(snippet, runs.get(snippet), outcome.faults?.length ? true : undefined)
        : [],
    );
    const spare = [...offer.spare];
    const { code, ...shown } = ownCodeOf(example);
    const { showLineNumbers, startLineNumber = 1 } = example.display;
    for (const { snippet } of own) owners.set(snippet, editables.examples.length);
    if (last.snippet.file)
      owners.set(`${last.snippet.file}\n${last.snippet.code.trimEnd()}`, editables.examples.length);
    const twins = editables.examples.filter((other) => other.own.code === code).length;
    editables.results.push(result);
    editables.examples.push({
      runtime: offer.runtime,
      language: id,
      label: example.language?.label ?? id,
      key: `${digest(code).slice(0, 12)}-${twins}`,
      block,
      later: [],
      prose: [],
      own: { ...stepOf(last.snippet, own[0]?.details), code },
      earlier,
      spare: spare.length
        ? {
            steps: spare.map(({ snippet }) => indexOf(snippet)),
            names: [...new Set(spare.flatMap(({ declares }) => declares))],
          }
        : undefined,
      firstLine: showLineNumbers ? startLineNumber : undefined,
      timeout: last.snippet.timeout,
      ...shown,
    });
  }
  for (const { example, steps } of editables.examples.length ? inlines : []) {
    const above = examples.findLastIndex(
      ({ example: { fence, markers } }) => fence.index < example.fence.index && !markers.hidden,
    );
    for (const { prose } of ownersOf(steps?.() ?? [])) if (!prose.includes(above)) prose.push(above);
  }
  return editables;
}
