// What a scope asks of each ecosystem, and where the article says so.
import path from "node:path";
import type { Article, Problem } from "../../article/article.ts";
import { positionOfKey } from "../../article/read.ts";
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
  const first = requests[positions.indexOf(Math.min(...positions.filter((each) => each >= 0)))];
  if (!first)
    return faultOf(
      error,
      (/requires.python|run on Python/i.test(error.message) ? versionAt : places[0]) ?? versionAt,
    );
  const index = requests.findLastIndex(({ name }) => name === first.name);
  const fault = faultOf(error, places[index]);
  const hint = `This scope asks for ${first.name} twice, and can have only one version of it. Make them agree, or mark one of the blocks \`isolated\`.`;
  return requests[index]?.range === first.range ? fault : { ...fault, hint };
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
): Promise<{ wants: PlacedWant[]; faults: Fault[]; warnings: Fault[] }> {
  const { settings, snippets } = plan.scope;
  const { ecosystems = [], versionSettings = [] } = plan.examples[0]?.language ?? {};
  const { faults, warnings, ...implied } = impliedBy(snippets, ecosystems);
  const wants: PlacedWant[] = [];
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
  const isDefault = ({ at }: Declaration): number => Number("file" in at);
  const declarations = [...declaredFor(plan), ...implied.declarations].sort(
    (a, b) => isDefault(a) - isDefault(b),
  );
  for (const ecosystem of ECOSYSTEM_IDS.filter((id) => ecosystems.includes(id))) {
    const want: PlacedWant = { ecosystem, requests: [], prefersProject: true, ranges: [], places: [] };
    for (const declaration of declarations.filter((each) => each.ecosystem === ecosystem)) {
      const { text, at, isImplied } = declaration;
      const request = await parse(declaration);
      if (request instanceof PackageError) {
        const name = /^@?[\w./-]+/.exec(text)?.[0];
        if (!(isImplied && name && (await isInProject(ecosystem, name)))) faults.push(faultOf(request, at));
      } else if (!(isDefault(declaration) && want.requests.some(({ name }) => name === request.name))) {
        want.requests.push(request);
        want.places.push(at);
        want.prefersProject &&= isImplied === true;
      }
    }
    if (ecosystem === "pypi") {
      want.version = settings.python;
      want.ranges = implied.pythons.map(({ range }) => range);
      want.versionAt = implied.pythons.at(-1)?.at ?? { setting: "python" };
    }
    if (want.requests.length || want.version || want.ranges.length) wants.push(want);
  }
  return { wants, faults, warnings };
}

/** Packages that are listed anywhere in the front matter but under `examples`, where nothing reads them. */
function misplacedIn(article: Article): Problem[] {
  const { examples: _, ...data } = article.frontMatter.data;
  return [[], ...Object.keys(data).map((key) => [key])].flatMap((keys) => {
    const { dependencies } = ((keys[0] ? data[keys[0]] : data) ?? {}) as { dependencies?: unknown };
    if (![dependencies].flat().some((each) => typeof each === "string" && splitPrefix(each))) return [];
    return {
      kind: "article",
      file: article.file,
      ...positionOfKey(article, [...keys, "dependencies"]),
      message: "these packages are not installed, since `dependencies` is not under `examples`",
      hint: 'Write `examples: { dependencies: ["…"] }`.',
    };
  });
}

/** What is wrong with the entries of `dependencies` as such, whether or not an example would use them. */
export async function reviewDependencies(
  article: Article,
): Promise<Record<"problems" | "warnings", Problem[]>> {
  const [problems, warnings]: [Problem[], Problem[]] = [[], misplacedIn(article)];
  const served = [...article.examples, ...article.inlines].flatMap(
    ({ language }) => language?.ecosystems ?? [],
  );
  for (const { text: entry, at } of article.dependencies) {
    const found = splitPrefix(entry);
    const request = found && (await parse(found));
    const unused = (why: string, hint: string): Problem => ({
      kind: "article",
      ...at,
      message: `\`${entry}\` is not installed, since ${why}`,
      hint,
    });
    if (request instanceof PackageError) {
      problems.push({ kind: "compile", ...at, message: request.message, hint: request.hint });
    } else if (found) {
      if (at.file === article.file && !served.includes(found.ecosystem))
        warnings.push(unused("no example here can use it", "Is its language turned on under `languages`?"));
    } else if (!COORDINATE.test(entry) && !served.includes("maven")) {
      const prefixes = ECOSYSTEM_IDS.filter((id) => id !== "node").map((id) => `${id}:`);
      const meant = suggest(`${entry.split(":")[0]}:`, prefixes);
      problems.push(
        unused(
          "it names no registry",
          meant ? `Did you mean \`${meant}\`?` : `Start it with one of ${prefixes.join(" ")}`,
        ),
      );
    }
  }
  return { problems, warnings };
}
