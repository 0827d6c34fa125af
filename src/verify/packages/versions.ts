// An article that names several versions of a toolchain has each scope planned once for each of them.
import type { Article, Example } from "../../article/article.ts";
import { narrowedSetting } from "../../article/choices.ts";
import type { Config } from "../../config/schema.ts";
import { inVersionRange, type VersionSetting } from "../../config/versions.ts";
import type { Language } from "../../languages/language.ts";
import { splitPrefix } from "../../packages/table.ts";
import { familyOf, hostOf, type Plan, planScopes } from "../plan.ts";

type Choice = Partial<Record<VersionSetting, string>>;

/** Every combination of the versions that a language runs on, oldest first. */
function choicesFor({ versionSettings = [] }: Language, { versions }: Article): Choice[] {
  return versionSettings.reduce<Choice[]>(
    (choices, setting) =>
      choices.flatMap(
        (choice) => versions[setting]?.map((each) => ({ ...choice, [setting]: each })) ?? choice,
      ),
    [{}],
  );
}

function narrowed(article: Article, choice: Choice): Article {
  const applies = (example: Example): boolean => {
    const setting = narrowedSetting(example, article);
    const version = setting && choice[setting];
    return (
      !version || example.mode === "broken" || inVersionRange(version, example.markers.versions as string)
    );
  };
  const dependencies = article.dependencies.map(({ text }) => text).filter((text) => !splitPrefix(text));
  return {
    ...article,
    // Only the JVM's engines read `dependencies`.
    settings: { ...article.settings, ...(article.dependencies.length && { dependencies }), ...choice },
    // A block that is left out may still be where a scope starts anew.
    examples: article.examples.map((each) =>
      applies(each) ? each : { ...each, mode: "skip", markers: { ...each.markers, save: undefined } },
    ),
    inlines: article.inlines.filter((inline) => applies(hostOf(inline, article.examples) ?? inline)),
  };
}

export function planVersions(article: Article, config: Config, root: string): Plan[] {
  if (!article.dependencies.length && !Object.keys(article.versions).length)
    return planScopes(article, config, root);
  const languages = [...article.examples, ...article.inlines].flatMap(({ language }) => language ?? []);
  return [...Map.groupBy(languages, familyOf)]
    .flatMap(([family, [language]]) =>
      choicesFor(language as Language, article).flatMap((choice) =>
        planScopes(narrowed(article, choice), config, root).filter((plan) => plan.family === family),
      ),
    )
    .map((plan) => ({ ...plan, article }));
}
