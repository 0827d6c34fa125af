import { runCases } from "../support/cases.ts";

runCases("claims.txt");
runCases("truth.txt");
