import { runMixedCases } from "../support/together.ts";

runMixedCases("core.txt");
