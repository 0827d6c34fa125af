import type { PyodideAPI } from "pyodide";
import type { PyCallable } from "pyodide/ffi";
import CLASSES from "../../../../languages/python/runpress_driver/classes.py";
import RESULTS from "../../../../languages/python/runpress_driver/results.py";
import { type Engine, report, serve } from "./host.ts";
import RUNNER from "./python/runner.py";

/** Pyodide asks for its files by URL. This one is never looked up. */
const HOME = "https://pyodide.invalid/";

async function startPyodide(files: Record<string, Blob>): Promise<PyodideAPI> {
  const typed = (name: string, type: string): Blob => new Blob([files[name] as Blob], { type });
  const load = (name: string) => import(URL.createObjectURL(typed(name, "text/javascript")));
  const { fetch } = globalThis;
  globalThis.fetch = async (url) => new Response(typed(String(url).slice(HOME.length), "application/wasm"));
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([
    load("pyodide.mjs"),
    load("pyodide.asm.mjs"),
  ]);
  const env = { HOME: "/tmp", TZ: "UTC", PYTHONHASHSEED: "0", PYTHONINSPECT: "" };
  const pyodide = await loadPyodide({ indexURL: HOME, createPyodideModule, env });
  globalThis.fetch = fetch;
  return pyodide;
}

function writerTo(type: "stdout" | "stderr"): { write(bytes: Uint8Array): number } {
  const decoder = new TextDecoder();
  return {
    write(bytes) {
      report({ type, text: decoder.decode(bytes, { stream: true }) });
      return bytes.length;
    },
  };
}

serve(async (files): Promise<Engine> => {
  const pyodide = await startPyodide(files);
  pyodide.setStdout(writerTo("stdout"));
  pyodide.setStderr(writerTo("stderr"));
  const onValue = (step: number, line: number, text: string): void =>
    report({ type: "value", step, line, text });
  const take = (name: string, source: string): PyCallable =>
    pyodide.runPython(`${source}\n${name}`, { globals: pyodide.toPy({ __name__: "runner" }) });
  // What it imports from the rest of the driver is only for annotations.
  const results = take("report_results", RESULTS.replace(/^from \..*$/gm, ""));
  const runner = take("Runner", RUNNER)(onValue, take("teach_inspect", CLASSES), results);
  return {
    version: runner.version,
    perform: (step, index) => JSON.parse(runner.perform(JSON.stringify(step), index)) ?? undefined,
  };
});
