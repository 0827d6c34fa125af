// In an article that builds a project: which blocks write or patch a file, and what the file then holds.
import path from "node:path";
import { applyPatch, readPatch } from "../../languages/common/patch.ts";
import type { Language } from "../../languages/language.ts";
import { checkCommand } from "../../languages/shell/checks.ts";
import { commandsIn, folderAfter } from "../../languages/shell/commands.ts";
import type { Article, Example } from "../article.ts";
import { type ReadMarkers, savedPath } from "../markers.ts";
import { dropStart, linesOf, placeIn, type SourceLine, sourceOf } from "../source.ts";
import { isDiff, isPath } from "./titles.ts";

const isCommands = ({ language, mode }: Example): boolean => mode === "run" && language?.id === "shell";

/** Whether the commands go into the folder and there make another of its name. */
function makesInner(codes: readonly string[], folder: string): boolean {
  const naming = codes
    .flatMap(commandsIn)
    .filter(({ words }) => words.some((word) => word.split("/")[0] === folder))
    .map(({ words }) => words[0]);
  return naming.slice(naming.lastIndexOf("cd")).includes("mkdir");
}

/** A title is relative to the folder that the shell is in, unless it names that folder and no inner one of that name. */
function resolve(title: string, earlier: readonly Example[]): string | undefined {
  const codes = earlier
    .filter(
      (each) => isCommands(each) && !each.markers.isolated && !each.markers.scope && !each.markers.background,
    )
    .flatMap(({ entries, code }) => entries?.map((entry) => entry.code.text) ?? code.text);
  const folder = codes.reduce((current, code) => folderAfter(code, current), ".");
  const name = savedPath(title);
  const isFromRoot = name?.startsWith(`${folder}/`) && !title.startsWith("./") && !makesInner(codes, folder);
  return name && (isFromRoot ? name : path.posix.join(folder, name));
}

/** Gives a block of a project the markers that its title and its language imply. */
export function implyMarkers(
  { markers, display }: ReadMarkers,
  name: string,
  body: string,
  language: Language | undefined,
  { examples }: Article,
): void {
  if (markers.skip !== undefined || markers.save !== undefined || markers.twoslash) return;
  const header = isDiff(name) ? /^--- .*\n\+\+\+ (?:b\/)?(\S+)/m.exec(body)?.[1] : undefined;
  const title = markers.patch ?? display.title ?? header;
  const isTranscript = markers.repl || language?.transcript?.impliedBy?.includes(name);
  const file =
    title && (markers.patch || isPath(title)) && !isTranscript ? resolve(title, examples) : undefined;
  display.title ??= file && title;
  if (file) markers[isDiff(name) || markers.patch ? "patch" : "save"] = file;
  else if (language?.runsOnlyWhenAsked && !markers.noRun && markers.fails === undefined) markers.run = true;
}

/** The file with the diff applied. Each line keeps the place of the block that wrote it. */
function patchedCode(example: Example, base: Example): void {
  const diff = example.code;
  const patch = readPatch(diff.text);
  const old = base.code.text ? linesOf(base.code) : [];
  const result = applyPatch(
    old.map(({ text }) => text),
    patch,
  );
  if ("message" in result) {
    const message = `this diff does not apply to ${example.markers.patch}: ${result.message}`;
    const length = diff.text.split("\n")[result.line]?.length;
    example.problems.push({
      kind: "mismatch",
      ...placeIn(diff, { line: result.line + 1 }),
      length,
      message,
      hint: result.hint,
    });
    return;
  }
  // A line that was included from another file can only point at the block that included it.
  const kept = (index: number): SourceLine => ({
    ...(old[index] as SourceLine),
    ...(base.code.file !== diff.file && { line: base.fence.line, column: 1 }),
  });
  const added = linesOf(diff).map((line, index) => dropStart(line, patch[index]?.margin ?? 0));
  const lines = result.map((each) => ("old" in each ? kept(each.old) : (added[each.added] as SourceLine)));
  example.code = lines.length ? sourceOf(diff.file, lines) : { ...diff, text: "" };
}

/** A header that names another file would have that file's changes applied to this one. */
function refuseOtherFiles(example: Example, file: string): void {
  const lines = example.code.text.split("\n");
  const named = lines.map((line, at) =>
    lines[at - 1]?.startsWith("--- ") ? /^\+\+\+ (\S+)/.exec(line)?.[1] : undefined,
  );
  const first = named.findIndex(Boolean);
  const at = named.findIndex(
    (name, index) =>
      name && (index > first || !path.posix.basename(name).startsWith(path.posix.basename(file))),
  );
  if (at < 0) return;
  example.problems.push({
    kind: "mismatch",
    ...placeIn(example.code, { line: at + 1 }),
    message: `this diff is for ${file}, but here it names ${named[at]}`,
    hint: "Give each file's changes a block of their own. To delete or move a file, use a shell command.",
  });
}

/**
 * A diff is applied here if an earlier block wrote the file and a compiler is to check the result. Otherwise a
 * command may have made or changed the file, so it is applied in the project's shell.
 */
function takePatch(example: Example, earlier: readonly Example[]): void {
  const file = example.markers.patch as string;
  const index = earlier.findLastIndex(({ markers, mode }) => markers.save === file && mode !== "broken");
  const base = earlier[index];
  const language = base?.check ? undefined : base?.language;
  const isKnown = base && !base.patch?.isDeferred && (language || !earlier.slice(index).some(isCommands));
  example.patch = {
    diff: example.code,
    fence: base?.patch?.fence ?? base?.name ?? path.extname(file).slice(1),
    isDeferred: !isKnown,
  };
  example.body ??= example.code.text;
  example.markers.save = file;
  refuseOtherFiles(example, file);
  if (isKnown && !example.problems.length) patchedCode(example, base);
  example.language = language;
  example.mode = language ? (example.markers.run ? "run" : "check") : "unchecked";
}

/** No compiler reads a package.json, and every tool of a project fails on one that is not JSON. */
function checkManifest({ markers, code, patch, problems }: Example): void {
  if (path.posix.basename(markers.save as string) !== "package.json" || patch?.isDeferred || problems.length)
    return;
  try {
    JSON.parse(code.text);
  } catch (error) {
    const { message } = error as SyntaxError;
    problems.push({
      kind: "compile",
      ...placeIn(code, { line: Number(/\(line (\d+)/.exec(message)?.[1] ?? 1) }),
      message: `${markers.save} is not valid JSON: ${message.replace(/ in JSON at .*/s, "")}`,
      hint: "Correct it. If the block shows only a part of the file, write it as a diff or mark it `skip`.",
    });
  }
}

/** Call it for a block that writes or patches a file, once its code is read. */
export function takeFile(
  example: Example,
  { examples, settings }: Article,
  shell: Language | undefined,
): void {
  if (example.markers.patch !== undefined) takePatch(example, examples);
  if (settings.project) checkManifest(example);
  const command =
    settings.project && example.mode !== "run" ? checkCommand(example.markers.save as string) : undefined;
  if (example.problems.length || !(command || example.patch?.isDeferred)) return;
  Object.assign(example, { language: shell, mode: "check", check: { command } });
}
