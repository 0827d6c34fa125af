import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  constants: ["True", "False", "None", "inf", "nan"],
  quotes: "\"'",
  atom: /b(?=["'])/,
  tags: /^(?:set|frozenset|range|deque|dict_\w+|array)$/,
  unordered: (opening) => opening.endsWith("{"),
  addresses: / at (?:0x[\da-f]+(?:\.{3})?|(?:0x)?\.{3})/gi,
  outputQuotes: '"""',
  absent: ["None"],
  nothing: /^(?:None$|<function )/,
  opaque: /<|^range\(/,
};

export const missingName: RegExp = /NameError: name '(.+?)' is not defined/;
