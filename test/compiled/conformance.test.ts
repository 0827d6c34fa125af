import { runCases } from "../support/cases.ts";

runCases("compiled.txt");
