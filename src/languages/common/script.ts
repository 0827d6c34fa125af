// Joins the steps of a scope into one script that a reader can run.
import type { Download, Step } from "../language.ts";

/** Code to put before other code, and code that undoes it afterwards. */
export type Wrapper = readonly [before: string, after: string];

export interface ScriptStyle {
  extension: string;
  /** The command that runs a file, given the file's name as a shell word. */
  command(file: string): string;
  /** A step's code in the script. One that threw has to be survived, since later steps may need its effects. */
  render(step: Step, mustSurvive: boolean): string;
  /** Switches standard output off. Standard error stays on, so that a real failure is seen. */
  mute?: Wrapper;
  /** Give an earlier example its own arguments and standard input, since the command has the last one's. */
  withArgs?(args: readonly string[]): Wrapper;
  withInput?(text: string): Wrapper;
  /** Matches code that may read standard input. */
  readsInput?: RegExp;
  /** Rearranges the rendered steps, where the language wants something first or last. */
  join?(parts: string[]): string;
}

export function shellWord(text: string): string {
  return /^[\w./:=@%+,-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The command stays on one line, whatever the input. */
export function withInput(command: string, stdin: string | undefined): string {
  if (stdin === undefined) return command;
  const format = stdin
    .replace(/[\\%]/g, "$&$&")
    .replace(/^-|\p{Cc}/gu, (letter) => (letter === "\n" ? "\\n" : octal(letter)));
  return `printf ${shellWord(format)} | ${command}`;
}

const octal = (letter: string): string =>
  Array.from(new TextEncoder().encode(letter), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");

/** What to pipe in: the input of the last step that has any. A program that would wait for some gets none. */
export function inputOf(steps: readonly Step[], readsInput?: RegExp): string | undefined {
  const given = steps.findLast(({ snippet }) => snippet.stdin !== undefined)?.snippet.stdin;
  return given ?? (steps.some(({ snippet }) => readsInput?.test(snippet.code)) ? "" : undefined);
}

/** The first and the last of the earlier steps, if any of them would print. */
export function mutedRange(steps: readonly Step[]): [first: Step, last: Step] | undefined {
  const earlier = steps.filter(({ isEarlier }) => isEarlier);
  const prints = ({ snippet, outcome }: Step): unknown =>
    outcome.stdout || snippet.interactive || outcome.faults?.length;
  return earlier.some(prints) ? [earlier[0] as Step, earlier.at(-1) as Step] : undefined;
}

/** Follows a comment's opening, above the code that switches output off. */
export const MUTED = "The earlier examples run first, with their output switched off.";

/** A step's code, with `mute` opened before it or closed after it if the muted steps begin or end there. */
export function withMuting(
  code: string,
  step: Step,
  steps: readonly Step[],
  mute: Wrapper | undefined,
): string {
  const [first, last] = mutedRange(steps) ?? [];
  return [step === first && mute?.[0], code, step === last && mute?.[1]].filter(Boolean).join("\n\n");
}

/** The last text that was saved under each name. */
export function savedFiles(steps: readonly Step[]): Download["files"] {
  const saves = steps.filter(({ snippet }) => snippet.action === "save");
  const newest = new Map(saves.map(({ snippet }) => [snippet.file as string, snippet.code]));
  return [...newest].map(([name, text]) => ({ name, text }));
}

/** The examples that compiled and ran. */
export function stepsThatRan(steps: readonly Step[]): Step[] {
  return steps.filter(
    ({ snippet, outcome }) =>
      snippet.action === "run" && !outcome.faults?.some(({ phase }) => phase === "compile"),
  );
}

export function scriptDownload(steps: readonly Step[], style: ScriptStyle): Download {
  const [saved, ran] = [savedFiles(steps), stepsThatRan(steps)];
  const piped = ran.findLast(({ snippet }) => snippet.stdin !== undefined);
  const parts = ran.map((step) => {
    const goesOn = step !== ran.at(-1) || Boolean(step.snippet.interactive);
    const { args, stdin } = step.snippet;
    const wrappers = [
      step.isEarlier && args.length ? style.withArgs?.(args) : undefined,
      step.isEarlier && stdin !== undefined && step !== piped ? style.withInput?.(stdin) : undefined,
    ];
    const code = [
      ...wrappers.map((each) => each?.[0]),
      style.render(step, goesOn && Boolean(step.outcome.faults?.length)).trimEnd(),
      ...wrappers.map((each) => each?.[1]),
    ];
    return withMuting(code.filter(Boolean).join("\n\n"), step, ran, style.mute);
  });

  let name = `example.${style.extension}`;
  while (saved.some((file) => file.name === name)) name = `run-${name}`;
  const { args = [] } = ran.at(-1)?.snippet ?? {};
  const command = [style.command(name), ...args.map(shellWord)].join(" ");
  return {
    files: [{ name, text: `${style.join?.(parts) ?? parts.join("\n\n")}\n` }, ...saved],
    command: withInput(command, inputOf(ran, style.readsInput)),
  };
}
