// What Java, Groovy and Scala have in common in how their values are written.
import { amountOf } from "../common/numbers.ts";
import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  constants: ["true", "false", "null", "NaN", "Infinity"],
  quotes: "\"'",
  // The zeros of `2.50` count, since they are a BigDecimal's scale.
  amount: (text) => {
    const digits = /^-?0x/i.test(text) ? text.replace(/l$/i, "") : text.replace(/(?<=\d)[lfdg]$/i, "");
    return /^-?[\d_]+\.\d+$/.test(digits) ? digits.replaceAll("_", "") : amountOf(digits);
  },
  addresses: /@(?<=[A-Z][\w$;]{0,80}@)[\da-f]{4,8}\b/g,
  opaque: /@[\da-f]{4,}|<|^\d{4}-|^\d\d:\d\d/,
};
