import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  constants: ["true", "false", "nil", "Infinity", "NaN"],
  quotes: "\"'",
  atom: /(?<![\w:"']):\w+[?!]?/,
  unordered: (opening) => opening.endsWith("{") || opening === "Set[",
  addresses: /:0x[\da-f]+(?:[ @][^\s>]+:\d+)?/gi,
  nothing: /^(?:nil$|#<Proc:)/,
  absent: ["nil"],
  echoesAbsent: true,
  opaque: /#<|\.\.|^\d{4}-|^[(/A-Z]/,
};

export const missingName: RegExp =
  /undefined (?:local variable or )?method [`'](.+?)'|uninitialized constant (?:\w+::)*(\w+)/;
