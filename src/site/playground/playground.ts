// Gives examples their Edit buttons, and serves or publishes what those fetch.
import fs from "node:fs";
import path from "node:path";
import { digest } from "../../files.ts";
import type { EditLink } from "../../render/block/block.ts";
import type { Labels } from "../../render/labels.ts";
import { PLAYGROUND_LABELS, type PlaygroundLabels } from "../../render/script-labels.ts";
import type { ArticleResult, ExampleResult } from "../../verify/result.ts";
import type { DevServer } from "../astro/page-owner.ts";
import { editablesOf } from "./programs.ts";
import type { Programs, Runtime } from "./protocol.ts";
import { findPyodide, type Part, partOf } from "./runtimes.ts";

const FOLDER = "_playground";
const REQUEST = new RegExp(`/${FOLDER}/([\\w.-]+)(?:/([\\w.-]+))?(?:\\?|$)`);
const MENTION = new RegExp(`/${FOLDER}/(\\w+\\.json)`, "g");

export class Playground {
  /** Empty, or like `/blog`. */
  base = "";
  readonly #labels: PlaygroundLabels;
  readonly #pyodide: string | undefined;
  readonly #parts = new Map<string, Part>();
  readonly #links = new WeakMap<ArticleResult, Promise<Map<ExampleResult, EditLink>>>();
  /** The latest of each article, by the article's path. */
  readonly #programs = new Map<string, { name: string; json: string; parts: Part[] }>();

  constructor(root: string, labels: Labels) {
    this.#pyodide = findPyodide(root);
    const keys = Object.keys(PLAYGROUND_LABELS) as (keyof PlaygroundLabels)[];
    this.#labels = Object.fromEntries(keys.map((key) => [key, labels[key]])) as PlaygroundLabels;
  }

  linksOf(result: ArticleResult): Promise<Map<ExampleResult, EditLink>> {
    const links = this.#links.get(result) ?? this.#register(result);
    this.#links.set(result, links);
    return links;
  }

  serve(server: DevServer): void {
    server.middlewares.use((request, response, next) => {
      const [, first, second = ""] = REQUEST.exec(request.url ?? "") ?? [];
      if (!first) return next();
      const file = this.#parts
        .values()
        .find(({ folder }) => folder === first)
        ?.files.get(second);
      const content = file
        ? fs.readFileSync(file)
        : this.#programs.values().find(({ name }) => name === first)?.json;
      if (content === undefined) return next();
      // All else is fetched as bytes.
      response.writeHead(200, {
        "content-type": second.endsWith(".js") ? "text/javascript" : "application/octet-stream",
      });
      response.end(content);
    });
  }

  /**
   * Writes what the pages in `output` ask for, which leaves drafts out. Pages that are made on demand are not
   * there to be asked, so for a site that has any, all is written.
   */
  publish(output: string, hasPagesOnDemand: boolean): void {
    const pages = this.#programs.size ? fs.readdirSync(output, { recursive: true, encoding: "utf8" }) : [];
    const mentioned = new Set<string | undefined>();
    for (const page of pages.map((name) => path.join(output, name))) {
      if (!page.endsWith(".html") || !fs.statSync(page).isFile()) continue;
      for (const [, name] of fs.readFileSync(page, "utf8").matchAll(MENTION)) mentioned.add(name);
    }
    const wanted = [...this.#programs.values()].filter(({ name }) => hasPagesOnDemand || mentioned.has(name));
    for (const { folder, files } of new Set(wanted.flatMap(({ parts }) => parts))) {
      fs.mkdirSync(path.join(output, FOLDER, folder), { recursive: true });
      for (const [name, file] of files) fs.copyFileSync(file, path.join(output, FOLDER, folder, name));
    }
    for (const { name, json } of wanted) fs.writeFileSync(path.join(output, FOLDER, name), json);
  }

  #part(name: Runtime | "editor"): Part {
    if (!this.#parts.has(name)) this.#parts.set(name, partOf(name, this.#pyodide));
    return this.#parts.get(name) as Part;
  }

  async #register(result: ArticleResult): Promise<Map<ExampleResult, EditLink>> {
    const { results, steps, examples } = await editablesOf(result, Boolean(this.#pyodide));
    if (!results.length) return new Map();
    const needed = new Map(examples.map(({ runtime }) => [runtime, this.#part(runtime)]));
    const urlsOf = ({ folder, files }: Part): string[] =>
      [...files.keys()].filter((name) => !name.endsWith(".txt")).map((name) => `${folder}/${name}`);
    const runtimes = Object.fromEntries([...needed].map(([runtime, part]) => [runtime, urlsOf(part)]));
    const sizes = Object.fromEntries([...needed].map(([runtime, { size }]) => [runtime, size]));
    const json = JSON.stringify({
      labels: this.#labels,
      runtimes,
      sizes,
      steps,
      examples,
    } satisfies Programs);
    const name = `${digest(json).slice(0, 16)}.json`;
    const editor = this.#part("editor");
    this.#programs.set(result.article.path, { name, json, parts: [editor, ...needed.values()] });
    // A page may show several articles.
    const markOf = (block: number): string => `${name.slice(0, 4)}-${block}`;
    const links = new Map<ExampleResult, EditLink>();
    for (const block of examples.flatMap(({ later, prose }) => [...later, ...prose]))
      links.set(result.examples[block] as ExampleResult, { block: markOf(block) });
    for (const [index, { block }] of examples.entries())
      links.set(results[index] as ExampleResult, {
        block: markOf(block),
        program: `${this.base}/${FOLDER}/${name}#${index}`,
        editor: `${editor.folder}/main.js`,
      });
    return links;
  }
}
