import { runCases } from "../support/cases.ts";

runCases("typescript.txt");
