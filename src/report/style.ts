import { styleText } from "node:util";

export type Paint = (style: Parameters<typeof styleText>[0], text: string) => string;

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return Boolean(stream.isTTY) && TERM !== "dumb";
}

export function painter(colour: boolean): Paint {
  return (style, text) => {
    if (!colour || !text) return text;
    // Without this option Node would decide by standard output, whichever stream the text is for.
    return styleText(style, text, { validateStream: false });
  };
}

/**
 * Makes an author's text harmless in a terminal or a CI log: control characters become visible, and what a
 * GitHub Actions runner would take for a command is broken up.
 */
export function inert(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, (letter) => {
      const code = letter.charCodeAt(0);
      return code < 32 ? String.fromCharCode(0x2400 + code) : "\ufffd";
    })
    .replace(/^([ \t]*:):|(#)(?=#\[)/gm, (_, colon?: string, hash?: string) =>
      colon ? `${colon}\u200b:` : `${hash}\u200b`,
    );
}

export function inertLine(text: string): string {
  return inert(text).replaceAll("\n", "\u240a");
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}
