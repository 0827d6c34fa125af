// The files that a browser fetches: Runpress's own bundles, and the Pyodide that the site has installed.
import fs from "node:fs";
import path from "node:path";
import { ancestors, digest, OWN_CODE } from "../../files.ts";
import type { Runtime } from "./protocol.ts";

/** Made by scripts/bundle-playground.mjs. */
export const BUNDLES: string = path.join(OWN_CODE, "..", "lib", "site", "playground", "bundles");

const OF_PYODIDE = [
  "pyodide.mjs",
  "pyodide.asm.mjs",
  "pyodide.asm.wasm",
  "python_stdlib.zip",
  "pyodide-lock.json",
];

export interface Part {
  /** It changes with the files, so that no cache serves old ones with new. */
  folder: string;
  /** Where each file is on this machine, by name. The script comes first. */
  files: Map<string, string>;
  /** The bytes that a browser fetches, before any compression. */
  size: number;
}

/** The folder of the project's own Pyodide, if it is one that has the files that the worker asks for. */
export function findPyodide(root: string): string | undefined {
  const folder = ancestors(root)
    .map((each) => path.join(each, "node_modules", "pyodide"))
    .find((each) => fs.existsSync(each));
  return folder && OF_PYODIDE.every((name) => fs.existsSync(path.join(folder, name))) ? folder : undefined;
}

export function partOf(name: Runtime | "editor", pyodide: string | undefined): Part {
  const own = [...new Set(["main.js", ...fs.readdirSync(path.join(BUNDLES, name)).sort()])];
  const files = new Map(own.map((file) => [file, path.join(BUNDLES, name, file)]));
  if (name === "python" && pyodide) for (const file of OF_PYODIDE) files.set(file, path.join(pyodide, file));
  const content = [...files.values()].map((file) => digest(fs.readFileSync(file))).join();
  const fetched = [...files.values()].filter((file) => !file.endsWith(".txt"));
  const size = fetched.reduce((sum, file) => sum + fs.statSync(file).size, 0);
  return { folder: `${name}-${digest(content).slice(0, 8)}`, files, size };
}
