// Makes a checkout ready to use. It has to work on Node 20 with nothing installed.
import { spawnSync } from "node:child_process";
import fs from "node:fs";

/** @param {string} file */
const modified = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// Installing compiles too, through the `prepare` script.
const installed = modified("node_modules/.package-lock.json") >= modified("package-lock.json");
const command = installed ? "npm run --silent compile" : "npm ci --include=dev";
process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
