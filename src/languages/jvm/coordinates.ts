// Maven coordinates. They come from articles, so each part is held to a few harmless characters.
import type { Fault, Location } from "../language.ts";

export interface Artifact {
  group: string;
  name: string;
  version: string;
  classifier?: string;
  type?: string;
  /** As `group:name`, either of which may be `*`. */
  exclusions?: string[];
}

/** A library as an article or the site names it. */
export interface Need {
  coordinate: string;
  transitive?: boolean;
  exclusions?: string[];
  /** Absent if the site's config names it. */
  at?: Location;
}

/** A library or version that cannot be had. */
export class DependencyError extends Error {
  readonly fault: Fault;

  constructor(message: string, at: Location | undefined, hint: string) {
    super(message);
    const origin = at ? "" : " It is named under `jvm` in runpress.config.mjs.";
    this.fault = { phase: "dependency", message, at, hint: hint + origin };
  }
}

const PART = String.raw`\w[\w-]*(?:\.[\w-]+)*`;
const VERSION = String.raw`\w[\w+-]*(?:\.[\w+-]+)*`;
const COORDINATE = new RegExp(`^(${PART})(:{1,3})(${PART})::?(${VERSION})(?::(${PART}))?(?:@(jar|pom))?$`);
const EXCLUSION = new RegExp(`^(?:${PART}|\\*):(?:${PART}|\\*)$`);
const MOVING = /^(?:latest|release)\b|-SNAPSHOT$|\+$/i;

export function isVersion(text: string): boolean {
  return new RegExp(`^${VERSION}$`).test(text) && !MOVING.test(text);
}

/** `::` asks for the build for this line of Scala, and `:::` for this very version. */
function scalaSuffix(colons: string, scala: string): string {
  if (colons === ":") return "";
  if (colons === ":::") return `_${scala}`;
  return `_${scala.split(".", scala.startsWith("2.") ? 2 : 1).join(".")}`;
}

export function parseNeed({ coordinate, transitive, exclusions = [], at }: Need, scala: string): Artifact {
  const [, group, colons = ":", name, version = "", classifier, type] = COORDINATE.exec(coordinate) ?? [];
  if (!group || MOVING.test(version)) {
    throw new DependencyError(
      `${JSON.stringify(coordinate)} is not a Maven coordinate with a fixed version`,
      at,
      "Write it as group:artifact:version, such as com.h2database:h2:2.2.224. A range, `latest` or a snapshot could change under the article.",
    );
  }
  const odd = exclusions.find((each) => !EXCLUSION.test(each));
  if (odd !== undefined) {
    throw new DependencyError(`cannot exclude ${JSON.stringify(odd)}`, at, "Write it as group:artifact.");
  }
  return {
    group,
    name: name + scalaSuffix(colons, scala),
    version,
    classifier,
    type,
    exclusions: transitive === false ? ["*:*"] : exclusions.length ? exclusions : undefined,
  };
}

export function describeArtifact({ group, name, version }: Artifact): string {
  return `${group}:${name}:${version}`;
}
