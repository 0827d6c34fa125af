import { runCases } from "../support/cases.ts";

runCases("adoption.txt");
runCases("adopting.txt");
