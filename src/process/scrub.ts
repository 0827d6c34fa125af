import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { OWN_CODE } from "../files.ts";

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function spellings(folder: string): string {
  return `(?:${[folder, pathToFileURL(folder).pathname].map(escapeRegExp).join("|")})`;
}

/** Returns a function that replaces this machine's paths in a text with the same few names everywhere. */
export function pathScrubber(root: string, runFolder: string): (text: string) => string {
  const inRun = new RegExp(`${spellings(runFolder)}(?:[\\\\/]\\d+(?:[\\\\/](work|tmp|inbox)\\b)?)?`, "g");
  const folders = Object.entries({ "/runpress": OWN_CODE, "/project": root, "/home/user": os.homedir() })
    .filter(([, folder]) => path.dirname(folder) !== folder)
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([name, folder]) => ({
      name,
      folder,
      pattern: new RegExp(`(?<![\\w.-])${spellings(folder)}(?![\\w-])(?=(?:/([\\w.-]+))?)`, "g"),
      // An example may well print "/root" or "/app" of its own accord, and that has to stay as it is.
      ordinary: folder.split(path.sep).length <= 2,
    }));

  return (text) => {
    let scrubbed = text.replace(inRun, (_, part?: string) => (part === "work" ? "/example" : "/tmp"));
    for (const { name, folder, pattern, ordinary } of folders) {
      scrubbed = scrubbed.replace(pattern, (found, below?: string) =>
        !ordinary || (below && fs.existsSync(path.join(folder, below))) ? name : found,
      );
    }
    return scrubbed;
  };
}
