import { runCases } from "../support/cases.ts";

runCases("articles.txt");
