// The state of all that an example could read, for scopes whose own reads are not known in full.
import fs from "node:fs";
import path from "node:path";
import { isArticleName, isSearched } from "../../article/find.ts";
import { attempt, digest, isInside, OWN_CODE } from "../../files.ts";
import { LOCKS_FOLDER } from "../../packages/lock.ts";
import { RECORDS_FOLDER } from "../records/records.ts";
import type { Cache } from "./store.ts";

/** A folder with all below it. */
export interface Tree {
  /** Of every name and content but the articles'. */
  digest: string;
  /** Nothing in it has changed since the run began. */
  settled: boolean;
  articles: string[];
  /** The other files, installed packages aside. */
  files: string[];
}

/** Digests of a folder's contents, by a digest of its files' sizes and times. */
type Memory = Record<string, string>;

const GENERATED = new Set([".git", ".runpress", ".astro", "__pycache__", ".DS_Store"]);
const TOOL_CACHE = /^\.(cache|vite.*|package-lock\.json)$/;
/** A larger file is known by its size and time. */
const LARGEST_READ = 64 * 2 ** 20;
/** A file can change twice within one tick of its clock, so a recent time does not identify its content. */
const COARSEST_TICK = 2000;

function contentOf(file: string, stats: fs.Stats | undefined): string | undefined {
  if (stats?.isSymbolicLink()) return attempt(() => `to ${fs.readlinkSync(file)}`);
  if (!stats?.isFile()) return undefined;
  const content =
    stats.size > LARGEST_READ
      ? `${stats.size} ${stats.mtimeMs}`
      : attempt(() => digest(fs.readFileSync(file)));
  return `${content} ${stats.mode & 0o100}`;
}

/** Whether Runpress or a tool around it writes this entry of a folder, so that it changes with every run. */
export function isGenerated(root: string, folder: string, name: string): boolean {
  if (GENERATED.has(name)) return true;
  if (folder.endsWith("node_modules")) return TOOL_CACHE.test(name);
  if (folder !== root) return false;
  const holds = (each: string): boolean => fs.existsSync(path.join(root, name, each));
  // A `dist` without pages is a library's, which examples may well use.
  const isSite = holds("_astro") || (name === "dist" && holds("index.html"));
  return isSite || ([RECORDS_FOLDER, LOCKS_FOLDER].includes(name) && holdsOnlyRecords(path.join(root, name)));
}

/** Locks are named after their articles in the same way. */
function holdsOnlyRecords(folder: string): boolean {
  const entries = attempt(() => fs.readdirSync(folder, { recursive: true, withFileTypes: true }));
  return (
    entries?.every((entry) => entry.isDirectory() || isArticleName(entry.name.replace(/\.json$/, ""))) ??
    false
  );
}

/** One run's view of whole folders. Each is gone through once, and only when it is asked for. */
export class Survey {
  readonly #root: string;
  readonly #store: Cache;
  readonly #began = Date.now();
  readonly #trees = new Map<string, Tree>();
  /** The project's folder changes with every build, so its time says nothing. */
  readonly #namesAtFirst: string;

  constructor(root: string, store: Cache) {
    this.#root = root;
    this.#store = store;
    this.#namesAtFirst = this.#namesAtRoot();
  }

  of(start: string): Tree {
    const tree = this.#trees.get(start) ?? this.#survey(start);
    this.#trees.set(start, tree);
    return tree;
  }

  #entriesOf(folder: string): fs.Dirent[] {
    return (attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [])
      .filter(({ name }) => !isGenerated(this.#root, folder, name))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  #namesAtRoot(): string {
    return this.#entriesOf(this.#root)
      .flatMap(({ name }) => (isArticleName(name) ? [] : name))
      .join("/");
  }

  #survey(start: string): Tree {
    const tree: Tree = { digest: "", settled: true, articles: [], files: [] };
    const key = `survey of ${start}`;
    const remembered = this.#store.get<Memory>(key) ?? {};
    const memory: Memory = {};
    const noteTime = (stats?: fs.Stats): void => {
      tree.settled &&= Math.floor(stats?.ctimeMs ?? 0) <= this.#began;
    };

    const filesDigest = (files: string[], look = fs.lstatSync): string => {
      const all = files.map((file) => attempt(() => look(file)));
      all.forEach(noteTime);
      const times = digest(
        files.map((file, n) => `${file} ${all[n]?.size} ${all[n]?.mtimeMs} ${all[n]?.ctimeMs}`).join("\0"),
      );
      const contents =
        remembered[times] ??
        digest(files.map((file, n) => `${path.basename(file)} ${contentOf(file, all[n])}`).join("\0"));
      if (all.every((stats) => stats && stats.ctimeMs < this.#began - COARSEST_TICK))
        memory[times] = contents;
      return contents;
    };
    /** Gives nothing for a folder of nothing but articles, so that a new one changes nothing. */
    const folderDigest = (
      folder: string,
      isAuthors: boolean,
      mayHoldArticles: boolean,
    ): string | undefined => {
      // Runpress's own code is part of every key.
      if (folder !== this.#root && folder === path.dirname(OWN_CODE)) return undefined;
      const entries = this.#entriesOf(folder);
      const [files, below]: [string[], string[]] = [[], []];
      for (const entry of entries) {
        const each = folder + path.sep + entry.name;
        if (entry.isDirectory()) {
          const isInstalled = entry.name === "node_modules" || entry.name === "site-packages";
          const inner = folderDigest(
            each,
            isAuthors && !isInstalled,
            mayHoldArticles && isSearched(entry.name),
          );
          if (inner) below.push(`${entry.name} ${inner}`);
        } else if (mayHoldArticles && isArticleName(entry.name)) tree.articles.push(each);
        else files.push(each);
      }
      if (entries.length && !files.length && !below.length) return undefined;
      if (isAuthors) for (const file of files) tree.files.push(file);
      // A file's removal shows in the time of its folder.
      if (folder === this.#root) tree.settled &&= this.#namesAtRoot() === this.#namesAtFirst;
      else if (!folder.endsWith("node_modules")) noteTime(attempt(() => fs.statSync(folder)));
      return digest([filesDigest(files), ...below].join("\0"));
    };

    tree.digest = attempt(() => fs.statSync(start))?.isDirectory()
      ? (folderDigest(start, !start.endsWith("node_modules"), isInside(this.#root, start)) ?? "")
      : filesDigest([start], fs.statSync);
    if (Object.keys(memory).some((times) => !(times in remembered))) this.#store.set(key, memory);
    return tree;
  }
}
