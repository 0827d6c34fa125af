import { runCases } from "../support/cases.ts";

runCases("projects.txt");
runCases("project-steps.txt");
