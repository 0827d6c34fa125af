import { runCases } from "../support/cases.ts";

runCases("packages.txt");
