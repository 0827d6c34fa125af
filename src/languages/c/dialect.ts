import type { Dialect } from "../compiled/dialect.ts";
import { dialectOf } from "./family.ts";
import { C_HEADERS } from "./headers.ts";

export const dialect: Dialect = dialectOf(
  { id: "c", label: "C", commands: ["cc", "gcc", "clang"], standard: "gnu17", sources: /\.c$/ },
  C_HEADERS,
);
