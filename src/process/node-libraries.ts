// Some builds of Node, such as conda-forge's and Homebrew's, load shared libraries from folders of their own.
import path from "node:path";

let libraries: string[] | undefined;

/** The shared libraries that this Node has loaded, by the paths at which the loader looks for them. */
export function nodeLibraries(): string[] {
  if (!libraries) {
    // A report would otherwise look up the name of each open socket's peer.
    const report = process.report as typeof process.report & { excludeNetwork: boolean };
    const { excludeNetwork } = report;
    report.excludeNetwork = true;
    const { sharedObjects } = report.getReport() as { sharedObjects: string[] };
    report.excludeNetwork = excludeNetwork;
    // Node does not need addons in order to start.
    libraries = sharedObjects
      .filter((file) => path.isAbsolute(file) && !file.endsWith(".node"))
      .map((file) => path.resolve(file));
  }
  return libraries;
}

/** The part of the user's `LD_LIBRARY_PATH` in which this Node found a library. */
export function nodeLibraryPath(): { LD_LIBRARY_PATH?: string } {
  const used = (process.env.LD_LIBRARY_PATH ?? "")
    .split(":")
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.resolve(folder))
    .filter((folder) => nodeLibraries().some((file) => path.dirname(file) === folder));
  return used.length ? { LD_LIBRARY_PATH: used.join(":") } : {};
}
