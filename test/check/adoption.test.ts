import { describe } from "vitest";
import { runMixedCases } from "../support/together.ts";

runMixedCases("adoption.txt");
describe("more of what old sites hold", { tags: "slow" }, () => runMixedCases("adopting.txt"));
