// Starts an installer, unconfined and in the user's environment, so that their mirrors and proxies apply.
import { stripVTControlCharacters } from "node:util";
import { MissingToolchain } from "../errors.ts";
import { shellWord } from "../languages/common/script.ts";
import { askTool, findExecutable } from "../process/executables.ts";

const PATIENCE = 20 * 60_000;

export interface Answer {
  ok: boolean;
  stdout: string;
  /** Without colours, and without the passwords that a URL may hold. */
  stderr: string;
}

/** The registry did not answer, so asking it for another package is of no use either. */
export class Unreachable extends MissingToolchain {
  constructor(tool: string, detail: string) {
    super(
      `${tool} cannot reach its registry: ${detail}`,
      `Check the network, and the mirrors and proxies in ${tool}'s own settings.`,
    );
  }
}

export function findInstaller(name: string, howToInstall: string): string {
  const command = findExecutable(name);
  if (command) return command;
  throw new MissingToolchain(
    `\`${name}\`, which installs this article's packages, was not found`,
    howToInstall,
  );
}

export const withoutPasswords = (text: string): string => text.replace(/(?<=:\/\/)[^\s/]*@/g, "");

/** `folder` lies outside the project, where a pull request could have put settings for the installer. */
export async function runInstaller(
  command: string,
  args: readonly string[],
  folder: string,
  env: Record<string, string | undefined> = {},
): Promise<Answer> {
  const answer = await askTool(command, args, folder, { env: { ...process.env, ...env }, timeout: PATIENCE });
  return { ...answer, stderr: withoutPasswords(stripVTControlCharacters(answer.stderr)).trim() };
}

/** An installer's complaint on one line of moderate length. */
export function brief(text: string): string {
  const line = text.replace(/\s+/g, " ").trim();
  return line.length > 400 ? `${line.slice(0, 400)}…` : line;
}

export const words = (all: readonly string[]): string => [...new Set(all)].map(shellWord).join(" ");
