import { type ParseArgsOptionsConfig, parseArgs } from "node:util";
import { optionalLanguage } from "../config/schema.ts";
import { messageOf, UsageError } from "../errors.ts";
import { suggest } from "../suggest.ts";

type Parsed<Options extends ParseArgsOptionsConfig> = ReturnType<
  typeof parseArgs<{ options: Options; allowPositionals: true }>
>;

/** The commands that verify articles. Each takes `--languages`. */
const VERIFYING = ["check", "build", "dev", "adopt", "record", "lock", "doctor"];

/** A build verifies inside Astro, so the choice travels in the environment. */
function turnOn(lists: readonly string[]): void {
  const names = lists.flatMap((list) => list.split(",")).map((name) => name.trim().replace("c++", "cpp"));
  const odd = names.find((name) => !optionalLanguage.safeParse(name).success);
  if (odd !== undefined)
    throw new UsageError(
      `--languages cannot turn on "${odd}"`,
      `Give some of ${optionalLanguage.options}. The other languages are always on.`,
    );
  process.env.RUNPRESS_LANGUAGES = names.join();
}

/** Reads a command's arguments strictly. `most` is how many it takes besides its options. */
export function parseOptions<const Options extends ParseArgsOptionsConfig>(
  command: string,
  args: string[],
  own: Options,
  most = 0,
): Parsed<Options> {
  const options: Options = VERIFYING.includes(command)
    ? { ...own, languages: { type: "string", multiple: true } }
    : own;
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
  const { languages } = parsed.values as { languages?: string[] };
  if (languages) turnOn(languages);
  const extra = parsed.positionals[most];
  if (extra !== undefined)
    throw new UsageError(`\`${command}\` does not expect the argument "${extra}"`, help);
  return parsed;
}
