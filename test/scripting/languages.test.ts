import { runCases } from "../support/cases.ts";
import { runCasesTogether } from "../support/together.ts";

runCases("scripting.txt");
runCasesTogether("python.txt");
runCasesTogether("ruby.txt");
runCasesTogether("sql.txt");
runCasesTogether("shell.txt");
