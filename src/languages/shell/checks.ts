// A Rust or Go file means little without its crate or module, so in a project the project's own tool checks it.
import { shellWord } from "../common/script.ts";

/** The function of project.sh that does so. */
export const CHECK = "__runpress_check_with";

const TOOLS: Record<string, string> = { rs: "cargo", go: "go" };

export function checkCommand(file: string): string | undefined {
  const tool = TOOLS[file.split(".").at(-1) as string];
  return tool && `${CHECK} ${tool} ${shellWord(file)}`;
}
