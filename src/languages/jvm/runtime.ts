import path from "node:path";
import { QUICK_START } from "./build.ts";
import type { Dialect } from "./dialect.ts";
import type { Jdk } from "./jdk.ts";

/** All that a host for one version of one language is started from. */
export interface Runtime {
  jdk: Jdk;
  dialect: Dialect;
  hostJar: string;
  adapterJar: string;
  /** The language's compiler and library. */
  jars: string[];
  /** Their classes, already parsed and verified, if this JVM can keep them so. */
  archive?: string;
}

const MODULE = "runpress.host";
const OPENED = [
  "java.io",
  "java.lang",
  "java.lang.invoke",
  "java.net",
  "java.security",
  "java.util",
  "java.util.concurrent",
];

/**
 * The host fixes the order of `Set.of` and `Map.of` as its first act. The JVM's own start uses them enough to
 * have their iterators compiled, with the random order built in, unless that is put off.
 */
const LATE_COMPILATION = [
  "-XX:CompileCommand=quiet",
  ...["Set", "Map"].map(
    (kind) => `-XX:CompileCommand=CompileThresholdScaling,java.util.ImmutableCollections$${kind}*::*,200.0`,
  ),
];

/** The arguments of `java` that start a host. */
export function hostArguments(runtime: Runtime, options: readonly string[]): string[] {
  return [
    ...(runtime.dialect.jvmOptions ?? QUICK_START),
    // The JVM's own remarks, such as one on an archive that no longer fits, are not the example's output.
    "-Xlog:disable",
    "-XX:-UsePerfData",
    ...LATE_COMPILATION,
    ...(runtime.archive ? [`-XX:SharedArchiveFile=${runtime.archive}`] : []),
    "-Dfile.encoding=UTF-8",
    "-Duser.language=en",
    "-Duser.country=US",
    "-Duser.timezone=UTC",
    "-Djava.awt.headless=true",
    // The warning comes once in a JVM's life, so whether an example printed it would depend on earlier ones.
    ...(Number.parseInt(runtime.jdk.version, 10) >= 23 ? ["--sun-misc-unsafe-memory-access=allow"] : []),
    ...options,
    ...OPENED.map((name) => `--add-opens=java.base/${name}=${MODULE}`),
    `--add-opens=java.sql/java.sql=${MODULE}`,
    `--add-exports=java.base/jdk.internal.misc=${MODULE}`,
    "--add-modules=ALL-DEFAULT",
    `--module-path=${runtime.hostJar}`,
    `--module=${MODULE}/${MODULE}.Host`,
    runtime.dialect.adapter,
    runtime.adapterJar,
    ...runtime.jars,
  ];
}

export function jdkPrograms({ jdk }: Runtime): string {
  return path.join(jdk.home, "bin");
}
