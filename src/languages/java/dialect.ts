import type { Dialect } from "../jvm/dialect.ts";

export const dialect: Dialect = {
  label: "Java",
  folder: import.meta.dirname,
  adapter: "runpress.java.JavaAdapter",
  warmUp: "warm-up.jsh",
  wrapper: /\bREPL\.\$JShell\$\d+[A-Z]*\$/g,
};
