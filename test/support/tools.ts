import { test } from "vitest";
import { findExecutable } from "../../src/process/executables.ts";

/** Whether the tools are installed. Says so if they are not; under CI=true that is a failure. */
export function installed(...tools) {
  const missing = tools.filter((tool) => !findExecutable(tool)).join(", ");
  if (!missing) return true;
  if (process.env.CI === "true") {
    test(`${missing} is installed`, () => {
      throw new Error(`CI needs ${missing} on the PATH`);
    });
  } else {
    process.stderr.write(`Skipping tests that need ${missing}, which is not on the PATH.\n`);
  }
  return false;
}
