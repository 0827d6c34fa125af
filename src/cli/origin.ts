import fs from "node:fs";
import path from "node:path";
import { OWN_CODE } from "../files.ts";
import { manifest } from "../version.ts";

/** How a new site can depend on the very Runpress that is making it. */
export interface Origin {
  /** For `dependencies`. */
  specifier: string;
  /** A tarball that the specifier expects to find in the site. */
  tarball?: { from: string; to: string };
}

function specifierIn(folder: string): string | undefined {
  try {
    const { dependencies, devDependencies } = JSON.parse(
      fs.readFileSync(path.join(folder, "package.json"), "utf8"),
    );
    return dependencies?.runpress ?? devDependencies?.runpress;
  } catch {
    return undefined;
  }
}

export function originOf(site: string): Origin {
  const own = path.dirname(OWN_CODE);
  const published = { specifier: `^${manifest().version}` };
  const linked = { specifier: `file:${path.relative(site, own).split(path.sep).join("/")}` };
  const at = own.indexOf(`${path.sep}node_modules${path.sep}`);
  if (at < 0) return linked;
  // `npx` keeps a manifest of what it fetched, as any project does.
  const installer = own.slice(0, at);
  const specifier = specifierIn(installer);
  if (!specifier) return linked;
  if (!specifier.startsWith("file:")) return /[:/]/.test(specifier) ? { specifier } : published;
  const from = path.resolve(installer, specifier.slice("file:".length));
  if (!fs.statSync(from, { throwIfNoEntry: false })?.isFile()) return linked;
  // A copy in the site is one that its CI can install too.
  const to = `vendor/${path.basename(from)}`;
  return { specifier: `file:${to}`, tarball: { from, to } };
}
