// The packages that code declares in its ecosystem's own way: a PEP 723 header, or a saved package.json.
import { parse as parseToml } from "smol-toml";
import { messageOf } from "../errors.ts";
import { positionAt } from "../languages/common/text.ts";
import type { Fault, Location, Snippet } from "../languages/language.ts";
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
  faults: Fault[];
  /** What looks like a declaration and declares nothing. */
  warnings: Fault[];
}

/** From `# /// script` to `# ///`, with comment lines between them. */
const HEADER = /^# \/\/\/ script[ \t]*\n((?:#(?: .*)?\n)*?)# \/\/\/[ \t]*$/m;

function locate({ id, code }: Snippet, text: string, from = 0): Location {
  return { snippet: id, ...positionAt(code, Math.max(from, code.indexOf(text, from))) };
}

const HEADER_HINT = "Between `# /// script` and `# ///`, write TOML with `# ` before each line.";

function readHeader(snippet: Snippet, implied: Implied): void {
  const start = snippet.code.search(/^# *\/\/\/ *script\b/m);
  if (start < 0) return;
  const at = (text: string): Location => locate(snippet, text, start);
  const fault = (message: string, text = "", hint = HEADER_HINT): Fault => ({
    phase: "dependency",
    message,
    at: at(text),
    hint,
  });
  const body = HEADER.exec(snippet.code)?.[1];
  if (body === undefined) {
    // The PEP says to ignore it.
    implied.warnings.push(fault("this script's header is malformed or never closed, so it declares nothing"));
    return;
  }
  try {
    const {
      dependencies = [],
      "requires-python": range,
      tool: _,
      ...others
    } = parseToml(body.replace(/^# ?/gm, ""));
    if (!Array.isArray(dependencies)) throw new Error("`dependencies` is not a list");
    for (const text of dependencies.map(String))
      implied.declarations.push({ ecosystem: "pypi", text: text.trim(), at: at(text), isImplied: true });
    if (range) implied.pythons.push({ range: String(range), at: at("requires-python") });
    for (const key of Object.keys(others))
      implied.warnings.push(
        fault(
          `a script's header has no key \`${key}\``,
          key,
          "The keys are `dependencies`, `requires-python` and `tool`.",
        ),
      );
  } catch (error) {
    implied.faults.push(fault(`this script's header cannot be read: ${messageOf(error).split("\n")[0]}`));
  }
}

function readManifests(snippets: readonly Snippet[], implied: Implied): void {
  const manifests = snippets
    .filter(({ action, file = "" }) => action === "save" && /(?:^|\/)package\.json$/.test(file))
    .flatMap((snippet) => {
      try {
        return { snippet, content: JSON.parse(snippet.code) ?? {} };
      } catch (error) {
        const message = `this package.json declares nothing, since it is not JSON: ${messageOf(error)}`;
        if (/dependencies/i.test(snippet.code))
          implied.warnings.push({ phase: "dependency", message, at: { snippet: snippet.id } });
        return [];
      }
    });
  // A package that the article itself saves is not one to fetch.
  const saved = new Set(manifests.map(({ content }) => content.name));
  for (const { snippet, content } of manifests.toReversed()) {
    for (const [name, range] of Object.entries({ ...content.devDependencies, ...content.dependencies })) {
      const at = locate(snippet, `"${name}"`, Math.max(0, snippet.code.search(/ependencies"/)));
      if (name === content.name || !saved.has(name))
        implied.declarations.push({ ecosystem: "npm", text: `${name}@${range}`, at, isImplied: true });
    }
  }
}

/** `ecosystems` are those that the scope's language uses. */
export function impliedBy(snippets: readonly Snippet[], ecosystems: readonly string[]): Implied {
  const implied: Implied = { declarations: [], pythons: [], faults: [], warnings: [] };
  if (ecosystems.includes("npm")) readManifests(snippets, implied);
  // Python that is only checked imports nothing.
  if (ecosystems.includes("pypi") && snippets.some(({ action }) => action === "run"))
    for (const snippet of snippets)
      if (snippet.language === "python" && snippet.action !== "check") readHeader(snippet, implied);
  return implied;
}
