import fs from "node:fs";
import path from "node:path";
import { attempt, digest, ownCodeDigest, writeAtomically } from "../../files.ts";

export const CACHE_FOLDER = ".runpress/cache";

const DAY = 24 * 60 * 60 * 1000;
const KEEP_FOR = 30 * DAY;
const KEEP_BYTES = 512 * 2 ** 20;
/** The code that decides outcomes. The rest only shows them. */
const VERIFYING_CODE = ["article", "config", "languages", "packages", "process", "verify"];

let ownDigest: string | undefined;

/**
 * The cache on disk: one file an entry, named after its key, with no index. So two runs cannot corrupt it,
 * and caches from several machines merge by copying. Nothing that goes wrong here is worse than a miss.
 */
export class Cache {
  readonly #folder: string;
  readonly #isReadOnly: boolean;

  constructor(root: string, isReadOnly = false) {
    this.#isReadOnly = isReadOnly;
    this.#folder = path.join(root, CACHE_FOLDER);
  }

  /** Makes the folder, and has git ignore it in a project that has never heard of Runpress. */
  open(): void {
    if (this.#isReadOnly) return;
    const ignore = path.join(this.#folder, "..", ".gitignore");
    attempt(() => fs.mkdirSync(this.#folder, { recursive: true }));
    if (!fs.existsSync(ignore)) attempt(() => writeAtomically(ignore, "*\n"));
  }

  get<Value>(key: string): Value | undefined {
    const name = this.#name(key);
    const file = path.join(this.#folder, name);
    return attempt(() => {
      const text = fs.readFileSync(file, "utf8");
      const body = text.slice(text.indexOf("\n") + 1);
      if (!text.startsWith(`${digest(name + body)}\n`)) return undefined;
      const now = new Date();
      if (now.getTime() - fs.statSync(file).mtimeMs > DAY) attempt(() => fs.utimesSync(file, now, now));
      return JSON.parse(body) as Value;
    });
  }

  set(key: string, value: unknown): void {
    if (this.#isReadOnly) return;
    const name = this.#name(key);
    const body = JSON.stringify(value);
    attempt(() => writeAtomically(path.join(this.#folder, name), `${digest(name + body)}\n${body}`));
  }

  delete(key: string): void {
    if (this.#isReadOnly) return;
    attempt(() => fs.rmSync(path.join(this.#folder, this.#name(key)), { force: true }));
  }

  /** Removes entries that have not been used for a month, and the oldest beyond the size cap. */
  prune(): void {
    if (this.#isReadOnly) return;
    const entries = (attempt(() => fs.readdirSync(this.#folder)) ?? []).flatMap((name) => {
      const file = path.join(this.#folder, name);
      const stats = attempt(() => fs.statSync(file));
      return stats?.isFile() ? [{ file, used: stats.mtimeMs, size: stats.size }] : [];
    });
    let room = KEEP_BYTES;
    for (const { file, used, size } of entries.sort((a, b) => b.used - a.used)) {
      room -= size;
      const lifetime = file.endsWith(".partial") ? DAY : KEEP_FOR;
      if (room < 0 || Date.now() - used > lifetime) attempt(() => fs.rmSync(file));
    }
  }

  #name(key: string): string {
    ownDigest ??= ownCodeDigest(VERIFYING_CODE);
    return digest(ownDigest + key);
  }
}
