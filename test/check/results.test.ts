import { runCases } from "../support/cases.ts";
import { runCasesTogether } from "../support/together.ts";

runCases("results.txt");
runCasesTogether("results-by-language.txt");
runCasesTogether("postgres.txt", [], {
  packages: ["@electric-sql/pglite"],
  files: { "runpress.config.mjs": 'export default { sql: "postgres" };' },
});
