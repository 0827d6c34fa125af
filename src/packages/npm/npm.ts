// Packages from npm's registry. No package's script is ever run.
import fs from "node:fs";
import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import { z } from "zod";
import { ancestors, attempt } from "../../files.ts";
import {
  changedDigest,
  type Ecosystem,
  type Installer,
  type Locked,
  notFromRegistry,
  PackageError,
  PLATFORM,
  type Request,
} from "../ecosystem.ts";
import { brief, findInstaller, runInstaller, Unreachable, withoutPasswords, words } from "../tool.ts";

/** `ms` or `@types/ms` */
const NAME = String.raw`(?:@\w[\w.~-]*/)?\w[\w.~-]*`;
/** `next` */
const TAG = /^[a-z][\w-]*$/i;
/** npm takes such a word for a file, though it may also be a valid version. */
const ARCHIVE = /\.(?:tgz|tar|tar\.gz)\s*$/i;
/** The codes with which the registry, or npm's resolver, says no. Any other is the network's or the machine's. */
const REFUSED =
  /^(?:E404|ETARGET|ENOVERSIONS|ERESOLVE|EBAD\w+|EINVALID\w+|EUNSUPPORTEDPROTOCOL|TAR_\w+|Z_\w+)$/;

/** As variables, these outrank every .npmrc, and an npm that does not know one ignores it. */
const SETTINGS = {
  ignore_scripts: "true",
  git: "runpress-allows-no-git-source",
  allow_git: "none",
  allow_remote: "none",
  allow_file: "none",
  allow_directory: "none",
  omit_lockfile_registry_resolved: "true",
  package_lock: "true",
  lockfile_version: "3",
  install_strategy: "hoisted",
  legacy_peer_deps: "false",
  strict_peer_deps: "false",
  global: "false",
  dry_run: "false",
  audit: "false",
  fund: "false",
  update_notifier: "false",
  // By default npm takes over a minute to find that it is offline.
  fetch_retry_mintimeout: "500",
  fetch_retry_maxtimeout: "2000",
};

const isRange = (text: string): boolean =>
  !ARCHIVE.test(text) && (TAG.test(text) || validRange(text) !== null);

/** A dependency's dependency may also be an alias, `npm:string-width@^4`, which still names a registry package. */
const edges = z
  .record(
    z.string().regex(new RegExp(`^${NAME}$`)),
    z.string().refine((text) => isRange(text.replace(new RegExp(`^npm:${NAME}(?:@|$)`), ""))),
  )
  .optional();
const platforms = z.union([z.string(), z.array(z.string())]).optional();

const locked = z.object({
  name: z.string().regex(new RegExp(`^${NAME}$`)),
  version: z
    .string()
    .regex(/^\d+\.\d+\.\d+[\w.+-]*$/)
    .refine(isRange),
  digests: z.array(z.string().regex(/^sha\d+-[\w+/=]+$/)),
  platform: z.string().optional(),
  path: z
    .string()
    .regex(new RegExp(`^node_modules/${NAME}(?:/node_modules/${NAME})*$`))
    .optional(),
  details: z
    .object({
      dependencies: edges,
      optionalDependencies: edges,
      peerDependencies: edges,
      peerDependenciesMeta: z.record(z.string(), z.object({ optional: z.boolean().optional() })).optional(),
      bundleDependencies: z.array(z.string()).optional(),
      inBundle: z.boolean().optional(),
      optional: z.boolean().optional(),
      peer: z.boolean().optional(),
      bin: z.record(z.string(), z.string()).optional(),
      os: platforms,
      cpu: platforms,
      libc: platforms,
    })
    .optional(),
});

const pathOf = (each: Locked): string => each.path ?? `node_modules/${each.name}`;

/** Of two requests for one package, the first is resolved. The other is checked against the result. */
const dependenciesOf = (requests: readonly Request[]): Record<string, string> =>
  Object.fromEntries(requests.toReversed().map(({ name, range }) => [name, range || "*"]));

function versionIn(folder: string, name: string): string | undefined {
  const manifest = path.join(folder, "node_modules", name, "package.json");
  return attempt(() => JSON.parse(fs.readFileSync(manifest, "utf8")).version);
}

function writeProject(folder: string, requests: readonly Request[], packages: readonly Locked[]): void {
  const manifest = { name: "example", dependencies: dependenciesOf(requests) };
  const entries = packages.map((each) => {
    const { name, version, digests, details } = each;
    return [pathOf(each), { name, version, integrity: digests.join(" ") || undefined, ...details }];
  });
  const lock = { lockfileVersion: 3, packages: { "": manifest, ...Object.fromEntries(entries) } };
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest));
  fs.writeFileSync(path.join(folder, "package-lock.json"), JSON.stringify(lock));
}

function otherSource(detail: string): PackageError {
  return new PackageError(
    `a package depends on a URL, a path or a git source: ${detail}`,
    "Only registry packages are installed. Choose another version, or install it in the project.",
  );
}

async function runNpm(args: readonly string[], folder: string): Promise<void> {
  const npm = findInstaller("npm", "Install npm, which comes with Node.");
  const inherited = Object.keys(process.env).filter((key) =>
    Object.hasOwn(SETTINGS, key.toLowerCase().replace("npm_config_", "").replaceAll("-", "_")),
  );
  const env = Object.fromEntries([
    ...inherited.filter((key) => /^npm_config_/i.test(key)).map((key) => [key, undefined]),
    ...Object.entries(SETTINGS).map(([key, value]) => [`npm_config_${key}`, value]),
  ]);
  const all = [
    ...args,
    "--ignore-scripts",
    "--include=optional",
    "--include=peer",
    "--json",
    "--prefix",
    folder,
  ];
  const { ok, stdout, stderr } = await runInstaller(npm, all, folder, env);
  if (ok) return;
  const { code = "", summary = stderr, detail = "" } = attempt(() => JSON.parse(stdout).error) ?? {};
  const said = brief(withoutPasswords(summary));
  if (code === "EINTEGRITY") throw changedDigest(said);
  if (/^EALLOW/.test(code) || `${summary} ${detail}`.includes(SETTINGS.git)) throw otherSource(said);
  if (code === "EUSAGE")
    throw new PackageError(
      "the article's lock does not have all that its npm packages need",
      "If the lock was edited, restore it or run `runpress lock --update` on this article.",
    );
  if (!REFUSED.test(code)) throw new Unreachable("npm", said);
  const missing =
    code === "E404" && /'(.+)' (?:could not be found|is not in this registry)/.exec(detail)?.[1];
  throw new PackageError(
    missing
      ? `npm cannot find ${missing}`
      : `npm cannot install the packages: ${brief(`${said} ${code === "ERESOLVE" ? detail : ""}`)}`,
    "Check the names and versions. `npm view <name> versions` lists those of a package.",
  );
}

type Entry = { name?: string; version?: string; integrity?: string; resolved?: string; link?: boolean };

function lockedOf([place, entry]: [string, Entry]): Locked {
  const name = entry.name ?? place.slice(place.lastIndexOf("node_modules/") + "node_modules/".length);
  const { data } = locked.safeParse({
    name,
    version: entry.version,
    digests: entry.integrity?.split(" ") ?? [],
    ...(place !== `node_modules/${name}` && { path: place }),
    details: entry,
  });
  if (!data || entry.resolved || entry.link) throw otherSource(name);
  return Object.keys(data.details ?? {}).length ? data : { ...data, details: undefined };
}

export const installer: Installer = {
  identity: PLATFORM,
  projectVersion: ({ name }, folder) => ancestors(folder).flatMap((each) => versionIn(each, name) ?? [])[0],
  async resolve(requests, keep, scratch) {
    writeProject(scratch, requests, keep);
    await runNpm(["install", "--package-lock-only"], scratch);
    const { packages } = JSON.parse(fs.readFileSync(path.join(scratch, "package-lock.json"), "utf8"));
    return Object.entries<Entry>(packages)
      .filter(([place]) => place)
      .map(lockedOf);
  },
  async install(requests, packages, scratch) {
    writeProject(scratch, requests, packages);
    await runNpm(["ci", "--prefer-offline"], scratch);
    // npm takes a package from its cache by the digest alone, whichever version the lock says that it is.
    for (const { name, version } of packages.filter((each) => !each.path)) {
      const real = requests.some((request) => request.name === name) && versionIn(scratch, name);
      if (real && !satisfies(real, version, { loose: true }))
        throw changedDigest(`${name} ${version} is ${real}`);
    }
  },
  describe(_, folder) {
    const modules = path.join(folder, "node_modules");
    const bin = [path.join(modules, ".bin")];
    return { readable: [], bin, env: {}, library: modules, links: { node_modules: modules } };
  },
};

const format = ({ name, range }: Request): string => (range ? `${name}@${range}` : name);

export const npm: Ecosystem = {
  parse(text) {
    const [, name, range = ""] = new RegExp(`^(${NAME})(?:@(.*))?$`).exec(text) ?? [];
    if (!name || ARCHIVE.test(name) || !isRange(range)) throw notFromRegistry(text, "npm:zod@3.23");
    return { name, range: range.trim() };
  },
  format,
  // Only the registry knows what a tag stands for.
  satisfies: (version, range) => !range || validRange(range) === null || satisfies(version, range),
  exactly: (version) => version,
  locked: locked.refine(({ digests, details }) => digests.length > 0 || details?.inBundle, {
    path: ["digests"],
  }),
  manifest: (requests) => ({
    name: "package.json",
    text: `${JSON.stringify({ private: true, dependencies: dependenciesOf(requests.toReversed()) }, null, 2)}\n`,
    command: "npm install --silent",
  }),
  addCommand: (requests) => `npm install --silent ${words(requests.map(format))}`,
  open: () => installer,
};
