import { messageOf, UsageError } from "../errors.ts";
import { loadAstro, serverConfig, untilStopped } from "./astro.ts";

export async function run(args: string[]): Promise<number> {
  const config = serverConfig("preview", args);
  const { preview } = await loadAstro();
  await preview(config).catch((error: unknown) => {
    const isUnbuilt = /output directory .* does not exist/.test(messageOf(error));
    throw isUnbuilt ? new UsageError("the site has not been built", "Run `runpress build` first.") : error;
  });
  return untilStopped();
}
