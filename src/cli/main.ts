import os from "node:os";
import { UsageError } from "../errors.ts";
import { inert, painter, wantsColour } from "../report/style.ts";
import { suggest } from "../suggest.ts";
import { manifest } from "../version.ts";
import { COMMANDS } from "./commands.ts";
import { commandHelp, generalHelp } from "./help.ts";
import { explainSystemError } from "./system-error.ts";

const isHelp = (arg: string): boolean => arg === "--help" || arg === "-h";

function print(text: string): number {
  process.stdout.write(text);
  return 0;
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === "help" && args[0]) return dispatch([args[0], "--help"]);
  if (name === undefined || name === "help" || isHelp(name)) return print(generalHelp());
  if (name === "--version" || name === "-v") return print(`${manifest().version}\n`);
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) {
    const meant = suggest(name, Object.keys(COMMANDS));
    throw new UsageError(
      `there is no command \`${name}\``,
      meant ? `Did you mean \`${meant}\`?` : "See `runpress --help`.",
    );
  }
  if (args.some(isHelp)) return print(commandHelp(name, command));
  return (await command.load()).run(args);
}

function complain(thrown: unknown): number {
  const error = thrown instanceof UsageError ? thrown : (explainSystemError(thrown) ?? thrown);
  const paint = painter(wantsColour(process.stderr));
  const text =
    error instanceof UsageError
      ? error.message
      : `Runpress itself failed. Please report this:\n${(error as Error)?.stack ?? error}`;
  process.stderr.write(`${paint(["red", "bold"], "error")}: ${inert(text)}\n`);
  if (error instanceof UsageError && error.hint)
    process.stderr.write(`${paint("bold", "hint")}: ${inert(error.hint)}\n`);
  return 2;
}

// Leaving through `exit` runs the clean-up of processes and temp folders before the shell gets its prompt back.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.once(signal, () => process.exit(128 + os.constants.signals[signal]));
}
process.on("uncaughtException", (error) => process.exit(complain(error)));
// A reader such as `head` may leave early. The verdict is still the exit code.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

process.exitCode = await dispatch(process.argv.slice(2)).catch(complain);
