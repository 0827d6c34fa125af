// The native compiler, as one process that serves every scope.
import path from "node:path";
import pLimit from "p-limit";
import {
  API,
  type CompilerOptions,
  ModuleDetectionKind,
  ModuleKind,
  type Program,
  ScriptTarget,
  type Snapshot,
} from "typescript/async";
import { createFileSystemLayer } from "typescript/fs";
import { ancestors, isInside } from "../../../files.ts";
import type { Context, Fault, Hover, Outcome, Snippet } from "../../language.ts";
import { isInSet, ownPackages } from "../imports.ts";
import type { Transpiled } from "../script.ts";
import { faultsIn } from "./diagnostics.ts";
import { wantsTypes } from "../results.ts";
import { answerQueries, hoversOf } from "./hovers.ts";
import { emitOptions, emittedFile } from "./emit.ts";
import { displaced, type Flags, flagOptions } from "./flags.ts";
import { optionsError, siteOptions } from "./options.ts";
import { guardedFiles, OF_TOOLCHAIN, refusalFaults } from "./readable.ts";
import { compilerName, type Unit, type World } from "./unit.ts";

export interface Findings {
  faults: Map<Snippet, Fault[]>;
  hovers: Map<Snippet, Hover[]>;
  warnings: Map<Snippet, Fault[]>;
  emitted: Map<Snippet, Outcome["emitted"][]>;
  /** The files that the program was made of, those of the toolchain aside. */
  inputs: string[];
}

/** The compiler gives up on most runaway types by itself. This is for the rest. */
const PATIENCE = 120_000;

const REPLACED_HINT = "Remove the flag. With `@showEmit`, the page shows the source until then.";

function add<Item>(map: Map<Snippet, Item[]>, snippet: Snippet, items: Item[]): void {
  map.set(snippet, [...(map.get(snippet) ?? []), ...items]);
}

/** Shows the compiler the article's own packages where it would find the project's, unless the article saves one. */
function linksTo(
  { set, folder, saved }: World,
  root: string,
): Record<string, { target: string; host: true }> {
  const links = (set?.packages ?? [])
    // A program can have only one copy of Node's types.
    .filter(({ name }) => name !== "@types/node")
    .flatMap(({ name }) =>
      [folder ?? root, root].map((each) => ({ name, link: path.join(each, "node_modules", name) })),
    )
    .filter(({ link }) => !saved.keys().some((file) => isInside(link, file)));
  return Object.fromEntries(
    links.map(({ name, link }) => [
      compilerName(link),
      { target: compilerName(path.join(set?.library ?? "", name)), host: true },
    ]),
  );
}

export class Compiler {
  readonly #root: string;
  readonly #api: API;
  readonly #options: Promise<CompilerOptions>;
  /** While one snapshot lives, the next finds the standard library already parsed. */
  #warm: Snapshot | undefined;
  readonly #turn = pLimit(1);
  /** The files that the present program asked for and was not given. */
  readonly #refused = new Set<string>();
  /** The folder of the present program's own packages. */
  #set: string | undefined;
  /** It stopped answering, and has to be replaced. */
  broken = false;

  readonly #isInSet = (file: string): boolean => this.#set !== undefined && isInside(this.#set, file);

  constructor(context: Context) {
    const { root, config } = context;
    this.#root = root;
    this.#api = new API({
      cwd: root,
      fs: guardedFiles(context, this.#isInSet, (file) => this.#refused.add(file)),
    });
    this.#options = siteOptions(this.#api, root, config.typescript.compilerOptions);
    this.#options.catch(() => {});
  }

  /** Checks units that share a world. `context` are all the units that they may import. */
  check(units: readonly Unit[], context: readonly Unit[]): Promise<Findings> {
    return this.#turn(() => this.#patiently(this.#check(units, context)));
  }

  async transpile(code: string, fileName: string): Promise<Transpiled & { error?: string }> {
    const options = await this.#options;
    const compilerOptions = {
      ...options,
      // No Node runs decorators or, before version 24, `using`, which this target compiles away.
      target: Math.min(options.target ?? ScriptTarget.ESNext, ScriptTarget.ES2024),
      module: fileName.endsWith(".cts") ? ModuleKind.CommonJS : ModuleKind.Preserve,
      moduleResolution: undefined,
      noEmit: false,
      sourceMap: true,
      inlineSourceMap: false,
    };
    const output = await this.#patiently(
      this.#api.transpileModule(code, { fileName, compilerOptions, reportDiagnostics: true }),
    );
    const error = output.diagnostics?.find((each) => each.fileName);
    return {
      code: output.outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ""),
      sourceMap: output.sourceMapText as string,
      error: error && `${error.text} (${fileName}:${(error.startPosition?.line ?? 0) + 1})`,
    };
  }

  async close(): Promise<void> {
    if (!this.broken) await this.#turn(() => {});
    await this.#api.close().catch(() => {});
  }

  async #patiently<Value>(work: Promise<Value>): Promise<Value> {
    const { promise: late, reject } = Promise.withResolvers<never>();
    const timer = setTimeout(() => {
      this.broken = true;
      reject(new Error(`the compiler did not answer within ${PATIENCE / 1000} s`));
    }, PATIENCE);
    try {
      return await Promise.race([work, late]);
    } finally {
      clearTimeout(timer);
    }
  }

  async #optionsFor({ flags, folder, hasScripts, set }: World): Promise<Flags> {
    const site = await this.#options;
    const { options, ...rest } = await flagOptions(this.#api, this.#root, flags);
    const own = Object.entries(folder ? ownPackages(this.#root, folder) : {});
    const paths = own.flatMap(([name, home]) => [
      [name, [home]],
      [`${name}/*`, [`${home}/*`]],
    ]);
    const aliases = Object.entries({ ...Object.fromEntries(paths), ...site.paths, ...options.paths });
    return {
      options: {
        ...site,
        ...displaced(options),
        ...(hasScripts && { moduleDetection: ModuleDetectionKind.Legacy }),
        ...options,
        ...(aliases.length && {
          paths: Object.fromEntries(
            aliases.filter(([name]) => !isInSet(name, set)),
          ) as CompilerOptions["paths"],
        }),
      },
      ...rest,
    };
  }

  async #check(units: readonly Unit[], context: readonly Unit[]): Promise<Findings> {
    const { world } = units[0] as Unit;
    const findings: Findings = {
      faults: new Map(),
      hovers: new Map(),
      warnings: new Map(),
      emitted: new Map(),
      inputs: [],
    };
    const { options, errors, replaced } = await this.#optionsFor(world);
    const snippets = new Set(units.flatMap((unit) => unit.pieces.map(({ snippet }) => snippet)));
    const emitter = [...snippets].find(({ twoslash }) => twoslash?.emits !== undefined);
    for (const snippet of snippets)
      add(
        findings.warnings,
        snippet,
        replaced.map((message): Fault => ({ phase: "compile", message, hint: REPLACED_HINT })),
      );
    const generated = context.filter((unit) => unit.path.includes(".runpress."));
    const overlay = new Map([
      ...[...world.saved].map(([file, { code }]) => [file, code] as const),
      ...[...generated, ...units].map((unit) => [unit.path, unit.text] as const),
    ]);
    // A saved declaration file applies without being imported.
    const ambient = [...world.saved.keys()].filter((file) => /\.d\.[cm]?ts$/.test(file));
    this.#refused.clear();
    this.#set = world.set?.folder;
    const snapshot = await this.#api.createSnapshot({
      fileSystem: createFileSystemLayer([...overlay], { symlinks: linksTo(world, this.#root) }),
      createPrograms: [
        {
          rootFiles: [...new Set([...units.map((unit) => unit.path), ...ambient])],
          compilerOptions: { ...options, ...emitOptions(emitter?.twoslash?.emits) },
        },
      ],
    });
    void this.#warm?.dispose().catch(() => {});
    this.#warm = snapshot;
    const [program] = snapshot.operation.createdPrograms;

    const general = (await program.getProgramDiagnostics()).filter(({ fileName }) => !fileName);
    if (general.length && !Object.keys(world.flags).length) throw optionsError(general);
    errors.push(...general.map(({ text }) => text));
    if (errors.length) {
      const message = `compiler flags: ${errors.join(" ")}`;
      for (const snippet of snippets) findings.faults.set(snippet, [{ phase: "dependency", message }]);
      return findings;
    }
    for (const [snippet, fault] of [...this.#refused].flatMap((file) => refusalFaults(file, units)))
      add(findings.faults, snippet, [fault]);
    const sources = await program.getSourceFileNames();
    for (const [snippet, fault] of await faultsIn(program, units, sources))
      add(findings.faults, snippet, [fault]);
    await this.#addHovers(program, units, findings);
    // With another target or kind of module, it would not be the code that the article speaks of.
    if (emitter && !replaced.length) await this.#addEmitted(program, units, emitter, findings);
    const virtual = new Set(overlay.keys().map(compilerName));
    const real = sources
      .filter((file) => !virtual.has(compilerName(file)) && !OF_TOOLCHAIN.test(file))
      .map((file) => path.resolve(file))
      .filter((file) => !this.#isInSet(file));
    const folders = new Set(
      [...real.map((file) => path.dirname(file)), ...(world.folder ? [world.folder] : [])].flatMap(ancestors),
    );
    findings.inputs = [...real, ...[...folders].map((folder) => path.join(folder, "package.json"))];
    return findings;
  }

  async #addEmitted(
    program: Program,
    units: readonly Unit[],
    snippet: Snippet,
    findings: Findings,
  ): Promise<void> {
    const wanted = snippet.twoslash?.emits ?? "";
    const emitted = await emittedFile(
      program,
      units.filter(({ pieces }) => pieces[0]?.snippet === snippet),
      wanted,
    );
    if (emitted) add(findings.emitted, snippet, [emitted]);
    else
      add(findings.warnings, snippet, [
        {
          phase: "compile",
          message: `the compiler writes no ${wanted || "JavaScript"} for this example`,
          hint: "The source is shown instead. Check `@showEmittedFile`.",
        },
      ]);
  }

  async #addHovers(program: Program, units: readonly Unit[], findings: Findings): Promise<void> {
    const { checker } = program.getProject();
    for (const unit of units) {
      for (const piece of unit.pieces.filter(({ snippet }) => wantsTypes(snippet)))
        add(findings.hovers, piece.snippet, await hoversOf(checker, unit, piece));
    }
    for (const [snippet, hovers] of findings.hovers) {
      const unanswered = snippet.types ? answerQueries(snippet.code, snippet.id, hovers) : [];
      // Code that does not compile has enough said about it.
      if (!findings.faults.has(snippet)) add(findings.faults, snippet, unanswered);
    }
  }
}
