// Splits a fence's info string into a name and tokens. What the tokens mean is for markers.ts.

/** A complaint about part of an info string. */
export interface InfoFlaw {
  offset: number;
  length: number;
  message: string;
  hint?: string;
}

export interface Token {
  offset: number;
  length: number;
  /** Absent for a value that stands alone, such as `{1,3}`. */
  key?: string;
  /** Absent for a flag. Without its delimiters; `raw` keeps the escapes. */
  value?: { type: "word" | "string" | "range" | "pattern" | "label"; text: string; raw: string };
}

export interface Info {
  /** In lower case. */
  name: string;
  nameOffset: number;
  tokens: Token[];
  flaws: InfoFlaw[];
}

const DELIMITED = {
  '"': { close: '"', type: "string" },
  "'": { close: "'", type: "string" },
  "{": { close: "}", type: "range" },
  "/": { close: "/", type: "pattern" },
  "[": { close: "]", type: "label" },
} as const;

/** `ts`, `ts{1}`, and the `{python}` and `{.js}` of Quarto and Pandoc. */
const NAME = /^(\s*)(?:\{\.?([a-z][\w+#-]*)\}|\.?([\p{L}\d][\p{L}\d_+#.-]*)(?![\p{L}\d_+#.-]*=\S))/iu;

function stickyMatch(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? "";
}

function findClose(info: string, from: number, close: string): number {
  for (let at = from; at < info.length; at += info[at] === "\\" ? 2 : 1) if (info[at] === close) return at;
  return -1;
}

/** Reads the value at `offset`. `end` is negative if its delimiter is never closed. */
function readValue(info: string, offset: number, key?: string): { value: Token["value"]; end: number } {
  const delimited = DELIMITED[info[offset] as keyof typeof DELIMITED];
  // After these keys a slash begins a path.
  if (!delimited || (delimited.type === "pattern" && ["file", "save", "title", "args"].includes(key ?? ""))) {
    const text = stickyMatch(/\S*/y, info, offset);
    const bare = text.replace(/,$/, "");
    return { value: { type: "word", text: bare, raw: bare }, end: offset + text.length };
  }
  const close = findClose(info, offset + 1, delimited.close);
  if (close < 0) return { value: undefined, end: -1 };
  const raw = info.slice(offset + 1, close);
  const text = raw.replace(/\\(.)/g, (whole, next) =>
    next === "\\" || next === delimited.close ? next : whole,
  );
  return { value: { type: delimited.type, text, raw }, end: close + 1 };
}

export function parseInfo(info: string): Info {
  const [head = "", indent = "", braced, plain] = NAME.exec(info) ?? [];
  const name = (braced ?? plain ?? "").toLowerCase();
  const parsed: Info = { name, nameOffset: indent.length, tokens: [], flaws: [] };
  let at = head.length;
  while (true) {
    at += stickyMatch(/[\s,]*/y, info, at).length;
    if (at >= info.length) return parsed;
    const offset = at;
    const key = (info[at] as string) in DELIMITED ? undefined : stickyMatch(/=?[^\s=,{"']*/y, info, at);
    at += key?.length ?? 0;
    if (key !== undefined && info[at] !== "=") {
      parsed.tokens.push({ offset, length: at - offset, key });
      continue;
    }
    const start = key === undefined ? at : at + 1;
    const { value, end } = readValue(info, start, key);
    if (end < 0) {
      const { close } = DELIMITED[info[start] as keyof typeof DELIMITED];
      const message = `the \`${info[start]}\` here is never closed`;
      parsed.flaws.push({
        offset: start,
        length: info.length - start,
        message,
        hint: `Add the closing \`${close}\`.`,
      });
      return parsed;
    }
    parsed.tokens.push({ offset, length: end - offset, key, value });
    at = end;
  }
}
