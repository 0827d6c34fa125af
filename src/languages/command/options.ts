import { z } from "zod";

const name = z.string().regex(/^[a-z\d][\w+#.-]*$/, 'expected a name in lower case, such as "go"');
const command = z
  .array(z.string().min(1), 'expected a list of words, such as ["go", "run", "{file}"]')
  .min(1);

const PLACEHOLDERS = ["file", "program", "cache"];

/** `{word}` with a misspelt word would reach the compiler as it is. */
function knowsPlaceholders(words: string[]): boolean {
  return words.every((word) =>
    [...word.matchAll(/(?<!\$)\{([a-z]+)\}/g)].every(([, each]) => PLACEHOLDERS.includes(each as string)),
  );
}

const template = command.refine(knowsPlaceholders, `the placeholders are {${PLACEHOLDERS.join("}, {")}}`);

export const commandOptionsSchema = z.strictObject({
  /** The name in reports, and the fence name unless `fences` lists others. */
  id: name,
  /** The name on pages. */
  label: z.string().optional(),
  fences: z.array(name).min(1).optional(),
  /** Shiki's grammar, where it is not `id`. */
  grammar: z.string().optional(),
  /** With or without its dot. */
  extension: z
    .string()
    .regex(/^\.?\w+$/, 'expected a file extension, such as "go"')
    .transform((text) => text.replace(".", "")),
  /** Compiles or checks `{file}`. It may write `{program}`, and keep what speeds it up in the folder `{cache}`. */
  check: template.optional(),
  /** Runs `{file}` or `{program}`. The example's `args` are added at the end. */
  run: template,
  /** Prints the toolchain's version. The default is the first command with `--version`. */
  version: command.optional(),
  /** Variables for both commands. Their values may hold placeholders. */
  env: z.record(z.string(), z.string()).default({}),
  /** More folders that the toolchain needs to read. */
  read: z.array(z.string()).default([]),
  /** How to get the toolchain, for when it is missing. */
  install: z.string().optional(),
});

/** A language in which each example is a whole program, handled by commands. */
export type CommandOptions = z.input<typeof commandOptionsSchema>;
export type Commands = z.output<typeof commandOptionsSchema>;
