// Groups an article's examples into scopes, and each example into the snippets that a language is given.
import path from "node:path";
import type { Article, Example, Source } from "../article/article.ts";
import { matchesAny } from "../article/find.ts";
import { linesOf, placeIn, sourceOf } from "../article/source.ts";
import type { Config } from "../config/schema.ts";
import type { Language, Position, Scope, Snippet } from "../languages/language.ts";
import type { Access } from "../process/sandbox.ts";
import { findComments } from "./claims/comments.ts";
import { addProbes } from "./claims/probes.ts";
import type { Part } from "./part.ts";

export type { Part };

export interface Plan {
  article: Article;
  /** The project's folder. */
  root: string;
  family: string;
  /** `scope=` of its examples, if they have one. */
  name?: string;
  scope: Scope;
  /** `parts[n]` belongs to `scope.snippets[n]`. */
  parts: Part[];
  /** Its examples in order. A broken one has no parts. */
  examples: Example[];
  claims: Config["claims"];
}

/** From a position in a part to one in its example, which differ in a transcript. */
export function inExample<Located extends Position>(part: Part, located: Located): Located {
  if (part.source === part.example.code) return located;
  const { line, column } = placeIn(part.source, located);
  const index = part.example.code.starts.findIndex((start) => start.line === line);
  return { ...located, line: index + 1, column: column - (part.example.code.starts[index]?.column ?? 1) + 1 };
}

export function familyOf(language: Language): string {
  return language.family ?? language.id;
}

function accessFor(article: Article, config: Config, root: string): Access {
  const grants = config.allow.filter(({ articles }) => !articles || matchesAny(article.file, articles));
  const names = [...new Set(grants.flatMap(({ env }) => env))].sort();
  return {
    env: Object.fromEntries(
      names.flatMap((name) => (name in process.env ? [[name, process.env[name] as string]] : [])),
    ),
    network: grants.some(({ network }) => network),
    read: grants.flatMap(({ read }) => read.map((each) => path.resolve(root, each))),
  };
}

function expectationOf({ markers }: Example): Snippet["expects"] {
  if (markers.fails !== undefined) return "compile-error";
  if (markers.throws !== undefined) return "throw";
  return markers.exit === undefined ? undefined : "exit";
}

/** A transcript has its answers, and a value that nobody sees is not worth the risk of showing it. */
function showsValues({ markers, mode, entries }: Example): boolean {
  return Boolean(markers.values && mode === "run" && !entries && !markers.quiet && !markers.hidden);
}

/** A project's commands compile and run tests, so they get this many times an example's time. */
const PROJECT_PATIENCE = 12;

/** In a project, files in a row may use each other. For each, this is the index of its row's last fence. */
function rowEnds({ examples, settings }: Article): Map<Example, number> {
  const rows: Example[][] = [[]];
  for (const example of settings.project
    ? examples.filter(({ markers, mode }) => markers.save || mode === "run")
    : []) {
    const { save } = example.markers;
    if (!save || rows.at(-1)?.some(({ markers }) => markers.save === save)) rows.push([]);
    if (save) rows.at(-1)?.push(example);
  }
  return new Map(rows.flatMap((row) => row.map((example) => [example, (row.at(-1) as Example).fence.index])));
}

class Planner {
  readonly parts: Part[] = [];
  readonly #article: Article;
  readonly #timeout: number;

  constructor(article: Article, config: Config) {
    this.#article = article;
    this.#timeout = config.limits.timeout;
  }

  /** A shell's commands may have changed a file, so there a diff is applied to the file as it really is. */
  save(example: Example, isShell: boolean): void {
    const diff = isShell ? example.patch?.diff : undefined;
    const source = diff ?? example.code;
    // Text files end in a newline, and `wc -l` and `read` depend on it.
    const fields = {
      action: "save" as const,
      code: source.text && `${source.text}\n`,
      args: [],
      timeout: this.#timeout,
    };
    const { snippet } = this.#add(example, source, { ...fields, ...(diff && { isPatch: true }) });
    if (example.check || diff) snippet.language = snippet.fence;
  }

  /** Each of the examples' preludes, in the language of the first that has it. */
  preludes(examples: readonly Example[]): void {
    for (const code of new Set(examples.flatMap(({ preludes = [] }) => preludes))) {
      const { fence, name, language, display } = examples.find(({ preludes }) =>
        preludes?.includes(code),
      ) as Example;
      const standIn: Example = {
        fence,
        name,
        language,
        display,
        code,
        mode: "run",
        markers: {},
        hiddenLines: [],
        pins: [],
        problems: [],
      };
      const part = this.#add(standIn, code, {
        action: "run",
        code: code.text,
        args: [],
        timeout: this.#timeout,
      });
      Object.assign(part, { isPrelude: true, comments: [] });
    }
  }

  example(example: Example): void {
    const { markers, entries, twoslash } = example;
    const isCommands = this.#article.settings.project && example.language?.id === "shell";
    const common = {
      action: example.mode === "run" ? ("run" as const) : ("check" as const),
      args: markers.args ?? [],
      stdin: markers.stdin,
      timeout: markers.timeout ?? this.#timeout * (isCommands ? PROJECT_PATIENCE : 1),
      types: markers.types,
      ...(showsValues(example) && { values: true }),
      ...(example.inline && { inline: true }),
      ...(markers.edition && { edition: markers.edition }),
      twoslash,
      warns: markers.warns,
      includedFrom:
        example.code.file === this.#article.file ? undefined : path.posix.dirname(example.code.file),
    };
    const expects = expectationOf(example);
    const background = markers.background && { background: { ready: markers.ready } };
    if (example.check) {
      const { command: text = ":" } = example.check;
      const source = { text, file: this.#article.file, starts: [example.fence] };
      this.#add(example, source, { ...common, action: "run", code: text, file: undefined, expects });
      return;
    }
    if (!entries || common.action === "check") {
      // Entries that are only checked keep nothing, so they see each other only as one piece.
      const source = entries
        ? sourceOf(
            example.code.file,
            entries.flatMap(({ code }) => linesOf(code)),
          )
        : example.code;
      this.#add(example, source, { ...common, code: source.text, expects, ...background });
      return;
    }
    for (const [index, { code, answer }] of entries.entries()) {
      const last = index === entries.length - 1;
      const part = this.#add(example, code, {
        ...common,
        ...(example.language?.transcript?.skips?.(code.text) && { action: "check" }),
        code: code.text,
        interactive: true,
        ...(answer?.text.includes("SyntaxError") && { isRefused: true }),
        expects: last ? expects : undefined,
        ...(last && background),
      });
      part.entry = index;
    }
  }

  #add(
    example: Example,
    source: Source,
    fields: Omit<Snippet, "id" | "language" | "fence" | "probes">,
  ): Part {
    const comments =
      fields.action === "run" && !fields.inline
        ? findComments(source.text, example.language as Language)
        : [];
    const snippet: Snippet = {
      id: this.parts.length,
      language: example.language?.id ?? example.name,
      fence: example.patch?.fence ?? example.name,
      file: example.markers.save,
      probes: [],
      ...fields,
    };
    const part = { snippet, example, source, comments, endProbe: -1 };
    this.parts.push(part);
    return part;
  }
}

/** The example whose scope a value in prose continues: the last that ran, and an isolated one only for want of any other. */
export function hostOf(inline: Example, examples: readonly Example[]): Example | undefined {
  const above = examples.filter(
    ({ language, fence, mode }) =>
      (mode === "run" || mode === "broken") &&
      fence.index < inline.fence.index &&
      familyOf(language as Language) === familyOf(inline.language as Language),
  );
  return above.findLast(({ markers }) => !markers.isolated) ?? above.at(-1);
}

export function planScopes(article: Article, config: Config, root: string): Plan[] {
  const members = article.examples.filter(
    ({ language, mode }) => language && mode !== "skip" && mode !== "unchecked",
  );
  const nameOf = ({ language, markers }: Example): string =>
    JSON.stringify([language && familyOf(language), markers.scope]);
  const resets = article.examples.filter(({ markers }) => markers.reset);
  const inOrder = [...members, ...article.inlines].sort((a, b) => a.fence.index - b.fence.index);
  const groups = Map.groupBy(inOrder, (member) => {
    const example = (member.inline && hostOf(member, members)) || member;
    const { index } = example.fence;
    const start = resets.findLast((each) => each.fence.index <= index && nameOf(each) === nameOf(example));
    return example.markers.isolated ? index : nameOf(example) + (start?.fence.index ?? "");
  });
  const ends = rowEnds(article);
  const allSaves = article.examples.filter(
    ({ markers, mode }) => markers.save !== undefined && mode !== "broken",
  );
  const access = accessFor(article, config, root);

  return [...groups.values()].map((examples) => {
    const planner = new Planner(article, config);
    let saved = 0;
    // Only the project's own shell has the files that its commands made.
    const saves = allSaves.filter((each) => !each.patch?.isDeferred || examples.includes(each));
    const sound = examples.filter(({ mode }) => mode !== "broken");
    for (const [index, example] of sound.entries()) {
      // An example that ends its process takes the prelude's declarations with it.
      if (!index || sound[index - 1]?.markers.exit !== undefined) planner.preludes(sound);
      while ((saves[saved]?.fence.index ?? Infinity) <= (ends.get(example) ?? example.fence.index))
        planner.save(saves[saved++] as Example, example.language?.id === "shell");
      planner.example(example);
    }
    addProbes(planner.parts);
    const { parts } = planner;
    const { language, markers } = examples[0] as Example;
    const snippets = parts.map(({ snippet }) => snippet);
    const scope = { folder: path.dirname(article.path), settings: article.settings, access, snippets };
    return {
      article,
      root,
      family: familyOf(language as Language),
      name: markers.scope,
      scope,
      parts,
      examples,
      claims: article.settings.claims ?? config.claims,
    };
  });
}
