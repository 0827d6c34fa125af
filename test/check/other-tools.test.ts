import { runMixedCases } from "../support/together.ts";

runMixedCases("other-tools.txt");
