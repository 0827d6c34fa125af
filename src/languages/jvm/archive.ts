// Class-data sharing: a host starts much sooner from an archive of the classes that a rehearsal loaded.
import fs from "node:fs";
import path from "node:path";
import { install, withScratch } from "./cache.ts";
import { toolOf } from "./jdk.ts";
import { startRequests } from "./requests.ts";
import { hostArguments, type Runtime } from "./runtime.ts";
import type { Tools } from "./tools.ts";

/** Runs only the warm-up example, so it needs no confinement. Some JVMs cannot make an archive. */
export async function archiveFor(tools: Tools, runtime: Runtime): Promise<string | undefined> {
  const archive = runtime.adapterJar.replace(/\.jar$/, ".jsa");
  if (!fs.existsSync(archive)) {
    await withScratch(async (scratch) => {
      fs.writeFileSync(path.join(scratch, "requests"), `${startRequests(runtime.dialect).join("\n")}\n`);
      const args = hostArguments(runtime, [
        "-XX:ArchiveClassesAtExit=made.jsa",
        "-Drunpress.requests=requests",
      ]);
      const { ok } = await tools.run(toolOf(tools.jdk, "java"), args, scratch, { TMPDIR: scratch });
      if (tools.stopped) return;
      // An empty file says that it was tried.
      const made = path.join(scratch, "made.jsa");
      if (!ok || !fs.existsSync(made)) fs.writeFileSync(`${made}.none`, "");
      install(fs.existsSync(`${made}.none`) ? `${made}.none` : made, archive);
    });
  }
  return fs.statSync(archive, { throwIfNoEntry: false })?.size ? archive : undefined;
}
