// What finding a compiler has in common.
import fs from "node:fs";
import { MissingToolchain } from "../../errors.ts";
import { digest } from "../../files.ts";
import { askTool } from "../../process/executables.ts";
import { userCache } from "../common/user-cache.ts";

/** What an installed compiler prints about itself. */
export async function ask(
  command: string,
  args: string[],
  root: string,
  hint: string,
  env?: NodeJS.ProcessEnv,
): Promise<string> {
  if (process.platform === "win32")
    throw new MissingToolchain(
      "compiled languages do not run on Windows",
      "Use WSL, or commit records from Linux or macOS.",
    );
  const { ok, stdout, stderr } = await askTool(command, args, root, { env: { ...process.env, ...env } });
  if (!ok) throw new MissingToolchain(`${command} does not work: ${stderr.trim().split("\n")[0]}`, hint);
  return stdout;
}

/** The folder of the user's cache for a runtime, as one compiler builds it. */
export function cacheFor(id: string, identity: string, runtime: string): string {
  return userCache("compiled", `${id}-${digest(identity + fs.readFileSync(runtime, "utf8")).slice(0, 16)}`);
}
