import { runMixedCases } from "../support/together.ts";

runMixedCases("typescript.txt");
