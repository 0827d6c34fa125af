import { type ParseArgsOptionsConfig, parseArgs } from "node:util";
import { messageOf, UsageError } from "../errors.ts";
import { suggest } from "../suggest.ts";

type Parsed<Options extends ParseArgsOptionsConfig> = ReturnType<
  typeof parseArgs<{ options: Options; allowPositionals: true }>
>;

/** Reads a command's arguments strictly. `most` is how many it takes besides its options. */
export function parseOptions<const Options extends ParseArgsOptionsConfig>(
  command: string,
  args: string[],
  options: Options,
  most = 0,
): Parsed<Options> {
  const help = `See \`runpress ${command} --help\`.`;
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option" || Object.hasOwn(options, token.name)) continue;
    const meant = suggest(token.name, Object.keys(options));
    throw new UsageError(
      `\`${command}\` has no option ${token.rawName}`,
      meant ? `Did you mean --${meant}?` : help,
    );
  }
  let parsed: Parsed<Options>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error), help);
  }
  const extra = parsed.positionals[most];
  if (extra !== undefined)
    throw new UsageError(`\`${command}\` does not expect the argument "${extra}"`, help);
  return parsed;
}
