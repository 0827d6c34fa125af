import type { Artifact } from "./coordinates.ts";

function leaves(fields: Record<string, string | undefined>): string[] {
  return Object.entries(fields).flatMap(([name, text]) => (text ? `<${name}>${text}</${name}>` : []));
}

function element(name: string, lines: string[]): string[] {
  return lines.length ? [`<${name}>`, ...lines.map((line) => `  ${line}`), `</${name}>`] : [];
}

function dependency({ group, name, version, classifier, type, exclusions = [] }: Artifact): string[] {
  const excluded = exclusions
    .map((each) => each.split(":"))
    .flatMap(([groupId, artifactId]) => element("exclusion", leaves({ groupId, artifactId })));
  return element("dependency", [
    ...leaves({ groupId: group, artifactId: name, version, classifier, type }),
    ...element("exclusions", excluded),
  ]);
}

/** Nothing needs escaping: `parseNeed` lets no character through that means anything to XML or to Maven. */
export function pomFor(artifacts: readonly Artifact[]): string {
  const project = leaves({ modelVersion: "4.0.0", groupId: "example", artifactId: "example", version: "1" });
  return `${element("project", [...project, ...element("dependencies", artifacts.flatMap(dependency))]).join("\n")}\n`;
}
