import type { Artifact } from "../jvm/coordinates.ts";
import type { Dialect } from "../jvm/dialect.ts";

const MODULES = ["", "-sql", "-xml", "-json", "-dateutil", "-datetime", "-nio", "-templates"];

function modules(version: string): Artifact[] {
  const group = version.startsWith("3.") ? "org.codehaus.groovy" : "org.apache.groovy";
  return MODULES.map((module) => ({ group, name: `groovy${module}`, version }));
}

export const dialect: Dialect = {
  label: "Groovy",
  folder: import.meta.dirname,
  adapter: "runpress.groovy.GroovyAdapter",
  warmUp: "warm-up.groovy",
  needsOptimizer: true,
  distribution: {
    setting: "groovy",
    supported: { pattern: /^(?:[3-9]|\d\d)\./, text: "3 or newer" },
    toolchain: modules,
    library: modules,
  },
};
