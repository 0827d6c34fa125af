// The lines that a host reads. Request.java is the other end.
import fs from "node:fs";
import path from "node:path";
import { isLast } from "../common/interpreter.ts";
import type { Scope, Snippet } from "../language.ts";
import type { Dialect } from "./dialect.ts";

type Fields = Record<string, string | number | boolean | readonly (string | number)[] | undefined>;

const SOURCE_FILE = /\.(?:java|groovy|scala|cljc?)$/;

/** For the others, a long article would be sent once for each of its examples to no purpose. */
const LOOKS_AHEAD = ["java", "groovy"];

export function encode(fields: Fields): string {
  const pairs = Object.entries(fields).flatMap(([name, value]) =>
    [value ?? []].flat().map((each) => [name, String(each)]),
  );
  return new URLSearchParams(pairs).toString();
}

/**
 * The newest version of each saved source file. Files that are saved one after another may use each other,
 * so a saved file's check also sees the new ones that come before anything else is run.
 */
export function savedSources({ snippets }: Scope, current: Snippet): Snippet[] {
  const saved = new Map<string | undefined, Snippet>();
  for (const snippet of snippets) {
    const isAhead = snippet.id >= current.id;
    if (isAhead && (snippet.action === "run" || snippet.file === undefined)) break;
    if (snippet.action !== "save" || !SOURCE_FILE.test(snippet.file ?? "")) continue;
    if (!isAhead || !saved.has(snippet.file)) saved.set(snippet.file, snippet);
  }
  return [...saved.values()];
}

export function performRequest(scope: Scope, snippet: Snippet, more: Fields): string {
  const saved = savedSources(scope, snippet);
  const later = scope.snippets.slice(snippet.id + 1);
  return encode({
    do: "perform",
    id: snippet.id,
    code: snippet.code,
    runs: snippet.action === "run",
    last: isLast(scope, snippet.id),
    interactive: snippet.interactive,
    values: snippet.values,
    file: snippet.file,
    arg: snippet.args,
    stdin: snippet.stdin,
    probe: snippet.probes.map(({ id, line, column, shows }) => [id, line, column, shows].join(":")),
    watchesPrints: snippet.watchesPrints,
    folder: scope.folder,
    savedId: saved.map(({ id }) => id),
    savedName: saved.map(({ file }) => file ?? ""),
    savedCode: saved.map(({ code }) => code),
    mustThrow: snippet.expects === "throw",
    warns: snippet.warns,
    mustFail: snippet.expects === "compile-error",
    later: LOOKS_AHEAD.includes(snippet.language) ? later.map(({ code }) => code).join("\n") : undefined,
    ...more,
  });
}

/** What a new host is sent: a whole scope with the language's warm-up example, and the opening of the next. */
export function startRequests({ folder, warmUp }: Dialect): string[] {
  if (!warmUp) return [encode({ do: "open" })];
  const code = fs.readFileSync(path.join(folder, warmUp), "utf8");
  return [{ do: "open" }, { do: "perform", id: 0, runs: true, code }, { do: "close" }, { do: "open" }].map(
    encode,
  );
}
