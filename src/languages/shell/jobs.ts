// The shell's side of background commands and of a project's checks. See background.sh and project.sh.
import { formatDuration, formatSize } from "../../config/units.ts";
import type { Message } from "../../process/exchange.ts";
import { shellWord } from "../common/script.ts";
import type { Fault, Scope, Snippet } from "../language.ts";
import { causeIn, placeNamedIn } from "./causes.ts";

/** What stands in place of a background command. It gives up by itself, before the snippet's time is over. */
export function startInBackground({ id, code, background, timeout }: Snippet, limit: number): string {
  const words = [id, code, background?.ready ?? "", Math.ceil(timeout / 1000), limit].map((each) =>
    shellWord(String(each)),
  );
  return `__runpress_background ${words.join(" ")}`;
}

export const savedBefore = ({ snippets }: Scope, id: number): string[] =>
  snippets.slice(0, id).flatMap(({ action, file }) => (action === "save" && file) || []);

/** `current` is the snippet during or after which the job's trouble was seen. */
export function jobFault(
  { job, state, said }: Message,
  scope: Scope,
  current: Snippet,
  limit: number,
): Fault {
  const { id, code, background, timeout } = scope.snippets[Number(job)] as Snippet;
  const { ready = "" } = background ?? {};
  const command = `\`${code.trim().split("\n").at(-1)}\``;
  const cause = causeIn(String(said ?? ""));
  const words = cause && `: ${cause}`;
  const fault = (message: string, hint: string): Fault => ({
    phase: "runtime",
    message,
    hint,
    at: { snippet: id, line: 1 },
    shown: "",
  });
  if (state === "taken")
    return fault(
      `port ${ready} is in use before ${command} starts`,
      "Stop what listens there, or use another port.",
    );
  if (state === "flooded")
    return {
      ...fault(
        `${command} was stopped at the output limit of ${formatSize(limit)}`,
        "Have it print less, or raise `limits.output` in runpress.config.mjs.",
      ),
      phase: "limit",
    };
  if (state === "late") {
    const awaited = /^\d+$/.test(ready) ? `listen on port ${ready}` : `print \`${ready}\``;
    return fault(
      `${command} did not ${awaited} within ${formatDuration(timeout)}${cause && `. It printed${words}`}`,
      "Check `ready`. If it is just slow, give it more: `timeout=2m`.",
    );
  }
  const when = id === current.id ? "before it was ready" : "while it ran in the background";
  const ended = fault(
    `${command} ended with exit code ${state} ${when}${words}`,
    "A `background` command has to keep running. Without that marker, the next block waits for its end.",
  );
  return { ...ended, at: placeNamedIn(String(said ?? ""), savedBefore(scope, current.id)) ?? ended.at };
}

/** One for each line such as `src/main.rs:2:5: error[E0425]: cannot find value`, or else one for all that was said. */
export function compileFaults({ errors, folder }: Message, scope: Scope, { id }: Snippet): Fault[] {
  const lines = [...new Set(String(errors).split("\n"))];
  const faults = lines.flatMap((line): Fault[] => {
    const [, place = "", message] = /^(\S+:\d+:\d+): (.*)/.exec(line) ?? [];
    const at = placeNamedIn(place, savedBefore(scope, id), String(folder));
    return message ? [{ phase: "compile", message: at ? message : line, at }] : [];
  });
  return faults.length ? faults : [{ phase: "compile", message: causeIn(String(errors)) }];
}

export const UNUSED_FILE: Fault = {
  phase: "compile",
  message: "this file is not part of its crate yet, so it was not compiled",
  hint: "Declare it with `mod` in this step, or in the block right after it.",
};
