// What C and C++ have in common in how their values and missing names are written.
import type { ValueSyntax } from "../language.ts";

export const values: ValueSyntax = {
  constants: ["true", "false", "NULL", "nullptr", "nullopt", "nan", "inf"],
  quotes: "\"'",
  addresses: /0x[\da-f]{9,}/g,
  // `x; // == 3` is how much C++ writing states a value.
  arrows: ["=="],
  opaque: /^<|^0x/,
};

/** In the words of GCC, then in those of Clang. */
export const missingName: RegExp =
  /'(\w+)' (?:undeclared|was not declared|has not been declared|does not name a type|is not a member|in namespace)|(?:implicit declaration of function|unknown type name|undeclared (?:identifier|function|library function)|no (?:member|template|type) named|has no member named|incomplete type|undefined type) '(?:struct |\w+::)*(\w+)|storage size of/;
