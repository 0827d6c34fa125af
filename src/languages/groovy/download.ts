import { withMuting } from "../common/script.ts";
import { type Edit, applyEdits } from "../common/text.ts";
import { Bundle, type File, MUTE, notesOf } from "../jvm/bundle.ts";
import { describeArtifact } from "../jvm/coordinates.ts";
import type { Download, Step } from "../language.ts";

interface Span {
  start: number;
  end: number;
}

/** Notes.java describes these. */
interface Notes {
  imports: Span[];
  variables: { names: string[]; keywords: Span; type?: string; value?: Span }[];
  locals: string[];
  free: string[];
  methods: string[];
  classes: string[];
  main: string;
  statements: boolean;
  packaged: boolean;
}

const notes = (step: Step): Partial<Notes> => notesOf<Notes>(step);

function variablesOf(step: Step): string[] {
  return notes(step).variables?.flatMap(({ names }) => names) ?? [];
}

function importsOf(step: Step): string[] {
  // An import's annotations are libraries, which the program's first lines name.
  return (notes(step).imports ?? []).map(({ start, end }) =>
    step.snippet.code.slice(start, end).replace(/^[\s\S]*(?=^import|\bimport\s)/m, ""),
  );
}

/** Whether one script could not hold all the examples, since they declare some name twice. */
function clashes(bundle: Bundle): boolean {
  const taken = new Set<string>();
  return bundle.runs.some((step) => {
    const { locals = [], free = [], methods = [], classes = [], main, packaged } = notes(step);
    const own = [...methods.map((name) => `${name}()`), ...classes];
    const isApart = bundle.runs.length > 1 && (packaged || main === "");
    const clash = [...locals, ...free, ...own].some((name) => taken.has(name));
    for (const name of [...variablesOf(step), ...own]) taken.add(name);
    const declares = own.length > 0 || variablesOf(step).length > 0 || importsOf(step).length > 0;
    return clash || isApart || (declares && bundle.survives(step));
  });
}

/** JDBC finds a driver only in the system's class loader. */
function grabs(bundle: Bundle): string[] {
  const lines = bundle.libraries.map((library) => {
    const coordinate = describeArtifact(library) + (library.classifier ? `:${library.classifier}` : "");
    return `@Grab('${coordinate}')`;
  });
  return lines.length
    ? [["@GrabConfig(systemClassLoader = true)", ...lines, "import groovy.lang.Grab"].join("\n")]
    : [];
}

function codeOf(step: Step, edits: Edit[] = []): string {
  return applyEdits(step.snippet.code, edits).replace(/^#!.*\n/, "");
}

function guarded(bundle: Bundle, step: Step, code: string): string {
  const safe = bundle.survives(step)
    ? `try {\n${code}\n} catch (Throwable expected) { println expected }`
    : code;
  return withMuting(safe, step, bundle.runs, MUTE);
}

function asOneScript(bundle: Bundle): File[] {
  const { main, packaged } = notes(bundle.last);
  const header = packaged ? [] : grabs(bundle);
  const call = main && bundle.runs.length + header.length > 1 ? [`${main}.main(args)`] : [];
  const parts = [...header, ...bundle.runs.map((step) => guarded(bundle, step, codeOf(step))), ...call];
  return [{ name: "example.groovy", text: `${parts.join("\n\n")}\n` }];
}

/** Without its `def` or its type, a variable goes into the binding, which the scripts share. */
function intoBinding(step: Step): Edit[] {
  return (notes(step).variables ?? []).flatMap(({ names, keywords, type, value }): Edit[] => {
    const bare = { ...keywords, text: "" };
    if (!value) {
      const initial = /^(?:int|long|short|byte|double|float)$/.test(type ?? "") ? "0" : "null";
      return [bare, { start: keywords.end + (names[0]?.length ?? 0), text: ` = ${initial}` }];
    }
    return type
      ? [bare, { start: value.start, text: `(${type}) (` }, { start: value.end, text: ")" }]
      : [bare];
  });
}

function asSteps(bundle: Bundle): File[] {
  const scripts = bundle.runs.map((step, index) => {
    const { methods = [], packaged, main } = notes(step);
    const isLast = step === bundle.last;
    const earlier = packaged ? [] : bundle.runs.slice(0, index).flatMap(importsOf);
    const imports = [...new Set(earlier)].filter((text) => !importsOf(step).includes(text));
    const exports =
      isLast || main === "" ? [] : methods.map((name) => `binding['${name}'] = this.&'${name}'`);
    const parts = [
      ...imports,
      ...(packaged ? [] : exports),
      codeOf(step, isLast && !index ? [] : intoBinding(step)),
    ];
    return { name: `step${index + 1}.groovy`, text: `${parts.join("\n")}\n` };
  });
  const calls = bundle.runs.map((step, index) => {
    const file = `new File('${scripts[index]?.name}')`;
    const { methods, main, statements } = notes(step);
    const onlyDeclares = !methods && main === undefined && !statements;
    const call = onlyDeclares ? `shell.classLoader.parseClass(${file})` : `shell.run(${file}, args)`;
    return guarded(bundle, step, call);
  });
  const driver = [
    "// These examples cannot share one script, so each is a script of its own.",
    "def shell = new GroovyShell(this.class.classLoader, binding)",
    ...calls,
  ];
  return [
    { name: "example.groovy", text: `${[...grabs(bundle), driver.join("\n")].join("\n\n")}\n` },
    ...scripts,
  ];
}

export function download(steps: readonly Step[]): Download {
  const bundle = new Bundle(steps);
  const program = clashes(bundle) ? asSteps(bundle) : asOneScript(bundle);
  return bundle.finishWithSavedJava(program, `groovy example.groovy${bundle.args}`);
}
