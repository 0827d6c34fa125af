import fs from "node:fs";
import path from "node:path";
import { findExecutable } from "../../src/process/executables.ts";

/** A folder beside the project that holds only these tools and scripts, to be the whole `PATH`. */
export function pathWith(site, tools, scripts = {}) {
  const folder = fs.mkdtempSync(path.join(site.root, "../bin-"));
  for (const tool of tools) fs.symlinkSync(findExecutable(tool), path.join(folder, tool));
  for (const [name, body] of Object.entries(scripts))
    fs.writeFileSync(path.join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return folder;
}

/** A `runpress.config.mjs` with these settings, for `project`. */
export const config = (settings) => ({
  "runpress.config.mjs": `export default ${JSON.stringify(settings)};\n`,
});
