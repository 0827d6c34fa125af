import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Config } from "../config/schema.ts";
import { UsageError } from "../errors.ts";
import { isInside, OWN_CODE } from "../files.ts";
import { Bubblewrap } from "./bubblewrap.ts";
import { Child, type Supervision } from "./child.ts";
import { searchPath } from "./executables.ts";
import { Gauge } from "./gauge.ts";
import { guardOption } from "./guard/index.ts";
import { Janitor } from "./janitor.ts";
import { type Mounts, stageMounts } from "./mounts.ts";
import { nodeLibraries, nodeLibraryPath } from "./node-libraries.ts";
import { pathScrubber } from "./scrub.ts";
import { system } from "./system/index.ts";
import type { CommandLine } from "./system/system.ts";
import { type VisibleFiles, viewOf } from "./view.ts";
import { Workspace } from "./workspace.ts";

/** What the site's config allows one article beyond the confinement. */
export interface Access {
  env: Record<string, string>;
  network: boolean;
  /** Absolute paths. */
  read: string[];
  /** Both streams are printed as standard output, which keeps their order. */
  oneStream?: boolean;
  /** The scope has no use for the project, which is hidden so that the result cannot depend on it. */
  sealed?: boolean;
  /** What the article's own packages add to each of its processes. See `PackageSet`. */
  tools?: { readable: string[]; path: string[]; env: Record<string, string>; links: Record<string, string> };
}

export const NO_ACCESS: Access = { env: {}, network: false, read: [] };

export interface Launch {
  /** An absolute path. */
  command: string;
  args: readonly string[];
  workspace: Workspace;
  access: Access;
  /** The toolchain's folders. The system, the project and Runpress's own code are always readable. */
  readable?: readonly string[];
  /** Folders to write in besides the workspace, such as a compiler's cache. Never for an example's own code. */
  writable?: readonly string[];
  /** Folders to put first on the `PATH`. */
  path?: readonly string[];
  env?: Record<string, string>;
  /** The command is Node, though not the one that runs Runpress. */
  isNode?: boolean;
  /** Makes it a driver, which reads its requests there. See `Child`. */
  requests?: "stdin" | "fd3";
  /** A file to give as standard input. */
  stdin?: string;
}

export type Confinement =
  | { confined: true }
  /** `reason` says why not, and `fix` what to do about it. */
  | { confined: false; reason: string; fix?: string };

export const NOT_ENFORCED = "They can use the network, and read and write all that you can.";
/** The manual's page is part of the package. */
export const SECURITY_PAGE: string = pathToFileURL(path.join(OWN_CODE, "../content/docs/security.md")).href;

/** What is set up for the first process and removed after the last. */
interface Run extends Supervision {
  scrub(text: string): string;
  mounts?: Mounts;
}

/** Starts the processes in which examples run. Nothing is set up until the first is needed. */
export class Sandbox {
  readonly #root: string;
  readonly #settings: Pick<Config, "sandbox" | "limits">;
  readonly #warn: (message: string) => void;
  #bubblewrap: ReturnType<typeof Bubblewrap.detect> | undefined;
  #run: Run | undefined;
  #view: VisibleFiles | undefined;
  readonly #aliases = new Map<string, string>();
  #workspaces = 0;
  #warned = false;
  #isBlind = false;

  constructor(root: string, settings: Pick<Config, "sandbox" | "limits">, warn: (message: string) => void) {
    this.#root = root;
    this.#settings = settings;
    this.#warn = warn;
  }

  get confinement(): Confinement {
    if (this.#settings.sandbox === "off")
      return { confined: false, reason: 'the config says `sandbox: "off"`' };
    this.#bubblewrap ??= Bubblewrap.detect();
    return this.#bubblewrap instanceof Bubblewrap
      ? { confined: true }
      : { confined: false, ...this.#bubblewrap };
  }

  /** Call it before examples run: it warns once where they cannot be confined, or refuses if they must be. */
  announce(): void {
    const state = this.confinement;
    if (state.confined || this.#warned) return;
    if (this.#settings.sandbox === "required") {
      throw new UsageError(`the config says \`sandbox: "required"\`, but ${state.reason}`, state.fix);
    }
    this.#warned = true;
    this.#warn(`examples are not confined: ${state.reason}.\n${NOT_ENFORCED} See ${SECURITY_PAGE}`);
  }

  /** Looks at the project again, for secrets and linked packages that have appeared. */
  refresh(): void {
    this.#view = undefined;
  }

  /**
   * Equal for two processes that see the same. A warm process may serve a scope only while the key that it
   * was started under still holds.
   */
  keyFor(access: Access): string {
    return JSON.stringify([access, this.#currentView()]);
  }

  /** Whether every confined process can read the file at this real path. */
  mayRead(file: string): boolean {
    const { readable, secrets } = this.#currentView();
    return (
      readable.some((folder) => isInside(folder, file)) && !secrets.some(({ path }) => isInside(path, file))
    );
  }

  /** The project, and the packages outside it that it uses. */
  get readable(): readonly string[] {
    return this.#currentView().readable;
  }

  workspace(): Workspace {
    return new Workspace(path.join(this.#open().janitor.folder, String(++this.#workspaces)));
  }

  start(launch: Launch): Child {
    this.announce();
    const run = this.#open();
    const { workspace, access } = launch;
    const folders = [
      ...(access.tools?.path ?? []),
      ...(launch.path ?? []),
      path.dirname(process.execPath),
      ...searchPath(),
      ...system.programFolders,
    ];
    // Node can take a descriptor 3 on every system.
    const onStdin = launch.requests === "fd3" && !system.passesDescriptors && !isNode(launch);
    const env = {
      PATH: [...new Set(folders)].join(path.delimiter),
      TZ: "UTC",
      ...system.environment(workspace.temp),
      PYTHONHASHSEED: "0",
      PERL_HASH_SEED: "0",
      ...(onStdin && { RUNPRESS_REQUESTS: "0" }),
      ...(isNode(launch) && nodeLibraryPath()),
      ...launch.env,
      ...access.tools?.env,
      ...access.env,
    };
    const [command, ...args] = this.#confined(launch, run);
    const requests = onStdin ? "stdin" : launch.requests;
    const overhead = command === launch.command ? 0 : Bubblewrap.PROCESSES;
    return new Child(
      {
        command,
        args,
        env,
        requests,
        stdin: launch.stdin,
        oneStream: launch.access.oneStream,
        cwd: workspace.work,
      },
      run,
      (id) => new Gauge(id, workspace, this.#settings.limits, overhead, this.#warnOfBlindness),
    );
  }

  /** Has `scrub` replace one more folder, whose name differs between machines. */
  alias(folder: string, name: string): void {
    this.#aliases.set(folder, name).set(pathToFileURL(folder).pathname, name);
  }

  /** Replaces the paths of this machine in what an example printed. */
  scrub(text: string): string {
    const aliased = this.#aliases
      .entries()
      .reduce((each, [folder, name]) => each.replaceAll(folder, name), text);
    return this.#open().scrub(aliased);
  }

  /** Ends every process and removes every workspace. */
  close(): void {
    this.#run?.janitor.sweep();
    this.#run = undefined;
  }

  #open(): Run {
    if (!this.#run) {
      const janitor = new Janitor();
      this.#run = {
        janitor,
        takePipe: system.pipes(janitor.folder),
        leaking: system.leakingDescriptors(),
        scrub: pathScrubber(this.#root, janitor.folder),
      };
    }
    return this.#run;
  }

  #currentView(): VisibleFiles {
    this.#view ??= viewOf(this.#root);
    return this.#view;
  }

  #confined(launch: Launch, run: Run): CommandLine {
    const { command, args, workspace, access } = launch;
    const view = access.sealed ? { readable: [], secrets: [] } : this.#currentView();
    const tools = [
      OWN_CODE,
      OWN_MANIFEST,
      process.execPath,
      command,
      ...(launch.readable ?? []),
      ...access.read,
      ...(access.tools?.readable ?? []),
      ...linkBeside(workspace, access.tools?.links),
    ];
    if (!(this.#bubblewrap instanceof Bubblewrap))
      return [command, ...(isNode(launch) ? [guardOption(workspace, view, tools)] : []), ...args];
    run.mounts ??= stageMounts(path.join(run.janitor.folder, "etc"));
    const options = this.#bubblewrap.options(
      run.mounts,
      workspace,
      view,
      [...tools, ...nodeLibraries()],
      access.network,
      launch.writable,
    );
    return [this.#bubblewrap.command, ...options, command, ...args];
  }

  readonly #warnOfBlindness = (): void => {
    if (!this.#isBlind)
      this.#warn(
        "this system does not list its processes, so the limits on memory and processes do not hold.",
      );
    this.#isBlind = true;
  };
}

const isNode = (launch: Launch): boolean => launch.isNode ?? launch.command === process.execPath;

/** Makes links in the folder above the working folder, and returns their paths. */
function linkBeside(workspace: Workspace, links: Record<string, string> = {}): string[] {
  return Object.entries(links).map(([name, target]) => {
    const link = path.join(workspace.folder, name);
    if (!fs.lstatSync(link, { throwIfNoEntry: false })) fs.symlinkSync(target, link, "junction");
    return link;
  });
}

/** Node reads it to learn that drivers are modules. */
const OWN_MANIFEST = path.join(OWN_CODE, "..", "package.json");
