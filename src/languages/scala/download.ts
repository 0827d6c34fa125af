import { Bundle, type File, notesOf } from "../jvm/bundle.ts";
import { describeArtifact } from "../jvm/coordinates.ts";
import type { Download, Step } from "../language.ts";
import { MUTED, shellWord, withMuting, type Wrapper } from "../common/script.ts";

/** Notes.java describes these. */
interface Notes {
  isFile: boolean;
  hasStatements: boolean;
  ranks: boolean;
  names: string[];
  methods: string[];
  objects: string[];
  code: string;
}

const notes = (step: Step): Partial<Notes> => notesOf<Notes>(step);

const DIRECTIVE = /^[ \t]*\/\/> *using .*\n?/gm;

/** `println` keeps the stream that it first finds, so that stream has to have the switch. */
const MUTE: Wrapper = [
  `// ${MUTED}
private var showsOutput = false
System.setOut(new java.io.PrintStream(new java.io.FilterOutputStream(System.out) {
  override def write(byte: Int): Unit = if (showsOutput) out.write(byte)
}, true))`,
  "showsOutput = true",
];

function header(bundle: Bundle): string {
  const options = bundle.runs
    .flatMap(({ snippet }) => snippet.code.match(DIRECTIVE) ?? [])
    .filter((line) => /using +(?:options?|scalacOptions?|plugins?) /.test(line))
    .map((line) => line.trim());
  const libraries = bundle.libraries.map((library) => `//> using dep ${describeArtifact(library)}`);
  const { version, options: own = [], plugins = [] } = notesOf(bundle.last);
  const chosen = [
    ...own.map((each) => `//> using option ${each}`),
    ...plugins.map((each) => `//> using plugin ${each}`),
  ];
  return [`//> using scala ${version}`, ...libraries, ...new Set([...chosen, ...options])].join("\n");
}

/** Only the last example may be where the program starts. */
function codeOf(bundle: Bundle, step: Step): string {
  const isLast = step === bundle.last;
  if (step.snippet.interactive && step.snippet.code.startsWith(":")) return "";
  const own = isLast && step.outcome.faults?.length ? undefined : notes(step).code;
  const code = (own ?? (bundle.survives(step) ? "" : step.snippet.code))
    .replace(/^#!.*\n/, "")
    .replace(DIRECTIVE, "");
  const calls = (notes(step).objects ?? []).map((name) => `${name ? `\`${name}\`.` : ""}main(commandLine)`);
  return [isLast || !notes(step).methods ? code : code.replace(/^(\s*)@main\s+/gm, "$1"), ...calls]
    .join("\n")
    .trim();
}

/** An example that reuses a name goes into an object of its own, inside all that came before it. */
function nested(bundle: Bundle, steps: Step[], before: Step[] = []): string {
  const [step, ...rest] = steps;
  if (!step) return "";
  const words = new Set(before.flatMap(({ snippet }) => snippet.code.split(/[^\w$]+/)));
  const { names = [], ranks } = notes(step);
  const shadows =
    names.some((name) => words.has(name) || before.some((each) => notes(each).names?.includes(name))) ||
    (ranks && before.some((each) => notes(each).ranks));
  const loose = bundle.runs.filter((each) => !notes(each).isFile);
  const body = [
    withMuting(codeOf(bundle, step), step, loose, MUTE),
    nested(bundle, rest, shadows ? [step] : [...before, step]),
  ];
  const text = body.filter(Boolean).join("\n\n");
  const name = `Step${bundle.runs.indexOf(step) + 1}`;
  return shadows ? `object ${name} {\n${text}\n}\nlocally(${name})` : text;
}

/**
 * The code is not indented, which would change its strings. A class is the better home, since other threads
 * wait for an object's body to end, but value classes and `@main` have to be in an object.
 */
function wrapped(bundle: Bundle, steps: Step[]): string {
  const body = nested(bundle, steps);
  if (!/\bextends\s+AnyVal\b|@main\b/.test(body)) {
    const start = "object Launch {\n  def main(args: Array[String]): Unit = new Examples(args)\n}";
    return `${start}\n\nclass Examples(args: Array[String]) {\nprivate def commandLine = args\n\n${body}\n}`;
  }
  const start =
    "object Launch {\n  var args: Array[String] = Array()\n  def main(line: Array[String]): Unit = { args = line; locally(Examples) }\n}";
  return `${start}\n\nobject Examples {\nprivate def commandLine = Launch.args\nimport Launch.args\n\n${body}\n}`;
}

export function download(steps: readonly Step[]): Download {
  const bundle = new Bundle(steps);
  const { isFile, hasStatements, methods = [], objects = [] } = notes(bundle.last);
  const loose = isFile ? [] : bundle.runs.filter((step) => !notes(step).isFile);
  const entry = methods[0] ?? objects[0];
  const standsAlone =
    isFile ||
    (loose.length === 1 &&
      !hasStatements &&
      Boolean(entry) &&
      (methods.length > 0 || notes(bundle.last).names?.length === 1));
  const program = standsAlone ? bundle.last.snippet.code.replace(DIRECTIVE, "") : wrapped(bundle, loose);
  const files: File[] = [
    { name: "example.scala", text: `${header(bundle)}\n\n${program}\n` },
    ...bundle.runs
      .filter((step) => step !== bundle.last && notes(step).isFile)
      .map(({ snippet }) => ({ name: `part${snippet.id + 1}.scala`, text: `${snippet.code}\n` })),
  ];
  const sources = [
    ...files.map(({ name }) => name),
    ...bundle.savedWith(".scala"),
    ...bundle.savedWith(".java"),
  ];
  const main = standsAlone ? entry : (methods[0] ?? "Launch");
  const command = main
    ? `scala run ${sources.map(shellWord).join(" ")} --main-class ${shellWord(main)}${bundle.args && ` --${bundle.args}`}`
    : `scala compile ${sources.map(shellWord).join(" ")}`;
  return bundle.finish(files, command);
}
