import { runCases } from "../support/cases.ts";

runCases("other-tools.txt");
