// Compiles src/ to lib/ and copies the files that are not TypeScript: drivers, components and styles.
// Only changed files are replaced, each atomically, so a running command or test is not disturbed.
// It runs as `postprepare` and `prepack`. As `prepare` it would do the same, but npm warns of that script in
// every install from git or a tarball.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { bundlePlayground } from "./bundle-playground.mjs";

/**
 * @param {string} folder
 * @returns {string[]}
 */
function filesIn(folder) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => !name.includes("__pycache__") && fs.statSync(path.join(folder, name)).isFile());
}

/**
 * @param {string} target
 * @param {Buffer} bytes
 */
function replace(target, bytes) {
  if (fs.existsSync(target) && fs.readFileSync(target).equals(bytes)) return;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(`${target}.${process.pid}`, bytes);
  fs.renameSync(`${target}.${process.pid}`, target);
}

const staged = fs.mkdtempSync(path.join(os.tmpdir(), "runpress-compile-"));
try {
  // Types are the job of `npm run typecheck`.
  const tsc = ["node_modules/typescript/bin/tsc", "--noCheck", "--outDir", staged];
  execFileSync(process.execPath, tsc, { stdio: "inherit" });

  const wanted = new Map(filesIn(staged).map((name) => [name, fs.readFileSync(path.join(staged, name))]));
  for (const name of filesIn("src").filter((file) => !file.endsWith(".ts"))) {
    const bytes = fs.readFileSync(path.join("src", name));
    // The compiler rewrites relative imports in its own files only.
    const rewritten = () => String(bytes).replace(/((?:from|import|src=)[ (]?"\.[^"]*)\.ts"/g, '$1.js"');
    wanted.set(name, name.endsWith(".astro") ? Buffer.from(rewritten()) : bytes);
  }
  // What runs in a reader's browser is shipped only as bundles.
  const playground = path.join("site", "playground");
  for (const name of wanted.keys())
    if (name.startsWith(path.join(playground, "browser"))) wanted.delete(name);
  for (const [name, bytes] of await bundlePlayground())
    wanted.set(path.join(playground, "bundles", name), bytes);
  // The grammars' own packages are large and have install scripts, so only these files are shipped.
  for (const grammar of ["rust", "go", "c", "cpp"].map((name) => `tree-sitter-${name}`)) {
    const target = path.join("languages", "compiled", "grammars", grammar);
    wanted.set(`${target}.wasm`, fs.readFileSync(path.join("node_modules", grammar, `${grammar}.wasm`)));
    wanted.set(`${target}.LICENSE`, fs.readFileSync(path.join("node_modules", grammar, "LICENSE")));
  }
  for (const [name, bytes] of wanted) replace(path.join("lib", name), bytes);
  for (const name of filesIn("lib"))
    if (!wanted.has(name)) fs.rmSync(path.join("lib", name), { force: true });
} finally {
  fs.rmSync(staged, { recursive: true, force: true });
}
