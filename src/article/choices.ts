// The packages and the toolchain versions that an article asks for, by itself or through the config's `defaults`.
import type { WrittenSettings } from "../config/schema.ts";
import {
  compareVersions,
  inVersionRange,
  VERSION_SETTINGS,
  type VersionSetting,
} from "../config/versions.ts";
import type { Position } from "../languages/language.ts";
import type { Article, Example } from "./article.ts";

const SETTINGS = Object.keys(VERSION_SETTINGS) as VersionSetting[];

/** Each setting that is given, as a list with the oldest version first. */
export function versionsIn(written: Pick<WrittenSettings, VersionSetting>): Article["versions"] {
  const given = SETTINGS.filter((setting) => written[setting] !== undefined);
  return Object.fromEntries(
    given.map((setting) => [
      setting,
      [...new Set([written[setting]].flat().map(String))].sort(compareVersions),
    ]),
  );
}

/** The setting whose versions a block's `versions` marker chooses among. */
export function narrowedSetting(
  { markers, language }: Example,
  { versions }: Article,
): VersionSetting | undefined {
  const named = language?.versionSettings?.filter((each) => versions[each]) ?? [];
  if (markers.versions === undefined || named.length < 2)
    return markers.versions === undefined ? undefined : named[0];
  // A shell block has both, and their versions cannot be mistaken for each other.
  return /^\D*3(?!\d)/.test(markers.versions) ? "python" : "node";
}

/** A marker that leaves a block no version to run on would switch its check off. */
function flawOfMarker(example: Example, article: Article): { message: string; hint: string } | undefined {
  const { markers, language, mode } = example;
  if (markers.versions === undefined || mode === "skip" || mode === "broken") return undefined;
  const setting = narrowedSetting(example, article);
  if (!setting && language?.versionSettings?.length !== 1) {
    if (mode === "unchecked" && markers.save === undefined) return undefined;
    return {
      message: "`versions` has no effect, since the article names no versions for this block's language",
      hint: `These settings name versions: ${SETTINGS.map((each) => `\`${each}\``).join(", ")}.`,
    };
  }
  const all = setting && article.versions[setting];
  if (!all || all.some((version) => inVersionRange(version, markers.versions as string))) return undefined;
  return {
    message: `none of the article's versions (${all.join(", ")}) is in \`${markers.versions}\`, so this block would never be checked`,
    hint: `Add a version to \`${setting}\`, or mark the block \`skip="why"\`.`,
  };
}

/** Call it once the examples are read. The article's own choices come first, then the later defaults. */
export function takeChoices(
  article: Article,
  defaults: readonly (Pick<Article, "dependencies" | "versions"> & { languages?: readonly string[] })[],
  positionOf: (index: number) => Position,
): void {
  const { file, settings, examples, inlines } = article;
  const used = new Set([...examples, ...inlines].map(({ language }) => language?.id));
  const applying = defaults.filter(({ languages }) => !languages || languages.some((id) => used.has(id)));
  article.dependencies = [
    ...(settings.dependencies ?? []).map((text, index) => ({ text, at: { file, ...positionOf(index) } })),
    ...applying.toReversed().flatMap(({ dependencies }) => dependencies),
  ];
  article.versions = Object.assign({}, ...applying.map(({ versions }) => versions), article.versions);
  // A scope that does not run on a toolchain may still need one version of it, as Java does for `::`.
  for (const setting of SETTINGS.filter((each) => article.versions[each]))
    article.settings[setting] = article.versions[setting]?.at(-1);
  for (const example of examples) {
    const flaw = flawOfMarker(example, article);
    if (!flaw) continue;
    example.problems.push({
      kind: "marker",
      file,
      line: example.fence.line,
      column: example.fence.column,
      ...flaw,
    });
    example.mode = "broken";
  }
}
