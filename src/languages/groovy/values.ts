import { values as common } from "../jvm/values.ts";
import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  ...common,
  bareKey: /^[\p{L}_$][\p{L}\p{N}_$]*$/u,
  unordered: (opening, keyed) => /^[[{]$/.test(opening) && keyed,
  absent: ["null"],
  echoesAbsent: true,
  nothing: /^null$|_closure\d/,
};

export const missingName: RegExp =
  /No such property: (\w+)|No signature of (?:static )?method: (?:[\w$]+\.)*(\w+)|unable to resolve class (\w+)|variable \[(\w+)\] is undeclared/;
