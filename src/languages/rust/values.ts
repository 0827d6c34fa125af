import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  constants: ["true", "false", "None", "NaN", "inf"],
  quotes: "\"'",
  tags: /^(?:Some|Ok|Err)$/,
  unordered: (opening) => opening === "{",
  addresses: /0x[\da-f]{9,}/g,
  rewrites: [[/\bvec!(?=\[)/g, ""]],
  absent: ["()"],
  nothing: /^\(\)$/,
  opaque: /^</,
};

export const missingName: RegExp =
  /cannot find [\w ,]+ `(\w+)`|use of (?:undeclared|unresolved) [\w ]+ `(\w+)`|unresolved import `(\w+)|no [\w ]+ named `(\w+)`/;
