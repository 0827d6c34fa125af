// How JavaScript's values are written, by Node, by browsers' consoles and by hand.
import { amountOf } from "../common/numbers.ts";
import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  constants: ["true", "false", "null", "undefined", "NaN", "Infinity"],
  atom: /-Infinity\b/,
  tags: /^(?:Array|Object|Map|Set|\w+\d+\w*Array)$/,
  bareKey: /^(?:[\p{L}_$][\p{L}\p{N}_$]*|\d+)$/u,
  unordered: (opening) => opening.endsWith("{"),
  amount: (text) => amountOf(text).replace(/\.0$/, ""),
  // A class's name may be left out. Browsers write `Array` before an array, and `Object` before any object.
  isTagOf: (written, real, bracket) =>
    (written === "" && bracket !== "(" && real !== "Promise") ||
    (written === "Array" && bracket === "[" && real === "") ||
    (written === "Object" && bracket === "{" && !/^(?:Map|Set|Promise)$/.test(real)),
  rewrites: [[/\n +at .*/g, ""]],
  optional: [/\[(?:Object|Module): null prototype\]/g],
  absent: ["undefined"],
  nothing: /^(?:undefined$|\[\w*Function\b|\[class )/,
  opaque:
    /^(?:Promise|Timeout|Object \[|<ref )|\[\w*(?:Function|Getter|Circular)|\d{4}-\d\d-\d\dT|^\w*Error\b|^\/|Symbol\(|^\[(?:Map|Set) /,
};

export const missingName: RegExp =
  /ReferenceError: (\S+) is not defined|Cannot access '(.+?)' before init|Cannot find name(?:space)? '(.+?)'/;

export const missingPackage: RegExp = /Cannot find (?:module|package) '((?:@[^/']+\/)?[^./'][^/']*)/;
