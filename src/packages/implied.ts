// The packages that code declares in its ecosystem's own way: a PEP 723 header, or a saved package.json.
import { parse as parseToml } from "smol-toml";
import { messageOf } from "../errors.ts";
import { attempt } from "../files.ts";
import { positionAt } from "../languages/common/text.ts";
import type { Location, Snippet } from "../languages/language.ts";
import type { EcosystemId } from "./table.ts";

/** A package as it is written, before its ecosystem has read it. */
export interface Declaration {
  ecosystem: EcosystemId;
  text: string;
  at: Location;
  /** The project's own copy is used, if it satisfies this. */
  isImplied?: boolean;
}

export interface Implied {
  declarations: Declaration[];
  /** Each header's `requires-python`. */
  pythons: { range: string; at: Location }[];
  /** Headers that cannot be read. */
  flaws: { message: string; at: Location }[];
}

/** From `# /// script` to `# ///`, with comment lines between them. */
const HEADER = /^# \/\/\/ script[ \t]*\n((?:#(?: .*)?\n)*?)# \/\/\/[ \t]*$/m;

function locate({ id, code }: Snippet, text: string, from = 0): Location {
  return { snippet: id, ...positionAt(code, Math.max(from, code.indexOf(text, from))) };
}

function readHeader(snippet: Snippet, implied: Implied): void {
  const header = HEADER.exec(snippet.code);
  if (!header) return;
  const at = (text: string): Location => locate(snippet, text, header.index);
  try {
    const { dependencies = [], "requires-python": range } = parseToml(
      (header[1] ?? "").replace(/^# ?/gm, ""),
    );
    if (!Array.isArray(dependencies)) throw new Error("`dependencies` is not a list");
    for (const text of dependencies.map(String))
      implied.declarations.push({ ecosystem: "pypi", text: text.trim(), at: at(text), isImplied: true });
    if (range) implied.pythons.push({ range: String(range), at: at("requires-python") });
  } catch (error) {
    const message = `this script's header cannot be read: ${messageOf(error).split("\n")[0]}`;
    implied.flaws.push({ message, at: at("") });
  }
}

function readManifests(snippets: readonly Snippet[]): Declaration[] {
  const manifests = snippets
    .filter(({ action, file = "" }) => action === "save" && /(?:^|\/)package\.json$/.test(file))
    .map((snippet) => ({ snippet, content: attempt(() => JSON.parse(snippet.code)) ?? {} }));
  // A package that the article itself saves is not one to fetch.
  const saved = new Set(manifests.map(({ content }) => content.name));
  return manifests.toReversed().flatMap(({ snippet, content }) =>
    Object.entries({ ...content.devDependencies, ...content.dependencies })
      .filter(([name]) => name === content.name || !saved.has(name))
      .map(([name, range]) => ({
        ecosystem: "npm" as const,
        text: `${name}@${range}`,
        at: locate(snippet, `"${name}"`, Math.max(0, snippet.code.search(/ependencies"/))),
        isImplied: true,
      })),
  );
}

export function impliedBy(snippets: readonly Snippet[]): Implied {
  const implied: Implied = { declarations: readManifests(snippets), pythons: [], flaws: [] };
  // Python that is only checked imports nothing.
  if (snippets.some(({ action }) => action === "run"))
    for (const snippet of snippets)
      if (snippet.language === "python" && snippet.action !== "check") readHeader(snippet, implied);
  return implied;
}
