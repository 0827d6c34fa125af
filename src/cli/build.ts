import v8 from "node:v8";
import { messageOf, UsageError } from "../errors.ts";
import { inert } from "../report/style.ts";
import { loadAstro, projectConfig } from "./astro.ts";
import { parseOptions } from "./options.ts";
import { explainSystemError } from "./system-error.ts";

interface Failure {
  name?: string;
  code?: string;
  exitCode?: number;
  hint?: string;
  id?: string;
  loc?: { file?: string; line?: number; column?: number };
  errors?: unknown[];
}

/** The bundler wraps what a plugin throws, and the project may have loaded another copy of Runpress. */
function explain(thrown: unknown): number {
  const error = (thrown as Failure).errors?.[0] ?? thrown;
  const { name, code, exitCode = 1, hint, id, loc } = error as Failure;
  if (name === "UsageError") throw new UsageError(messageOf(error), hint);
  // A file that a page asks for and that is not there is the page's fault.
  const refusal = !loc && code !== "ENOENT" && explainSystemError(error);
  if (refusal) throw refusal;
  const place = [loc?.file ?? id, loc?.line].filter(Boolean).join(":");
  const lines = [`error: ${messageOf(error)}`, place && `  --> ${place}`, hint && `hint: ${hint}`];
  process.stderr.write(`${inert(lines.filter(Boolean).join("\n"))}\n`);
  return exitCode;
}

export async function run(args: string[]): Promise<number> {
  const { values } = parseOptions("build", args, { fresh: { type: "boolean" }, strict: { type: "boolean" } });
  if (values.fresh) process.env.RUNPRESS_FRESH = "1";
  if (values.strict) process.env.RUNPRESS_STRICT = "1";
  // Rendering leaves much garbage, and V8 would let a large site's heap grow to several times what is in use.
  v8.setFlagsFromString("--heap-growing-percent=30");
  const config = projectConfig();
  const { build } = await loadAstro();
  try {
    await build({ ...config, logLevel: "warn" });
  } catch (error) {
    return explain(error);
  }
  process.stdout.write("The site is built. `runpress preview` serves it.\n");
  return 0;
}
