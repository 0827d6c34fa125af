// `module.registerHooks` for a Node before 22.15, as an article may name one. `require` is patched, and `import`
// has its hooks in a thread of its own, which passes its questions on to the hooks in this one.
import type { LoadHookSync, ResolveHookSync } from "node:module";
import type { Answer, Question } from "./older-thread.ts";

const path = process.getBuiltinModule("node:path");
const { Module, register } = process.getBuiltinModule("node:module");
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");

interface Hooks {
  resolve: ResolveHookSync;
  load: LoadHookSync;
}

type Parent = { filename?: string; _compile(code: string, file: string): void };
const loader = Module as unknown as {
  _resolveFilename(specifier: string, parent?: Parent, ...rest: unknown[]): string;
  _extensions: Record<string, (module: Parent, file: string) => void>;
};

function hookRequire({ resolve, load }: Hooks): void {
  const original = loader._resolveFilename;
  const context = { conditions: ["require"], importAttributes: {}, format: undefined };
  let isBusy = false;
  loader._resolveFilename = (specifier, parent, ...rest) => {
    const next = (): string => Reflect.apply(original, Module, [specifier, parent, ...rest]);
    if (isBusy || !parent?.filename) return next();
    isBusy = true;
    try {
      const { url } = resolve(
        specifier,
        { ...context, parentURL: pathToFileURL(parent.filename).href },
        () => ({ url: next() }),
      );
      return url.startsWith("file:") ? fileURLToPath(url) : url;
    } finally {
      isBusy = false;
    }
  };
  loader._extensions[".cts"] = (module, file) =>
    module._compile(
      String(load(pathToFileURL(file).href, context, () => ({ format: "commonjs" })).source),
      file,
    );
}

export function registerOlderHooks(hooks: Hooks): void {
  hookRequire(hooks);
  const { port1, port2 } = new (process.getBuiltinModule("node:worker_threads").MessageChannel)();
  port1.on("message", ({ id, hook, subject, context }: Question) => {
    const next = (...passed: unknown[]): Pick<Answer, "passed"> => ({ passed });
    try {
      port1.postMessage({ id, ...Reflect.apply(hooks[hook], undefined, [subject, context, next]) });
    } catch (error) {
      port1.postMessage({ id, error });
    }
  });
  port1.unref();
  const thread = `./older-thread${path.extname(import.meta.filename)}`;
  register(thread, { parentURL: import.meta.url, data: port2, transferList: [port2] });
}
