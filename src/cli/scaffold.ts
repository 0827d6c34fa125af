// What `init` and `new` share.
import fs from "node:fs";
import path from "node:path";
import { messageOf, UsageError } from "../errors.ts";
import { explainSystemError } from "./system-error.ts";

export const TEMPLATE: string = path.join(import.meta.dirname, "template");

/** Today where the author is, as year-month-day. */
export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** Replaces each `__NAME__` in one pass, so that a value is never read as a placeholder. */
export function fill(text: string, values: Record<string, string>): string {
  return text.replace(/__([A-Z]+)__/g, (whole, name: string) => values[name] ?? whole);
}

/** Writes a file unless there is one, and says whether it did. */
export function create(file: string, content: string | Uint8Array): boolean {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content, { flag: "wx" });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "open") return false;
    // Half a file would be taken for the author's own the next time.
    if (syscall === "write") fs.rmSync(file, { force: true });
    throw new UsageError(`${file} cannot be written: ${messageOf(error)}`, explainSystemError(error)?.hint);
  }
}
