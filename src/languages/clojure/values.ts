import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  constants: ["true", "false", "nil"],
  quotes: '"',
  atom: /::?[^\s,()[\]{}"]+|\\\w+|\\[^\s]|-?\d+\/\d+|##\w+|'(?=\()/,
  commasAreSpace: true,
  unordered: (opening) => opening.endsWith("{"),
  addresses: /(?: 0x[\da-f]+|@[\da-f]+|__\d+)(?<=#object ?\[.{1,300})/g,
  rewrites: [[/'(?=[([{])/g, ""]],
  absent: ["nil"],
  echoesAbsent: true,
  arrows: ["="],
  nothing: /^#'/,
  opaque: /#object|#inst|#uuid|#error|\.\.\./,
};

export const missingName: RegExp =
  /Unable to resolve (?:symbol|classname|var): (\S+)|No such (?:namespace|var): (\S+)|[uU]nbound(?: fn)?: #'[^\s/]+\/(\S+)|Var\$Unbound/;
