import { execFile } from "node:child_process";
import path from "node:path";
import { project } from "../support/project.ts";

/** Runs a download's command among its files. Standard input stays open, as a terminal's does. */
export function runCommand(command, files) {
  const { root } = project(files);
  const env = {
    ...process.env,
    PATH: path.dirname(process.execPath) + path.delimiter + process.env.PATH,
    NO_COLOR: undefined,
    FORCE_COLOR: undefined,
    TZ: "UTC",
  };
  // Debian's pg_virtualenv gives a command a PostgreSQL server of its own, and talks on standard output.
  const [program, ...args] = /\bpsql /.test(command)
    ? ["sh", "-c", 'exec 3>&1; pg_virtualenv -t sh -c "($0) >&3" >/dev/null', command]
    : ["sh", "-c", command];
  return new Promise((done) =>
    execFile(program, args, { cwd: root, env, timeout: 120_000 }, (error, stdout, stderr) =>
      done({ exit: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
}
