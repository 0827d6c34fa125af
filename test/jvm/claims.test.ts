import { runCasesTogether } from "../support/together.ts";

runCasesTogether("claims-by-language.txt");
