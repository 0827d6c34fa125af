// Turns coordinates into jars through the user's own Maven, so that its mirrors and proxies apply.
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import pLimit from "p-limit";
import { MissingToolchain } from "../../errors.ts";
import { digest, writeAtomically } from "../../files.ts";
import { findExecutable } from "../../process/executables.ts";
import { inTurn, withScratch } from "../common/user-cache.ts";
import { cachePath, install } from "./cache.ts";
import type { Artifact } from "./coordinates.ts";
import { INSTALL_HINT } from "./jdk.ts";
import { Jobs } from "./jobs.ts";
import { pomFor } from "./pom.ts";
import type { ToolRunner } from "./tools.ts";

const GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath";
const NOT_FOUND = /Could not find artifact|was not found in|Failure to find/;

/** Maven ran and did not deliver. */
export class Unresolved extends Error {
  /** The repository answered that it has no such thing, so the fault is not the network's. */
  readonly isUnknown: boolean;

  constructor(output: string) {
    const lines = stripVTControlCharacters(output).trim().split("\n");
    const first = lines.find((line) => line.startsWith("[ERROR]")) ?? lines[0] ?? "";
    super(first.replace(/^\[ERROR\] (Failed to .*? for project \S+ )?| -> \[Help 1\]/g, ""));
    this.isUnknown = NOT_FOUND.test(output) && !this.message.startsWith("Plugin ");
  }
}

function listPath(artifacts: readonly Artifact[]): string {
  return cachePath("class-paths", `${digest(pomFor(artifacts))}.txt`);
}

/** The jars of an earlier resolution, if they are all still there. */
export function knownClassPath(artifacts: readonly Artifact[]): string[] | undefined {
  if (!artifacts.length) return [];
  const list = listPath(artifacts);
  if (!fs.existsSync(list)) return undefined;
  const names = fs.readFileSync(list, "utf8").split("\n").filter(Boolean);
  const jars = names.map((name) => cachePath("jars", name));
  return jars.length && jars.every((jar) => fs.existsSync(jar)) ? jars : undefined;
}

export function findMaven(): string {
  const maven = findExecutable("mvn");
  if (maven) return maven;
  throw new MissingToolchain("Maven was not found: there is no `mvn` on the PATH", INSTALL_HINT);
}

/** Examples get copies, since Maven's own repository may hold private libraries and its passwords lie beside it. */
function keep(jar: string, scratch: string): string {
  const bytes = fs.readFileSync(jar);
  const name = path.join(digest(bytes), path.basename(jar));
  const copy = path.join(scratch, digest(jar));
  fs.writeFileSync(copy, bytes);
  install(copy, cachePath("jars", name));
  return name;
}

export class Maven {
  readonly #tools: ToolRunner;
  readonly #notify: (message: string) => void;
  readonly #jobs = new Jobs();
  readonly #queue = pLimit(1);

  constructor(tools: ToolRunner, notify: (message: string) => void) {
    this.#tools = tools;
    this.#notify = notify;
  }

  /** The jars of the artifacts and of all that they need. Throws `Unresolved` and `MissingToolchain`. */
  resolve(artifacts: readonly Artifact[], subject: string): Promise<string[]> {
    return this.#jobs.once(
      listPath(artifacts),
      async () => knownClassPath(artifacts) ?? this.#enqueue(artifacts, subject),
    );
  }

  /** One at a time, since Maven 3.8 does not lock its repository. Another run may do this very job meanwhile. */
  #enqueue(artifacts: readonly Artifact[], subject: string): Promise<string[]> {
    const job = async (): Promise<string[]> => knownClassPath(artifacts) ?? this.#fetch(artifacts, subject);
    return this.#queue(() => inTurn("maven", job));
  }

  #fetch(artifacts: readonly Artifact[], subject: string): Promise<string[]> {
    const maven = findMaven();
    this.#notify(`Fetching ${subject} with Maven. This happens once.`);
    // Outside the project, where a pull request could have put a `.mvn` folder.
    return withScratch(async (scratch) => {
      fs.writeFileSync(path.join(scratch, "pom.xml"), pomFor(artifacts));
      const args = ["-B", "-q", "-U", GOAL, "-DincludeScope=runtime", "-Dmdep.outputFile=class-path"];
      let result = await this.#tools.run(maven, args, scratch);
      // Another run's Maven may have been writing the same files.
      if (!result.ok && !NOT_FOUND.test(result.output)) result = await this.#tools.run(maven, args, scratch);
      if (!result.ok) throw new Unresolved(result.output);

      const files = fs.readFileSync(path.join(scratch, "class-path"), "utf8").trim().split(path.delimiter);
      const names = files.filter((file) => file.endsWith(".jar")).map((jar) => keep(jar, scratch));
      writeAtomically(listPath(artifacts), names.join("\n"));
      return names.map((name) => cachePath("jars", name));
    });
  }
}
