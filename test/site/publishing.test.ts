import { runCases } from "../support/cases.ts";

runCases("publishing.txt");
