import os from "node:os";
import { z } from "zod";
import { parseDuration, parseSize } from "./units.ts";
import type { VersionSetting } from "./versions.ts";

function quantity(parse: (text: string) => number | undefined, sample: string) {
  const error = `expected an amount with its unit, such as "${sample}"`;
  return z.string({ error }).transform(parse).pipe(z.number({ error })).prefault(sample);
}

const VERSION = /^\d[\w.-]*$/;
const version = z.string().regex(VERSION, 'expected a version, such as "2.13.18"');

/** What the site's config, and an article under `examples:` in its front matter, may choose. */
const jvmChoices = {
  /** Maven coordinates, as `group:artifact:version`. */
  dependencies: z.array(z.string()).optional(),
  groovy: version.optional(),
  scala: version.optional(),
  clojure: version.optional(),
  /** Options for the Scala compiler, and the coordinates of its plugins. */
  scalacOptions: z.array(z.string()).optional(),
  scalacPlugins: z.array(z.string()).optional(),
};

/** YAML reads 3.10 as the number 3.1, so only a whole number may go without quotes. */
function versionList(pattern: RegExp, sample: string, takesNumber = false) {
  const error = `expected a version in quotes, such as "${sample}", or a list of them`;
  const text = z.string({ error }).regex(pattern, error);
  const one = takesNumber ? z.union([text, z.int().positive()], { error }) : text;
  return z.union([one, z.array(one).min(1, error)], { error }).optional();
}

/** What an article, or an entry of `defaults`, may ask for. Every scope runs on each version of a list. */
const packageChoices = {
  /** Such as `npm:zod@3`, `pypi:pandas==2.2.3`, `crate:itoa@1`, `go:<module>@v1.6.0`, or a Maven coordinate. */
  dependencies: z.array(z.string()).optional(),
  python: versionList(/^3(?:\.\d+){0,2}$/, "3.12"),
  node: versionList(/^\d+(?:\.\d+){0,2}$/, "22", true),
  groovy: versionList(VERSION, "4.0"),
  scala: versionList(VERSION, "2.13.18"),
  clojure: versionList(VERSION, "1.11"),
};

/** With `warn`, a false result in a form that prose can take too is a warning. Pins and `=>` still fail. */
const claims = z.enum(["fail", "warn"]);

/** The database on which `sql` examples run. */
const sql = z.enum(["sqlite", "postgres"]);

/** The built-in languages that run only where they are turned on. */
export const optionalLanguage = z.enum(["rust", "go", "c", "cpp"]);

const edition = z.coerce
  .string()
  .regex(/^20\d\d$/, 'expected an edition, such as "2024"')
  .optional();
const standard = (pattern: RegExp, sample: string) =>
  z.string().regex(pattern, `expected a standard, such as "${sample}"`).optional();
const cStandard = standard(/^(?:c|gnu)\d\w$/, "c11");
const cppStandard = standard(/^(?:c|gnu)\+\+\d\w$/, "c++17");
/** An article cannot give these, since they can make a compiler run any program. */
const compiler = { command: z.string().optional(), flags: z.array(z.string()).optional() };
const onlyInConfig = z
  .never("only runpress.config.mjs can give a compiler's `flags` or `command`")
  .optional();
const noCompiler = { command: onlyInConfig, flags: onlyInConfig };

const forEachLanguage = z.union([z.string(), z.record(z.string(), z.string())]).optional();

export const articleSettingsSchema = z.strictObject({
  ...jvmChoices,
  ...packageChoices,
  claims: claims.optional(),
  sql: sql.optional(),
  /** The blocks work on one folder: titles name files, diffs patch them and shell blocks run. */
  project: z.boolean().optional(),
  languages: z.array(optionalLanguage).optional(),
  rust: z.strictObject({ edition, ...noCompiler }).optional(),
  c: z.strictObject({ std: cStandard, ...noCompiler }).optional(),
  cpp: z.strictObject({ std: cppStandard, ...noCompiler }).optional(),
  /** Paths or globs of files to put in each scope's working folder. */
  files: z.array(z.string().min(1)).optional(),
  /** As under `defaults` in the config: one for all of the article's languages, or one for each by its id. */
  markers: forEachLanguage,
  prelude: forEachLanguage,
  ignoreMarkers: z.array(z.string()).optional(),
});

const defaults = z.strictObject({
  /** Paths or globs, relative to the project. Without it, for every article. */
  articles: z.array(z.string()).optional(),
  /** Language ids. Without it, for every language. */
  languages: z.array(z.string()).optional(),
  /** As they would be written on a fence. */
  markers: z.string().optional(),
  /** Code that runs unseen at the start of each scope. */
  prelude: z.string().optional(),
  ...packageChoices,
  ignoreMarkers: z.array(z.string()).optional(),
});

const grant = z.strictObject({
  /** Paths or globs, relative to the project. Without it the grant is for every article. */
  articles: z.array(z.string()).optional(),
  /** Names of environment variables to pass on. */
  env: z.array(z.string().regex(/^[A-Za-z_]\w*$/, "expected the name of a variable")).default([]),
  /** Use the machine's network instead of a private loopback. */
  network: z.boolean().default(false),
  /** More files or folders to read. */
  read: z.array(z.string()).default([]),
});

export const configSchema = z.strictObject({
  limits: z
    .strictObject({
      /** An example's own running time. */
      timeout: quantity(parseDuration, "10s"),
      /** What one example may print. */
      output: quantity(parseSize, "1MB"),
      /** The files that one example may show. */
      shown: quantity(parseSize, "5MB"),
      /** The memory of a scope's processes. */
      memory: quantity(parseSize, "1GB"),
      /** What a scope's working folder and temp folder may hold. */
      disk: quantity(parseSize, "1GB"),
      /** How many processes a scope may have at once. */
      processes: z.int().positive().default(256),
      /** The size of an article, an included file or a data file. */
      article: quantity(parseSize, "5MB"),
    })
    .prefault({}),
  claims: claims.default("fail"),
  sql: sql.default("sqlite"),
  /** What examples have unless they say otherwise. Of two entries, the later wins. */
  defaults: z.array(defaults).default([]),
  /** Fence words that belong to another tool. One may end in `*`. */
  ignoreMarkers: z.array(z.string()).default([]),
  /** How many scopes run at once. The default is the number of cores. */
  concurrency: z
    .int()
    .positive()
    .default(() => os.availableParallelism()),
  /** `auto` warns where the system cannot confine examples, `required` stops, `off` does not try. */
  sandbox: z.enum(["auto", "required", "off"]).default("auto"),
  /** With `process`, even a TypeScript or JavaScript scope that needs nothing of Node's gets a process of its own. */
  isolation: z.enum(["context", "process"]).default("context"),
  /** What examples may have beyond their confinement. */
  allow: z.array(grant).default([]),
  /** Paths or globs that are passed over when a folder is checked. */
  exclude: z.array(z.string()).default([]),
  typescript: z
    .strictObject({
      /** As in tsconfig.json, on top of the strict defaults. */
      compilerOptions: z.record(z.string(), z.unknown()).default({}),
    })
    .prefault({}),
  python: z.strictObject({ /** The interpreter to use. */ command: z.string().optional() }).prefault({}),
  ruby: z.strictObject({ /** The interpreter to use. */ command: z.string().optional() }).prefault({}),
  rust: z.strictObject({ edition, ...compiler }).prefault({}),
  go: z.strictObject({ command: compiler.command }).prefault({}),
  c: z.strictObject({ std: cStandard, ...compiler }).prefault({}),
  cpp: z.strictObject({ std: cppStandard, ...compiler }).prefault({}),
  jvm: z
    .strictObject({
      ...jvmChoices,
      /** The project's own folders of classes and jars. */
      classPath: z.array(z.string()).optional(),
    })
    .prefault({}),
});

/** The settings with defaults filled in, durations in milliseconds and sizes in bytes. */
export type Config = z.output<typeof configSchema>;
export type WrittenSettings = z.output<typeof articleSettingsSchema>;
/** As a scope sees them, with the one version of each toolchain that it runs on. */
export type ArticleSettings = Omit<WrittenSettings, VersionSetting> & Partial<Record<VersionSetting, string>>;
