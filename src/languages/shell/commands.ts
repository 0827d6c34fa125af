// What a project's shell blocks say of it before they are run: the folder that they move to, and what they install.
import path from "node:path";
import { parse } from "unbash";
import { nodesOf } from "./syntax.ts";

export interface Install {
  /** As an entry of `dependencies`: `npm:ms@2`. */
  entry: string;
  offset: number;
}

/** Each installer's words, the prefix of its packages, and its options that take a value. */
const INSTALLERS: [command: RegExp, prefix: string, valued: RegExp][] = [
  [/^npm (?:install|i|add|ci)(?: |$)/, "npm", /^(?:-w|--workspace|--prefix)$/],
  [/^(?:python3? -m )?pip3? install(?: |$)/, "pypi", /^-[rce]$|^--(?:requirement|constraint|editable)$/],
  [/^cargo add(?: |$)/, "crate", /^(?:-F|--features|--rename|-p|--package)$/],
  [/^go get(?: |$)/, "go", /^$/],
];

const installerOf = (words: readonly string[]): (typeof INSTALLERS)[number] | undefined =>
  INSTALLERS.find(([command]) => command.test(words.join(" ")));

/** The words of each simple command. A word that the shell would expand is left empty. */
export function commandsIn(code: string): { words: string[]; offsets: number[] }[] {
  return nodesOf(parse(code)).flatMap((node) => {
    const all = node.type === "Command" && node.name ? [node.name, ...node.args] : [];
    return all.length
      ? {
          words: all.map(({ value, text }) => (/[$`]/.test(text) || typeof value !== "string" ? "" : value)),
          offsets: all.map(({ pos }) => pos),
        }
      : [];
  });
}

/** Whether the code installs, and runs nothing else that could print. */
export function isInstall(code: string): boolean {
  const loud = commandsIn(code).filter(({ words }) => !/^(?:cd|mkdir)$/.test(words[0] as string));
  return loud.length > 0 && loud.every(({ words }) => installerOf(words));
}

export function installsIn(code: string): Install[] {
  return commandsIn(code).flatMap(({ words, offsets }) => {
    const [command, prefix, valued] = installerOf(words) ?? [];
    const first = command?.exec(words.join(" "))?.[0].trim().split(" ").length ?? Infinity;
    const features = words.flatMap((word, at) =>
      /^(?:-F|--features)$/.test(words[at - 1] ?? "") ? word : (/^--features=(.*)/.exec(word)?.[1] ?? []),
    );
    const extras = features.length ? `[${features.join().replaceAll(" ", ",")}]` : "";
    return words.flatMap((word, at): Install[] => {
      const [offset, option] = [offsets[at] as number, words[at - 1] ?? ""];
      if (
        at < first ||
        !word ||
        /^[-.]/.test(word) ||
        valued?.test(option) ||
        (prefix === "pypi" && word === "pip")
      )
        return [];
      return [{ entry: `${prefix}:${word.replace(/(?<=.)(?=@)|$/, extras)}`, offset }];
    });
  });
}

/** The folder that the code leaves its shell in, relative to the project's, as far as its own `cd`s tell. */
export function folderAfter(code: string, folder: string): string {
  const statements = parse(code).commands.flatMap(({ command, background }) =>
    background ? [] : command.type === "AndOr" ? command.commands : [command],
  );
  return statements.reduce((current, node) => {
    const target = node.type === "Command" && node.name?.value === "cd" ? node.args[0]?.value : undefined;
    const next =
      typeof target === "string" && /^[\w.][\w./ -]*$/.test(target)
        ? path.posix.join(current, target)
        : current;
    return next.startsWith("..") ? current : next.replace(/\/$/, "");
  }, folder);
}
