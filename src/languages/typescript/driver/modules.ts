// Resolves imports to saved files, then beside the article, then to its own packages and the project's, and has
// the engine compile TypeScript that is imported. It is loaded only for examples that need it.
import type { LoadHookSync, ResolveFnOutput, ResolveHookContext, ResolveHookSync } from "node:module";
import { aliasTargets, candidatesFor, isRelative, packageOf } from "./candidates.ts";
import { receive, send } from "./channel.ts";
import { registerOlderHooks } from "./older-hooks.ts";
import type { Request } from "./protocol.ts";
import { amongOwnPackages, loseTrack, reportInputs } from "./reads.ts";

const { readFileSync, realpathSync, statSync } = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");
const { createRequire, isBuiltin, registerHooks } = process.getBuiltinModule("node:module");
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");

type Next = Parameters<ResolveHookSync>[2];

const COMPILED = /\.([cm]?ts|[jt]sx)$/;
/** `import()` cannot be told who is asking, so the asker travels in the specifier. */
const ON_BEHALF = "runpress-import:";

const OWN_CODE = new URL(".", import.meta.url).href;

let work = "";
let current: Request | undefined;

const inWork = (file: string): boolean => file.startsWith(work + path.sep);

function isFile(file: string): boolean {
  reportInputs(file);
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** `file` in `folder` and in each folder above it. */
function upwards(folder: string, file: string): string[] {
  const parent = path.dirname(folder);
  return [path.join(folder, file), ...(parent === folder ? [] : upwards(parent, file))];
}

function found(file: string, context: ResolveHookContext, lenient: boolean): ResolveFnOutput {
  const generation =
    inWork(file) && current?.generation && !context.conditions.includes("require")
      ? `?${current.generation}`
      : "";
  const importAttributes = lenient && file.endsWith(".json") ? { type: "json" } : context.importAttributes;
  return { url: pathToFileURL(realpathSync(file)).href + generation, importAttributes, shortCircuit: true };
}

function resolveRelative(
  specifier: string,
  parent: string,
  context: ResolveHookContext,
  next: Next,
): ResolveFnOutput {
  const { folders } = (current as Request).lookup;
  const isRequire = context.conditions.includes("require");
  const lenient = COMPILED.test(parent);
  const below = path.relative(work, path.dirname(parent));
  const bases = [
    path.dirname(parent),
    ...(inWork(parent) ? folders.map((folder) => path.join(folder, below)) : []),
  ];
  for (const base of bases) {
    const target = path.resolve(base, specifier);
    const file = (lenient || isRequire ? candidatesFor(target) : [target]).find(isFile);
    if (file) return found(file, context, lenient && !isRequire);
    // `require("..")` of a package, whose entry its manifest names.
    if (isRequire && isFile(path.join(target, "package.json")))
      return found(createRequire(parent).resolve(target), context, false);
  }
  loseTrack();
  return next(specifier, context);
}

function resolveFrom(
  folder: string,
  specifier: string,
  context: ResolveHookContext,
  next: Next,
): ResolveFnOutput {
  const parent = path.join(folder, "example");
  if (context.conditions.includes("require"))
    return found(createRequire(parent).resolve(specifier), context, false);
  return next(specifier, { ...context, parentURL: pathToFileURL(parent).href });
}

function resolvePackage(specifier: string, context: ResolveHookContext, next: Next): ResolveFnOutput {
  const { root, folders, ownPackages } = (current as Request).lookup;
  const name = packageOf(specifier);
  if (isFile(path.join(work, "node_modules", name, "package.json"))) return next(specifier, context);
  if (Object.hasOwn(ownPackages, name)) {
    const target = path.join(ownPackages[name] as string, specifier.slice(name.length));
    return found(
      createRequire(target).resolve(specifier === name ? target + path.sep : target),
      context,
      false,
    );
  }
  let failure: unknown;
  for (const folder of [...folders, root]) {
    reportInputs(
      ...upwards(folder, "package.json"),
      ...upwards(folder, path.join("node_modules", name, "package.json")),
    );
    try {
      return resolveFrom(folder, specifier, context, next);
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure;
}

const resolve: ResolveHookSync = (written, given, next) => {
  const [specifier = written, parentURL = given.parentURL] = written.startsWith(ON_BEHALF)
    ? (JSON.parse(written.slice(ON_BEHALF.length)) as string[])
    : [];
  const context = { ...given, parentURL };
  if (isBuiltin(specifier) || !parentURL?.startsWith("file:")) return next(specifier, context);
  const parent = fileURLToPath(parentURL);
  if (parentURL.startsWith(OWN_CODE) && isRelative(specifier)) return next(specifier, context);
  const isAuthors = !parent.includes(`${path.sep}node_modules${path.sep}`);
  // A package that ships TypeScript leaves extensions out as its authors' compiler lets it.
  if ((isAuthors || COMPILED.test(parent)) && isRelative(specifier))
    return resolveRelative(specifier, parent, context, next);
  const { root, aliases, packages } = (current as Request).lookup;
  const isBare = !path.isAbsolute(specifier) && !/^[a-z]+:/i.test(specifier);
  if (packages && isBare) {
    if (parent.startsWith(path.dirname(packages) + path.sep))
      return amongOwnPackages(() => next(specifier, context));
    const has = (folder: string): boolean => isFile(path.join(folder, packageOf(specifier), "package.json"));
    if (isAuthors && has(packages) && !has(path.join(work, "node_modules")))
      return amongOwnPackages(() => resolveFrom(path.dirname(packages), specifier, context, next));
  }
  const targets = isAuthors ? aliasTargets(specifier, aliases) : [];
  // A declaration file only lends its types to a package of that name.
  const aliased = targets
    .flatMap((each) => candidatesFor(path.resolve(root, each)))
    .find((each) => !/\.d\.[cm]?ts$/.test(each) && isFile(each));
  if (aliased) return found(aliased, context, !context.conditions.includes("require"));
  // Node looks for packages in native code.
  loseTrack();
  if (isAuthors && isBare && inWork(parent)) return resolvePackage(specifier, context, next);
  // Its manifest says what a package's name means, and a link to it may be moved.
  if (isBare && !isRelative(specifier))
    reportInputs(
      ...upwards(path.dirname(parent), path.join("node_modules", packageOf(specifier), "package.json")),
    );
  return next(specifier, context);
};

const load: LoadHookSync = (url, context, next) => {
  if (!url.startsWith("file:")) return next(url, context);
  const file = fileURLToPath(url);
  reportInputs(file, ...upwards(path.dirname(file), "package.json"));
  if (!COMPILED.test(file)) return next(url, context);
  send({ event: "compiling" });
  send({ event: "transpile", file, source: readFileSync(file, "utf8") });
  const { code, format, error } = receive<{ code: string; format: string; error?: string }>();
  send({ event: "running" });
  if (error) throw new SyntaxError(error);
  return { format, source: code, shortCircuit: true };
};

/** Makes imports resolve for this request. `folder` is the working folder. */
export function serve(request: Request, folder: string): void {
  if (!current) {
    work = folder;
    (registerHooks ?? registerOlderHooks)({ resolve, load });
  } else if (request.generation !== current.generation) {
    const { cache } = createRequire(request.filename);
    for (const file of Object.keys(cache)) if (inWork(file)) delete cache[file];
  }
  current = request;
}

/** The specifier by which the driver imports on behalf of the example at `filename`. */
export function onBehalfOf(filename: string, specifier: string): string {
  return ON_BEHALF + JSON.stringify([specifier, pathToFileURL(filename).href]);
}

export function resolveOnBehalfOf(filename: string, specifier: string): string {
  return import.meta.resolve(onBehalfOf(filename, specifier));
}
