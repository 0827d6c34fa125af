import { spawnSync } from "node:child_process";
import fs from "node:fs";

function read(file: string): string {
  try {
    return fs.readFileSync(file, "latin1");
  } catch {
    return "";
  }
}

function treeOnLinux(id: string): number {
  let threads: string[];
  try {
    threads = fs.readdirSync(`/proc/${id}/task`);
  } catch {
    return 0;
  }
  // Mapped files are left out: the interpreter's own code is shared and can be dropped.
  const own = read(`/proc/${id}/status`).matchAll(/^(?:RssAnon|RssShmem|VmSwap):\s*(\d+)/gm);
  const children = threads.flatMap(
    (thread) => read(`/proc/${id}/task/${thread}/children`).match(/\d+/g) ?? [],
  );
  return [...own.map((match) => Number(match[1]) * 1024), ...children.map(treeOnLinux)].reduce(
    (a, b) => a + b,
    0,
  );
}

function groupFromPs(id: number): number {
  const table = spawnSync("ps", ["-A", "-o", "pgid=,rss="], { encoding: "utf8" }).stdout ?? "";
  return table
    .split("\n")
    .map((row) => row.trim().split(/\s+/).map(Number))
    .reduce((sum, [group, kilobytes = 0]) => (group === id ? sum + kilobytes * 1024 : sum), 0);
}

/**
 * The bytes that a process and its descendants hold. Memory is measured because it cannot be capped: V8 and
 * the JVM reserve far more address space than they use, and control groups need privileges.
 */
export function memoryInUse(id: number): number {
  return process.platform === "linux" ? treeOnLinux(String(id)) : groupFromPs(id);
}
