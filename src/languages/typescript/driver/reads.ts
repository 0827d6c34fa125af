// Tells the engine which files a scope uses, and whether those are all. Only what is listed here as harmless
// keeps the account complete, so a function or a module that is new to Node cannot make it wrong.
import { type Interceptor, intercept, interceptAll, pathIn } from "../../../process/guard/intercept.ts";
import { withBuiltins } from "./builtins.ts";
import { send } from "./channel.ts";

const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");
const { Module } = process.getBuiltinModule("node:module");

/** These learn nothing but what one file holds, or whether it is there. */
const OF_ONE_FILE = /^(access|createReadStream|exists|l?stat|open|readFile|realpath)(Sync)?$/;
/** These can lead out of the working folder though the path that they are given is inside it. */
const LEADS_OUT = /^(glob|link|symlink)/;
/** Built-in modules that reach files only through the functions that are watched here. */
const HARMLESS = new Set(
  `assert async_hooks buffer console constants crypto dgram diagnostics_channel dns domain events fs http http2
  https module net os path perf_hooks process punycode querystring readline stream string_decoder timers tls
  tty url util vm zlib`.split(/\s+/),
);
const OWN_FOLDERS = [path.dirname(process.cwd()), path.resolve(import.meta.dirname, "../../..")];

const reported = new Set<string>();
let complete = true;
let isVouchedFor = false;

export const isOwn = (file: string): boolean =>
  OWN_FOLDERS.some((folder) => file.startsWith(folder + path.sep));

export function reportInputs(...files: string[]): void {
  const unseen = files.filter((file) => !reported.has(file));
  for (const file of unseen) reported.add(file);
  if (unseen.length) send({ event: "input", files: unseen });
}

/** Something has been let near the files that does not say what it reads. */
export function loseTrack(): void {
  complete &&= isVouchedFor;
}

/** For a search that cannot leave the article's own packages, which never change. */
export function amongOwnPackages<Found>(search: () => Found): Found {
  const before = isVouchedFor;
  isVouchedFor = true;
  try {
    return search();
  } finally {
    isVouchedFor = before;
  }
}

/** Whether every file that was read so far has been reported. */
export function isComplete(): boolean {
  const { moduleLoadList } = process as unknown as { moduleLoadList: string[] };
  const isHarmless = (entry: string): boolean => {
    const name = /^NativeModule _?(?!internal\/)([a-z0-9]+(?:_[a-z]+)?)/.exec(entry)?.[1];
    return !name || HARMLESS.has(name) || HARMLESS.has(name.split("_")[0] as string);
  };
  return complete && withBuiltins(() => moduleLoadList.every(isHarmless));
}

const noteCall: Interceptor = (name, [first], proceed) => {
  withBuiltins(() => {
    const given = pathIn(first);
    const file = given === undefined ? undefined : path.resolve(given);
    if (LEADS_OUT.test(name)) loseTrack();
    if (file === undefined || isOwn(file)) return;
    if (!OF_ONE_FILE.test(name)) loseTrack();
    reportInputs(file);
  });
  return proceed();
};

const noteLoss: Interceptor = (_, __, proceed) => {
  loseTrack();
  return proceed();
};

interceptAll(fs, noteCall);
interceptAll(fs.promises, noteCall);
// Neither object is a module that has to be loaded, so their ways to the files are closed one by one.
for (const name of ["_linkedBinding", "binding", "chdir", "dlopen", "execve", "loadEnvFile"])
  intercept(process, name, noteLoss);
for (const name of ["_findPath", "findPackageJSON", "register", "runMain"]) intercept(Module, name, noteLoss);
