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
  jvmOptions: [
    "-XX:+UseSerialGC",
    // Dynamic calls are ten times slower without the optimising compiler. An example's long loop reaches
    // these thresholds in a moment; Groovy's own compiler, for which it would not pay, hardly ever does.
    "-XX:Tier4InvocationThreshold=500000",
    "-XX:Tier4MinInvocationThreshold=60000",
    "-XX:Tier4CompileThreshold=1000000",
    "-XX:Tier4BackEdgeThreshold=1000000",
    // Groovy's caches hold the classes of finished scopes softly, which by default means until the heap is full.
    "-XX:SoftRefLRUPolicyMSPerMB=1",
  ],
  distribution: {
    setting: "groovy",
    supported: { pattern: /^(?:[3-9]|\d\d)\./, text: "3 or newer" },
    toolchain: modules,
    library: modules,
  },
};
