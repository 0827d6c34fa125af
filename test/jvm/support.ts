import fs from "node:fs";
import path from "node:path";
import { Verifier } from "../../src/verify/verifier.ts";
import { project, REPOSITORY } from "../support/project.ts";

/** The files of a folder of test/fixtures/jvm, by their names. */
export function fixtures(name) {
  const folder = path.join(REPOSITORY, "test/fixtures/jvm", name);
  return Object.fromEntries(
    fs.readdirSync(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), "utf8")]),
  );
}

export function articlesIn(files) {
  return Object.keys(files).filter((name) => name.endsWith(".md"));
}

/** A project whose JVMs stay warm from one `verify` to the next, as in `runpress dev`. */
export async function warmProject(config = {}) {
  const site = project();
  const verifier = await Verifier.open({ root: site.root, config });
  /** Writes the files, and returns the results of the articles among them by their names. */
  const verify = async (files, options = {}) => {
    site.write(files);
    const names = articlesIn(files);
    const results = await verifier.verify(
      names.map((name) => path.join(site.root, name)),
      options,
    );
    return Object.fromEntries(names.map((name, index) => [name, results[index]]));
  };
  return { ...site, verify, close: () => verifier.close() };
}

/** The home of an installed JDK of this feature version or a newer one. */
export function findJdk(oldest) {
  const named = Object.keys(process.env).filter((name) => /^JAVA_HOME/.test(name));
  const installed = ["/usr/lib/jvm", "/Library/Java/JavaVirtualMachines"]
    .filter((folder) => fs.existsSync(folder))
    .flatMap((folder) => fs.readdirSync(folder).map((name) => path.join(folder, name)))
    .flatMap((home) => [home, path.join(home, "Contents/Home")]);
  return [...named.map((name) => process.env[name]), ...installed].find((home) => {
    const release = path.join(home, "release");
    const version = fs.existsSync(release) && /JAVA_VERSION="(\d+)/.exec(fs.readFileSync(release, "utf8"));
    return version && Number(version[1]) >= oldest && fs.existsSync(path.join(home, "bin/javac"));
  });
}
