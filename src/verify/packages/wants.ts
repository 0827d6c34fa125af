// What a scope asks of each ecosystem, and where the article says so.
import path from "node:path";
import type { Article, Problem } from "../../article/article.ts";
import type { Fault, Location } from "../../languages/language.ts";
import { PackageError, type Request } from "../../packages/ecosystem.ts";
import { type Declaration, impliedBy } from "../../packages/implied.ts";
import type { Want } from "../../packages/provider.ts";
import { ECOSYSTEM_IDS, type EcosystemId, loadEcosystem, splitPrefix } from "../../packages/table.ts";
import { suggest } from "../../suggest.ts";
import type { Plan } from "../plan.ts";

export interface PlacedWant extends Want {
  /** Where each request is written. */
  places: Location[];
  /** Where the toolchain's version is asked for. */
  versionAt?: Location;
}

/** `group:artifact:version`, which is checked in full where an example for the JVM uses it. */
const COORDINATE = /^[\w.-]+:+[\w.-]+:+\w/;

const faultOf = ({ message, hint }: PackageError, at: Location | undefined): Fault => ({
  phase: "dependency",
  message,
  hint,
  at,
});

/** The installer's message names the package that it missed. Failing that, the first one stands for all. */
export function blame(error: PackageError, { requests, places, versionAt }: PlacedWant): Fault {
  const words = error.message.toLowerCase().split(/(?<=\w)@|[^\w./@-]+/);
  const positions = requests.map(({ name }) => words.indexOf(name.toLowerCase()));
  const index = positions.indexOf(Math.min(...positions.filter((each) => each >= 0)));
  const aboutVersion = /requires.python/i.test(error.message) && index < 0;
  return faultOf(error, (aboutVersion ? versionAt : places[Math.max(0, index)]) ?? versionAt);
}

/** Those of the front matter, then those of the config's `defaults`, the later entries first. */
function declaredFor({ article, root }: Plan): Declaration[] {
  return article.dependencies.flatMap(({ text: entry, at }) => {
    const found = splitPrefix(entry);
    const place = at.file === article.file ? { setting: entry } : { ...at, file: path.join(root, at.file) };
    return found ? { ...found, at: place } : [];
  });
}

async function parse({ ecosystem, text }: Omit<Declaration, "at">): Promise<Request | PackageError> {
  const { parse } = await loadEcosystem(ecosystem);
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof PackageError) return error;
    throw error;
  }
}

/** `isInProject` is asked about a package that the code declares from somewhere other than a registry. */
export async function wantsOf(
  plan: Plan,
  isInProject: (ecosystem: EcosystemId, name: string) => Promise<boolean>,
): Promise<{ wants: PlacedWant[]; faults: Fault[] }> {
  const { settings, snippets } = plan.scope;
  const { ecosystems = [], versionSettings = [] } = plan.examples[0]?.language ?? {};
  const [wants, faults]: [PlacedWant[], Fault[]] = [[], []];
  if (!ecosystems.length) return { wants, faults };
  if (settings.node && versionSettings.includes("node")) {
    const requests = [{ name: "node", range: settings.node }];
    wants.push({
      ecosystem: "node",
      requests,
      prefersProject: true,
      ranges: [],
      places: [{ setting: "node" }],
    });
  }
  const implied = impliedBy(snippets);
  const declarations = [...declaredFor(plan), ...implied.declarations];
  for (const ecosystem of ECOSYSTEM_IDS.filter((id) => ecosystems.includes(id))) {
    const want: PlacedWant = { ecosystem, requests: [], prefersProject: true, ranges: [], places: [] };
    for (const declaration of declarations.filter((each) => each.ecosystem === ecosystem)) {
      const { text, at, isImplied } = declaration;
      const request = await parse(declaration);
      if (request instanceof PackageError) {
        const name = /^@?[\w./-]+/.exec(text)?.[0];
        if (!(isImplied && name && (await isInProject(ecosystem, name)))) faults.push(faultOf(request, at));
      } else if (!("file" in at && want.requests.some(({ name }) => name === request.name))) {
        want.requests.push(request);
        want.places.push(at);
        want.prefersProject &&= isImplied === true;
      }
    }
    if (ecosystem === "pypi") {
      const hint = "Between `# /// script` and `# ///`, write TOML with `# ` before each line.";
      faults.push(...implied.flaws.map((flaw): Fault => ({ phase: "dependency", ...flaw, hint })));
      want.version = settings.python;
      want.ranges = implied.pythons.map(({ range }) => range);
      want.versionAt = implied.pythons[0]?.at;
    }
    if (want.requests.length || want.version || want.ranges.length) wants.push(want);
  }
  return { wants, faults };
}

/** What is wrong with the entries of `dependencies` as such, whether or not an example would use them. */
export async function reviewDependencies(
  article: Article,
): Promise<Record<"problems" | "warnings", Problem[]>> {
  const [problems, warnings]: [Problem[], Problem[]] = [[], []];
  const served = [...article.examples, ...article.inlines].flatMap(
    ({ language }) => language?.ecosystems ?? [],
  );
  for (const { text: entry, at } of article.dependencies) {
    const found = splitPrefix(entry);
    const request = found && (await parse(found));
    const warn = (why: string, hint: string): void =>
      void warnings.push({
        kind: "article",
        ...at,
        message: `\`${entry}\` is not installed, since ${why}`,
        hint,
      });
    if (request instanceof PackageError) {
      problems.push({ kind: "compile", ...at, message: request.message, hint: request.hint });
    } else if (found) {
      if (at.file === article.file && !served.includes(found.ecosystem))
        warn("no example here can use it", "Is its language turned on, and is it Runpress's own?");
    } else if (!COORDINATE.test(entry) && !served.includes("maven")) {
      const prefixes = ECOSYSTEM_IDS.filter((id) => id !== "node").map((id) => `${id}:`);
      const meant = suggest(`${entry.split(":")[0]}:`, prefixes);
      warn(
        "it names no registry",
        meant ? `Did you mean \`${meant}\`?` : `Start it with one of ${prefixes.join(" ")}`,
      );
    }
  }
  return { problems, warnings };
}
