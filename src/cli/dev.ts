import { loadAstro, serverConfig, untilStopped } from "./astro.ts";

export async function run(args: string[]): Promise<number> {
  const config = serverConfig("dev", args);
  await (await loadAstro()).dev(config);
  return untilStopped();
}
