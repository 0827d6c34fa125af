import type { Artifact } from "../jvm/coordinates.ts";
import type { Dialect } from "../jvm/dialect.ts";

function artifacts(version: string): Artifact[] {
  return [{ group: "org.clojure", name: "clojure", version }];
}

export const dialect: Dialect = {
  label: "Clojure",
  folder: import.meta.dirname,
  adapter: "runpress.clojure.ClojureAdapter",
  distribution: {
    setting: "clojure",
    supported: { pattern: /^1\.[1-9]\d\./, text: "1.10 or newer" },
    toolchain: artifacts,
    library: artifacts,
  },
};
