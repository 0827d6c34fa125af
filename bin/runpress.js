#!/usr/bin/env node
// Kept to old syntax, so that any Node gets as far as the sentence below.
const NEEDED = "22.23.4";

if (process.versions.node.localeCompare(NEEDED, "en", { numeric: true }) < 0) {
  console.error(`Runpress needs Node ${NEEDED} or newer, and this is Node ${process.versions.node}.`);
  process.exitCode = 2;
} else {
  import("node:module").then((module) => {
    module.enableCompileCache();
    return import("../lib/cli/main.js");
  });
}
