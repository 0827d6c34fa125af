import { values as common } from "../jvm/values.ts";
import type { ValueSyntax } from "../language.ts";

const ANSWER = /^\s*(va[lr] )?(\w+): ([^=]+?(?:=>[^=]+?)*) =(?=\s|$)/;

/** Without its packages and spaces, as in `Map[String,Int]`. */
const plainType = (type: string): string => type.replace(/\b[a-z]\w*\.|\s/g, "");

/** For a value whose type the compiler did not give: the spellings that the plainest types have. */
const OF_TYPE: Record<string, RegExp> = {
  Int: /^-?\d+$/,
  Long: /^-?\d+$/,
  Double: /^-?(?:\d+\.|NaN|Infinity)/,
  Boolean: /^(?:true|false)$/,
  String: /^(?:"|null$)/,
};

export const values: ValueSyntax = {
  ...common,
  constants: [...common.constants, "None", "Nil"],
  tags: /^(?:List|Vector|Seq|Array\w*|\w*Set|\w*Map|Some|Left|Right)$/,
  unordered: (opening) => /^(?:Hash)?(?:Set|Map)\($/.test(opening),
  rewrites: [
    [/\bHash(?=(?:Set|Map)\()/g, ""],
    [/\bNil\b/g, "List()"],
  ],
  absent: ["()"],
  echoesAbsent: true,
  nothing: /^\(\)$|\$\$Lambda|^<function/,
  answer(text, above) {
    const [lead, keyword, name = "", type = ""] = ANSWER.exec(text) ?? [];
    const lastDeclared = [...(above ?? "").matchAll(/\bva[lr] +(\w+|\()/g)].at(-1)?.[1];
    // With `val`, it may as well be code that is commented out.
    const isAnswer = above === undefined || /^res\d+$/.test(name) || (!keyword && name === lastDeclared);
    const fits = (shown: readonly string[], real?: string): boolean =>
      real ? plainType(real) === plainType(type) : shown.some((each) => OF_TYPE[type]?.test(each));
    return lead && isAnswer ? { lead, fits } : undefined;
  },
};

export const missingName: RegExp =
  /[nN]ot found: (?:value |type |object )?([^\s;]+)|value (\S+) is not a member|No given instance|could not find implicit/;
