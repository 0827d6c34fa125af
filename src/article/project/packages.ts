// The packages that a project declares in its own ways: by install commands, and in the files that list them.
import path from "node:path";
import { parse as parseToml } from "smol-toml";
import { attempt } from "../../files.ts";
import { readPatch } from "../../languages/common/patch.ts";
import { positionAt } from "../../languages/common/text.ts";
import { installsIn } from "../../languages/shell/commands.ts";
import type { Article, Example, Source } from "../article.ts";
import { placeIn } from "../source.ts";

type Crate = string | { version?: string; features?: string[]; path?: string };

function cratesIn(text: string): string[] {
  // A diff shows only a part of the file.
  const tables =
    attempt(() => parseToml(text.slice(Math.max(0, text.search(/^\[(?:dev-)?dependencies/m))))) ?? {};
  const crates = Object.assign({}, tables["dev-dependencies"], tables.dependencies) as Record<string, Crate>;
  return Object.entries(crates).flatMap(([name, crate]) => {
    const {
      version,
      features,
      path: folder,
    } = typeof crate === "string" ? ({ version: crate } as Exclude<Crate, string>) : crate;
    return folder
      ? []
      : `crate:${name}${features?.length ? `[${features}]` : ""}${version ? `@${version}` : ""}`;
  });
}

/** By a file's name, the entries of `dependencies` that it stands for. A saved package.json is read in any article. */
const MANIFESTS: [name: RegExp, entriesIn: (text: string) => string[]][] = [
  [/^Cargo\.toml$/, cratesIn],
  [
    /^go\.mod$/,
    (text) =>
      [...text.matchAll(/^(?:require\s+|\s+)([\w.-]+\.\w+\/\S+) (v\S+)$/gm)].map(
        ([, name, version]) => `go:${name}@${version}`,
      ),
  ],
  [
    /^requirements[\w-]*\.txt$/,
    (text) =>
      text
        .split("\n")
        .flatMap((line) => (/^\w/.test(line) ? `pypi:${line.replace(/\s+#.*/, "").trim()}` : [])),
  ],
];

const placed = (text: string, source: Source, offset: number): Article["dependencies"][number] => ({
  text,
  at: placeIn(source, positionAt(source.text, Math.max(0, offset))),
});

function declaredBy({ markers, code, patch, entries, language, mode }: Example): Article["dependencies"] {
  if (markers.save === undefined) {
    const sources =
      mode === "run" && language?.id === "shell" ? (entries?.map((entry) => entry.code) ?? [code]) : [];
    return sources.flatMap((source) =>
      installsIn(source.text).map(({ entry, offset }) => placed(entry, source, offset)),
    );
  }
  const kept = patch?.isDeferred
    ? readPatch(code.text).filter(({ kind }) => kind === "added" || kind === "context")
    : undefined;
  const [, entriesIn] =
    MANIFESTS.find(([name]) => name.test(path.posix.basename(markers.save as string))) ?? [];
  const all = entriesIn?.(kept?.map(({ text }) => text).join("\n") ?? code.text) ?? [];
  return all.map((entry) => placed(entry, code, code.text.indexOf(/:([\w./-]*)/.exec(entry)?.[1] ?? "")));
}

/** A project has one version of each package, so of two declarations that differ both are kept, to be refused. */
export function projectDependencies({ examples }: Article): Article["dependencies"] {
  const all = examples.filter(({ mode }) => mode !== "broken").flatMap(declaredBy);
  return all.filter(({ text }, index) => all.findIndex((other) => other.text === text) === index);
}
