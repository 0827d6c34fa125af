import { runCases } from "../support/cases.ts";

runCases("soundness.txt");
runCases("cache.txt");
