import { COMMANDS, type Command } from "./commands.ts";

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

const callOf = (name: string, { usage }: Command): string => (usage ? `${name} ${usage}` : name);

export function commandHelp(name: string, command: Command): string {
  const options = columns(Object.entries({ ...command.options, "-h, --help": "Show this text" }));
  return `Usage: runpress ${callOf(name, command)} [options]\n\n${command.summary}.\n\nOptions:\n${options}\n`;
}

export function generalHelp(): string {
  const commands = columns(
    Object.entries(COMMANDS).map(([name, command]) => [callOf(name, command), command.summary]),
  );
  return `Runpress checks and runs the code in your articles, and publishes what it really prints.

Usage: runpress <command> [options]

Commands:
${commands}

Each command has --help. \`runpress --version\` prints the version.
Exit codes: 0 all is well, 1 an article or example is broken, 2 wrong usage or a missing toolchain.
`;
}
