import fs from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import pLimit from "p-limit";
import type { Article, Example, Problem } from "../article/article.ts";
import { type Default, siteDefaults } from "../article/defaults.ts";
import type { Outline } from "../article/outline.ts";
import { type ReadContext, readArticle } from "../article/read.ts";
import { configText, loadConfig } from "../config/load.ts";
import { type ArticleSettings, optionalLanguage } from "../config/schema.ts";
import { projectConfigSchema, type UserConfig } from "../languages/configured.ts";
import type { Context, Language } from "../languages/language.ts";
import { BUILT_IN, OPTIONAL } from "../languages/table.ts";
import { type Policy, Provider } from "../packages/provider.ts";
import { pruneStore } from "../packages/store.ts";
import { Sandbox } from "../process/sandbox.ts";
import { addSteps, suggestProject } from "./project/steps.ts";
import { Engines } from "./run/engines.ts";
import { emptyResult } from "./judge/judge.ts";
import { Pass, type ScopeResult } from "./run/pass.ts";
import { mergeResults } from "./packages/merge.ts";
import { type Supplied, supplyArticle } from "./packages/supply.ts";
import { planVersions } from "./packages/versions.ts";
import type { ArticleResult, ExampleResult } from "./result.ts";
import { enforceSameOutput } from "./claims/same-output.ts";
import { Cache } from "./cache/store.ts";

export interface Events {
  /** Something is less safe than it should be. */
  onWarning?(message: string): void;
  /** Something slow is going on. */
  onNotice?(message: string): void;
  /** An article is done: the `done`th of `total`. */
  onArticle?(result: ArticleResult, done: number, total: number): void;
}

export interface VerifyOptions {
  /** Ignore the cache and records. */
  fresh?: boolean;
  /** Do not report progress. */
  quiet?: boolean;
  /** What to read in place of some of the articles, by their paths. */
  texts?: ReadonlyMap<string, string>;
  /** Which versions of its packages an article gets. The default is those of its lock. */
  packages?: Policy;
  /** Changes an article once it is read, as when it is to run on other toolchains. */
  revise?(article: Article): Article | Promise<Article>;
  /** Called as each scope is settled. */
  onScope?(scope: ScopeResult): void;
}

/** Small batches first, so that examples run while later articles are parsed; then large ones, for the compilers. */
const BATCH = { first: 8, growth: 8, largest: 64 };
/**
 * How many unfinished articles for each core hold the next batch back. Scopes that wait their turn take
 * memory, and the larger this process is, the longer it takes to start a child.
 */
const LEAD = 16;

function distinct(problems: Problem[]): Problem[] {
  const keyed = problems.map(
    (problem) =>
      [JSON.stringify([problem.file, problem.line, problem.column, problem.message]), problem] as const,
  );
  return [...new Map(keyed).values()];
}

function assemble(supplied: Supplied, scopes: readonly ScopeResult[], pass: Pass): ArticleResult {
  const { article } = supplied;
  const judged = mergeResults(article, scopes);
  const resultOf = (example: Example): ExampleResult =>
    judged.get(example) ??
    emptyResult(
      example,
      example.mode === "skip" || (example.markers.versions && example.mode !== "unchecked")
        ? "skipped"
        : "unchecked",
    );
  const [examples, inlines] = [article.examples.map(resultOf), article.inlines.map(resultOf)];
  enforceSameOutput(article, examples);
  if (article.settings.project || examples.some(({ example }) => example.patch))
    addSteps(article, examples, scopes);
  suggestProject(article, examples);
  const inOrder = (level: "problems" | "warnings"): Problem[] => {
    // One in another file sorts by the example that led there.
    const placed = [
      ...[...article[level], ...supplied[level]].map((problem) => ({ problem, line: problem.line })),
      ...[...examples, ...inlines].flatMap((result) =>
        result[level].map((problem) => ({
          problem,
          line: problem.file === article.file ? problem.line : result.example.fence.line,
        })),
      ),
    ];
    return distinct(placed.sort((a, b) => a.line - b.line).map(({ problem }) => problem));
  };
  const inputs = new Set([
    ...article.includes,
    ...supplied.inputs,
    ...scopes.flatMap((scope) => pass.contract.filesOf(scope.basis)),
  ]);
  return {
    article,
    examples,
    inlines,
    problems: inOrder("problems"),
    warnings: inOrder("warnings"),
    inputs: [...inputs],
  };
}

/** Verifies a project's articles. Its toolchains stay warm from one call to the next, until it is closed. */
export class Verifier {
  readonly root: string;
  readonly config: Context["config"];
  /** The built-in ones, then the config's. */
  readonly languages: readonly Language[];
  readonly engines: Engines;
  readonly sandbox: Sandbox;
  /** For a command that promises to write nothing: articles that have no lock get none. */
  keepsLocks = false;
  readonly context: Context;
  readonly #events: Events;
  readonly #store: Cache;
  readonly #byFence: ReadonlyMap<string, Language>;
  readonly #defaults: Default[];
  readonly #calls = pLimit(1);

  private constructor(root: string, config: Context["config"], events: Events, isReadOnly?: boolean) {
    this.root = root;
    this.config = config;
    this.languages = [
      ...BUILT_IN,
      ...OPTIONAL,
      ...config.languages.filter((each) => !OPTIONAL.includes(each)),
    ];
    this.sandbox = new Sandbox(root, config, (message) => events.onWarning?.(message));
    this.context = { root, config, sandbox: this.sandbox, notify: (message) => events.onNotice?.(message) };
    this.engines = new Engines(this.languages, this.context);
    this.#events = events;
    this.#store = new Cache(root, isReadOnly);
    this.#byFence = this.#languagesFor({});
    const isPointedAt = config.defaults.some(({ prelude, dependencies }) => prelude || dependencies);
    this.#defaults = siteDefaults(
      config,
      isPointedAt ? configText(root) : "",
      this.#languagesFor({ languages: optionalLanguage.options }),
    );
  }

  /** `config` is used instead of the project's `runpress.config.mjs`. With `readOnly`, nothing is cached. */
  static async open(options: {
    root: string;
    config?: UserConfig;
    events?: Events;
    readOnly?: boolean;
  }): Promise<Verifier> {
    const root = fs.realpathSync.native(options.root);
    return new Verifier(
      root,
      await loadConfig(projectConfigSchema, root, options.config),
      options.events ?? {},
      options.readOnly,
    );
  }

  /** Whether a language runs in an article with these settings. `--languages` sets the variable. */
  isOn(language: Language, { languages = [] }: ArticleSettings = {}): boolean {
    const named = [...languages, ...(process.env.RUNPRESS_LANGUAGES?.split(",") ?? [])];
    return (
      !OPTIONAL.includes(language) || this.config.languages.includes(language) || named.includes(language.id)
    );
  }

  /** Reads an article without running anything. */
  read(path: string, { fresh, texts }: VerifyOptions = {}): Promise<Article> {
    const recall = async (text: string, parse: () => Promise<Outline>): Promise<Outline> => {
      const stored = fresh ? undefined : this.#store.get<Outline>(text);
      const outline = stored ?? (await parse());
      if (!stored) this.#store.set(text, outline);
      return outline;
    };
    const context: ReadContext = {
      root: this.root,
      languages: this.#byFence,
      languagesFor: (settings) => this.#languagesFor(settings),
      limit: this.config.limits.article,
      outlines: { recall },
      defaults: this.#defaults,
      text: texts?.get(path),
    };
    return readArticle(path, context);
  }

  /** Verifies the articles at these absolute paths, and returns their results in the same order. */
  verify(paths: readonly string[], options: VerifyOptions = {}): Promise<ArticleResult[]> {
    return this.#calls(async () => {
      if (!paths.length) return [];
      this.#store.open();
      this.sandbox.refresh();
      let pass: Pass | undefined;
      // It begins once the first locks are written, or their new folder would count as a change during the run.
      const begin = (): Pass =>
        (pass ??= new Pass(this.context, this.engines, this.#store, options.fresh ?? false));
      const results: Promise<ArticleResult>[] = [];
      try {
        await this.#startAll(begin, paths, options, results);
        return await Promise.all(results);
      } catch (error) {
        pass?.abandon();
        await Promise.allSettled(results);
        throw error;
      }
    });
  }

  /** Ends every process that it started. */
  async close(): Promise<void> {
    await this.engines.close();
    this.sandbox.close();
    this.#store.prune();
    pruneStore();
  }

  /** By fence name. Of two with one name, the site's own wins, and then one that the settings choose. */
  #languagesFor(settings: ArticleSettings): ReadonlyMap<string, Language> {
    const chosen = (language: Language): boolean =>
      language.isChosen?.({ sql: this.config.sql, ...settings }) ?? true;
    const ranked = [
      ...BUILT_IN.toSorted((a, b) => Number("isChosen" in a) - Number("isChosen" in b)),
      ...OPTIONAL.filter((language) => this.isOn(language, settings)),
      ...this.config.languages.filter((language) => !OPTIONAL.includes(language)),
    ];
    return new Map(
      ranked
        .filter(chosen)
        .flatMap((language) => language.fences.map((name) => [name.toLowerCase(), language])),
    );
  }

  async #startAll(
    begin: () => Pass,
    paths: readonly string[],
    options: VerifyOptions,
    results: Promise<ArticleResult>[],
  ): Promise<void> {
    let done = 0;
    const unfinished = new Set<Promise<ArticleResult>>();
    const provider = new Provider(this.context, { dryRun: this.keepsLocks, ...options.packages });
    const finish = async (supplied: Supplied, pending: Promise<ScopeResult>[]): Promise<ArticleResult> => {
      const scopes = await Promise.all(pending);
      const result = assemble(supplied, scopes, begin());
      for (const scope of scopes) options.onScope?.(scope);
      if (!options.quiet) this.#events.onArticle?.(result, ++done, paths.length);
      return result;
    };
    for (
      let size = BATCH.first;
      results.length < paths.length;
      size = Math.min(size * BATCH.growth, BATCH.largest)
    ) {
      while (unfinished.size > LEAD * this.config.concurrency) await Promise.race(unfinished);
      const articles = [];
      for (const path of paths.slice(results.length, results.length + size)) {
        const article = await this.read(path, options);
        articles.push((await options.revise?.(article)) ?? article);
        await nextTurn();
      }
      const batch = await Promise.all(
        articles.map((article) =>
          supplyArticle(article, planVersions(article, this.config, this.root), provider),
        ),
      );
      const started = await begin().start(batch.flatMap(({ plans }) => plans));
      for (const supplied of batch) {
        const result = finish(supplied, started.splice(0, supplied.plans.length));
        unfinished.add(result);
        // Its failure is met when it is awaited.
        result.then(() => unfinished.delete(result)).catch(() => {});
        results.push(result);
      }
    }
  }
}
