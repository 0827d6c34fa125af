import { runCases } from "../support/cases.ts";
import { runCasesTogether } from "../support/together.ts";

runCases("scripting.txt", ["python3", "ruby", "bash", "bwrap"]);
runCasesTogether("python.txt", ["python3"]);
runCasesTogether("ruby.txt", ["ruby"]);
runCasesTogether("sql.txt");
runCasesTogether("shell.txt", ["bash", "python3"]);
