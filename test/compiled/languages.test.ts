import { runCases } from "../support/cases.ts";

runCases("compiled-rust.txt");
runCases("compiled-go.txt");
runCases("compiled-c.txt");
