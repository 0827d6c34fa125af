import { runCases } from "../support/cases.ts";

runCases("workflow.txt");
runCases("update.txt");
