import { Bundle, type File, MUTE, notesOf } from "../jvm/bundle.ts";
import type { Download, Step } from "../language.ts";
import { shellWord, withMuting } from "../common/script.ts";

/** Notes.java describes these. */
interface Notes {
  file: string;
  imports: string;
  main: string;
  classes: File[];
  script: string;
}

const notes = (step: Step): Partial<Notes> => notesOf<Notes>(step);

function isPackaged(step: Step): boolean {
  return notes(step).file?.includes("/") ?? false;
}

function fileOf(step: Step): File {
  const { file = "", imports } = notes(step);
  const code = step.snippet.code.replace(/^#!.*\n/, "");
  return {
    name: step.snippet.file ?? file,
    text: `${imports ? `${imports.replaceAll(";", ";\n")}\n` : ""}${code}\n`,
  };
}

/** The newest of each, since a class may have been declared again. */
function distinct(files: File[]): File[] {
  return [...new Map(files.map((file) => [file.name, file])).values()];
}

function asProgram(bundle: Bundle): Download {
  const { main, classes = [] } = notes(bundle.last);
  const own = fileOf(bundle.last);
  const isSaved = (name: string): boolean =>
    bundle.saved.some((file) => `/${file.name}`.endsWith(`/${name}`));
  const others = distinct([...bundle.runs.filter(isPackaged).map(fileOf), ...classes]).filter(
    ({ name }) => name !== own.name && !isSaved(name),
  );
  const files = [own, ...others];
  const setup = bundle.javaSetup(files.map(({ name }) => name));
  const run = main
    ? `java -ea -cp ${bundle.classPath} ${shellWord(main)}${bundle.args}`
    : setup.commands.pop();
  return bundle.finish(files, run as string, setup);
}

function asScript(bundle: Bundle): Download {
  // jshell cannot import a class that has no package, so it is given the source.
  const unpackaged = bundle.saved.filter(
    ({ name, text }) => name.endsWith(".java") && !/^\s*package\s/m.test(text),
  );
  const loose = bundle.runs.filter((step) => !isPackaged(step));
  const parts = loose.map((step) =>
    withMuting(notes(step).script ?? step.snippet.code.replace(/^#!.*\n/, ""), step, loose, MUTE),
  );
  const text = `${[...unpackaged.map((file) => file.text), ...parts, "/exit"].join("\n\n")}\n`;
  const packaged = distinct(bundle.runs.filter(isPackaged).map(fileOf));
  const setup = bundle.javaSetup(packaged.map(({ name }) => name));
  const classPath = setup.commands.length ? ` --class-path ${bundle.classPath}` : "";
  return bundle.finish(
    [{ name: "example.jsh", text }, ...packaged],
    `jshell -R-ea${classPath} example.jsh`,
    setup,
  );
}

export function download(steps: readonly Step[]): Download {
  const bundle = new Bundle(steps);
  return notes(bundle.last).file ? asProgram(bundle) : asScript(bundle);
}
