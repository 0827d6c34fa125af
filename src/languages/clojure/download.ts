import { MUTED, withMuting, type Wrapper } from "../common/script.ts";
import { Bundle, notesOf } from "../jvm/bundle.ts";
import type { Download, Step } from "../language.ts";

/** Notes.java describes it. */
interface Notes {
  failedAt: number;
}

const MUTE: Wrapper = [
  `;; ${MUTED}\n(alter-var-root #'*out* (constantly (java.io.Writer/nullWriter)))`,
  "(alter-var-root #'*out* (constantly (java.io.OutputStreamWriter. System/out)))",
];

function depsFile(bundle: Bundle): string {
  const language = { group: "org.clojure", name: "clojure", version: notesOf(bundle.last).version };
  const deps = [language, ...bundle.libraries].map(
    ({ group, name, version }) => `${group}/${name} {:mvn/version "${version}"}`,
  );
  return `{:paths ["." "src"]\n :deps {${deps.join("\n        ")}}}\n`;
}

export function download(steps: readonly Step[]): Download {
  const bundle = new Bundle(steps);
  const tools = bundle.runs.some(({ snippet }) => snippet.interactive)
    ? ["(apply require clojure.main/repl-requires)"]
    : [];
  const parts = bundle.runs.map((step) => {
    const end = bundle.survives(step) ? (notesOf<Notes>(step).failedAt ?? 0) : undefined;
    return withMuting(step.snippet.code.slice(0, end).trimEnd(), step, bundle.runs, MUTE);
  });
  // Clojure's thread pools would keep the program for another minute.
  const ending = parts.some((code) => /\b(?:future|pmap|pcalls|send|sh)\b/.test(code))
    ? ["(shutdown-agents)"]
    : [];
  const text = `${[...tools, ...parts, ...ending].filter(Boolean).join("\n\n")}\n`;
  const files = [
    { name: "example.clj", text },
    { name: "deps.edn", text: depsFile(bundle) },
  ];
  return bundle.finishWithSavedJava(files, `clojure -M example.clj${bundle.args}`);
}
