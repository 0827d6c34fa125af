// Tells the engine which files an example depends on, so that the cache knows when to run it again.
import { send } from "./channel.ts";

const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");

const READERS = [
  "readFile",
  "open",
  "readdir",
  "opendir",
  "stat",
  "lstat",
  "access",
  "exists",
  "copyFile",
  "cp",
];
const reported = new Set<string>();

export function reportInputs(...files: string[]): void {
  const unseen = files.filter((file) => !reported.has(file));
  for (const file of unseen) reported.add(file);
  if (unseen.length) send({ event: "input", files: unseen });
}

/** From now on, reports each path that is given to a function of `node:fs` that reads. */
export function watchReads(): void {
  const { fileURLToPath } = process.getBuiltinModule("node:url");
  const note = (target: unknown): void => {
    if (target instanceof URL && target.protocol === "file:") reportInputs(fileURLToPath(target));
    else if (typeof target === "string" || Buffer.isBuffer(target))
      reportInputs(path.resolve(String(target)));
  };
  for (const owner of [fs, fs.promises] as unknown as Record<string, (...args: unknown[]) => unknown>[]) {
    for (const name of READERS.flatMap((each) => [each, `${each}Sync`])) {
      const original = owner[name];
      if (!original) continue;
      owner[name] = new Proxy(original, {
        apply(target, self, args) {
          note(args[0]);
          return Reflect.apply(target, self, args);
        },
      });
    }
  }
  process.getBuiltinModule("node:module").syncBuiltinESMExports();
}
