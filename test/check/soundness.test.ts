import { describe } from "vitest";
import { runCases } from "../support/cases.ts";
import { runMixedCases } from "../support/together.ts";

runMixedCases("soundness.txt");
describe("more ways to go stale", { tags: "slow" }, () => runCases("cache.txt"));
