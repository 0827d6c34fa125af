// What the operating system refuses, such as a write to a full disk, is no bug and needs no stack trace.
import { getSystemErrorMap } from "node:util";
import { UsageError } from "../errors.ts";

const FREE_SPACE = "Free some space on that disk, and run the command again.";
const PERMISSION = "Give yourself the right to use it, or work in another folder.";
const IN_THE_WAY = "A file stands where a folder is needed, or a folder where a file is. Move it away.";
const OPEN_FILES = "Raise the limit with `ulimit -n`, or lower `concurrency` in runpress.config.mjs.";
const HINTS: Record<string, string> = {
  ENOSPC: FREE_SPACE,
  EDQUOT: FREE_SPACE,
  EFBIG: "Raise the limit on the size of a file, which `ulimit -f` shows.",
  EROFS: "Work in a folder that can be written to.",
  EACCES: PERMISSION,
  EPERM: PERMISSION,
  EEXIST: IN_THE_WAY,
  EISDIR: IN_THE_WAY,
  ENOTDIR: IN_THE_WAY,
  EMFILE: OPEN_FILES,
  ENFILE: OPEN_FILES,
};

/** How the native parts of the bundler and of Pagefind end a message: `No space left on device (os error 28)`. */
const NATIVE = /\(os error (\d+)\)/;

type SystemError = NodeJS.ErrnoException & { dest?: string; errors?: unknown[] };

/** The error in plain words, if it or an error that it wraps is the operating system's. */
export function explainSystemError(error: unknown, depth = 0): UsageError | undefined {
  if (!(error instanceof Error) || depth > 5) return undefined;
  const { message, syscall, errno, path, dest, cause, errors } = error as SystemError;
  const native = NATIVE.exec(message);
  if (!syscall && !native) return explainSystemError(cause ?? errors?.[0], depth + 1);
  // Windows' own numbers are not those of the table.
  const number = native && process.platform !== "win32" ? -Number(native[1]) : errno;
  const [code = "", reason] = getSystemErrorMap().get(number ?? 0) ?? [];
  const hint = HINTS[code] ?? "Put that right, and run the command again.";
  // The bundler's first line asks for a bug report, and the last lines say what happened.
  const lines = message
    .slice(0, native?.index)
    .replace(/\s+Caused by:\s+/g, ": ")
    .trim()
    .split("\n");
  if (native) return new UsageError(lines.at(-1) as string, hint);
  const action = /^(?:write|mkdir|mkdtemp|rename|copyfile|symlink)$/.test(syscall ?? "") ? "write" : syscall;
  return new UsageError(reason ? `cannot ${action} ${dest ?? path ?? "a file"}: ${reason}` : message, hint);
}
