import { describe } from "vitest";
import { runCases } from "../support/cases.ts";

runCases("compiled-rust.txt");

describe("the same layer under the other compilers", { tags: ["slow"] }, () => {
  runCases("compiled-go.txt");
  runCases("compiled-c.txt");
});
