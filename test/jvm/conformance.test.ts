import { runCasesTogether } from "../support/together.ts";

runCasesTogether("jvm.txt");
