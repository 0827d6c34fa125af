import { runMixedCases } from "../support/together.ts";

runMixedCases("projects.txt");
runMixedCases("project-steps.txt");
