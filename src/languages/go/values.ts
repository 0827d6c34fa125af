import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  constants: ["true", "false", "nil", "NaN"],
  atom: /<nil>/,
  tags: /^map$/,
  commasAreSpace: true,
  unordered: (opening) => opening === "map[",
  addresses: /0x[\da-f]{9,}/g,
};

export const missingName: RegExp = /undefined: (\w+)|has no field or method (\w+)/;
