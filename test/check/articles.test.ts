import { runMixedCases } from "../support/together.ts";

runMixedCases("articles.txt");
