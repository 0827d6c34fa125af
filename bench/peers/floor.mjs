// Starts Node on a one-line module, as many at a time as there are cores.
import { execFile } from "node:child_process";
import os from "node:os";
import { promisify } from "node:util";

let left = Number(process.argv[2]);
const lanes = Array.from({ length: os.availableParallelism() }, async () => {
  while (left-- > 0) await promisify(execFile)(process.execPath, ["one-line.mjs"], { env: {} });
});
await Promise.all(lanes);
