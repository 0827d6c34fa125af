import { runMixedCases } from "../support/together.ts";

runMixedCases("claims.txt");
runMixedCases("truth.txt");
