import type { Artifact } from "../jvm/coordinates.ts";
import { JvmEngine } from "../jvm/engine.ts";
import type { Context, Engine } from "../language.ts";

function artifacts(version: string): Artifact[] {
  return [{ group: "org.clojure", name: "clojure", version }];
}

export function startClojure(context: Context): Engine {
  return new JvmEngine(context, {
    label: "Clojure",
    folder: import.meta.dirname,
    adapter: "runpress.clojure.ClojureAdapter",
    distribution: {
      setting: "clojure",
      supported: { pattern: /^1\.[1-9]\d\./, text: "1.10 or newer" },
      toolchain: artifacts,
      library: artifacts,
    },
  });
}
