// What the downloads of the four languages have in common.
import type { Download, Step } from "../language.ts";
import { MUTED, savedFiles, shellWord, stepsThatRan, withInput, type Wrapper } from "../common/script.ts";
import type { Artifact } from "./coordinates.ts";
import { pomFor } from "./pom.ts";

export type File = Download["files"][number];

/** What the session adds to each language's notes. */
export interface CommonNotes {
  version: string;
  libraries: Artifact[];
  /** What the config and the front matter give the Scala compiler. */
  options: string[];
  plugins: string[];
}

/** Whatever is empty or false is not stored. */
export function notesOf<Notes>({ outcome }: Step): Partial<Notes & CommonNotes> {
  return outcome.notes ?? {};
}

/** For Java and Groovy. */
export const MUTE: Wrapper = [
  `// ${MUTED}\nvar shownOutput = System.out;\nSystem.setOut(new java.io.PrintStream(java.io.OutputStream.nullOutputStream()));`,
  "System.setOut(shownOutput);",
];

export class Bundle {
  /** The examples that compiled and ran, in order. */
  readonly runs: Step[];
  readonly last: Step;
  readonly saved: File[];

  constructor(steps: readonly Step[]) {
    this.saved = savedFiles(steps);
    this.last = steps.at(-1) as Step;
    this.runs = stepsThatRan(steps);
  }

  get libraries(): Artifact[] {
    return notesOf(this.last).libraries ?? [];
  }

  /** Whether an example threw and yet the program has to go on. */
  survives(step: Step): boolean {
    return step !== this.last && Boolean(step.outcome.faults?.length);
  }

  savedWith(extension: string): string[] {
    return this.saved.map(({ name }) => name).filter((name) => name.endsWith(extension));
  }

  /** The last example's arguments, each with a space before it. */
  get args(): string {
    return this.last.snippet.args.map((each) => ` ${shellWord(each)}`).join("");
  }

  /** For `javac`, `java` and `jshell`, which fetch nothing themselves. */
  get classPath(): string {
    return this.libraries.length ? "'.:lib/*'" : ".";
  }

  /** What has to happen before Java code can run, with the file that it takes. */
  javaSetup(sources: readonly string[] = []): { files: File[]; commands: string[] } {
    const all = [...new Set([...sources, ...this.savedWith(".java")])];
    const fetches = this.libraries.length > 0;
    return {
      files: fetches ? [{ name: "pom.xml", text: pomFor(this.libraries) }] : [],
      commands: [
        ...(fetches ? ["mvn -q dependency:copy-dependencies -DoutputDirectory=lib"] : []),
        ...(all.length ? [`javac -cp ${this.classPath} -d . ${all.map(shellWord).join(" ")}`] : []),
      ],
    };
  }

  finish(
    program: File[],
    command: string,
    setup = { files: [] as File[], commands: [] as string[] },
  ): Download {
    const inputs = this.runs.flatMap(({ snippet }) => snippet.stdin ?? []);
    const whole = inputs.map((text, at) => (at < inputs.length - 1 ? text.replace(/\n?$/, "\n") : text));
    const run = withInput(command, inputs.length ? whole.join("") : undefined);
    const others = this.saved.filter(({ name }) => !program.some((file) => file.name === name));
    const scripts = others
      .filter(({ text }) => text.startsWith("#!"))
      .map(({ name }) => shellWord(`./${name}`));
    const permit = scripts.length ? [`chmod +x ${scripts.join(" ")}`] : [];
    return {
      files: [...program, ...setup.files, ...others],
      command: [...permit, ...setup.commands, run].join(" && "),
    };
  }

  /** The same for a language that fetches its own libraries, and needs javac only for saved classes. */
  finishWithSavedJava(program: File[], command: string): Download {
    return this.finish(program, command, this.savedWith(".java").length ? this.javaSetup() : undefined);
  }
}
