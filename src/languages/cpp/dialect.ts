import { dialectOf } from "../c/family.ts";
import type { Dialect } from "../compiled/dialect.ts";
import { CPP_HEADERS } from "./headers.ts";

export const dialect: Dialect = dialectOf(
  {
    id: "cpp",
    label: "C++",
    commands: ["c++", "g++", "clang++"],
    standard: "c++20",
    sources: /\.(?:cpp|cc|cxx)$/,
  },
  CPP_HEADERS,
);
