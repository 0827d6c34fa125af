import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../../errors.ts";
import { isInside, OWN_CODE } from "../../files.ts";
import type { Child } from "../../process/child.ts";
import type { Message } from "../../process/exchange.ts";
import type { Workspace } from "../../process/workspace.ts";
import { converse, limitsFor } from "../common/driver.ts";
import { isLast } from "../common/interpreter.ts";
import type { Context, Fault, Outcome, Scope, Session, Snippet } from "../language.ts";
import type { Built, BuiltScope } from "./build.ts";
import { type ContextPool, suitsContext } from "./contexts.ts";
import type { Failure, Request, Wrapped } from "./driver/protocol.ts";
import { driverFile } from "./driver-file.ts";
import { Frames } from "./frames.ts";
import { aliasesIn, foldersFor, MISSING_MODULE_HINT, ownPackages } from "./imports.ts";
import { withTypes } from "./results.ts";
import { type Compiled, locateIn } from "./script.ts";
import type { Compiler } from "./types/compiler.ts";

const URL_HINT = "Node does not import from URLs. If the example is for Deno or a browser, mark it `no-run`.";
const FAILED_ASSERTION: Fault = {
  phase: "runtime",
  message: "this `console.assert` failed, which only prints a line",
  hint: "Mend it. To have it fail the build, use `node:assert`.",
};
const MISSING_MODULE = /Cannot find (package|module)/;

export class NodeSession implements Session {
  readonly #context: Context;
  readonly #scope: Scope;
  readonly #built: Promise<BuiltScope>;
  readonly #compiler: () => Promise<Compiler>;
  readonly #inputs = new Set<string>();
  readonly #saved = new Set<string>();
  readonly #runs: boolean;
  readonly #contexts: ContextPool;
  /** The outcomes from a context, if the whole scope passed there. */
  readonly #quick: Promise<Map<number, Outcome> | undefined> | undefined;
  /** A scope that only checks, or that passes in a context, has neither. */
  #place: { workspace: Workspace; frames: Frames } | undefined;
  #child: Child | undefined;
  #generation = 0;
  complete = true;

  constructor(
    context: Context,
    scope: Scope,
    built: Promise<BuiltScope>,
    compiler: () => Promise<Compiler>,
    contexts: ContextPool,
  ) {
    this.#context = context;
    this.#scope = scope;
    this.#built = built;
    this.#compiler = compiler;
    this.#contexts = contexts;
    this.#runs = scope.snippets.some(({ action }) => action === "run");
    if (!this.#runs) return;
    // Either way, Node starts while the compiler is still at work.
    if (suitsContext(scope, context)) this.#quick = this.#tryContext();
    else this.#child = this.#start(this.#open().workspace);
  }

  get workspace(): Workspace | undefined {
    return this.#runs ? this.#open().workspace : undefined;
  }

  async perform(snippet: Snippet): Promise<Outcome> {
    const quick = await this.#quick;
    if (this.#runs && !quick) this.#open();
    if (snippet.action === "save") {
      const name = snippet.file as string;
      if (this.#saved.has(name)) this.#generation++;
      this.#saved.add(name);
      this.#place?.workspace.save(name, snippet.code);
      return {};
    }
    const scope = await this.#built;
    const built = scope.snippets.get(snippet.id) as Built;
    const { faults, compiled, declares, emitted, warnings } = built;
    const hovers = snippet.types ? built.hovers : undefined;
    if (!compiled) return { faults, hovers, declares, emitted, warnings };
    const outcome = quick?.get(snippet.id) ?? (await this.#inProcess(snippet, built, scope));
    const results = withTypes(outcome.results ?? [], built.hovers ?? []);
    return { ...outcome, hovers, results, declares, notComments: compiled.notComments };
  }

  #open(): { workspace: Workspace; frames: Frames } {
    if (this.#place) return this.#place;
    const workspace = this.#context.sandbox.workspace();
    this.#place = { workspace, frames: new Frames(workspace.work, this.#context.root) };
    return this.#place;
  }

  async #tryContext(): Promise<Map<number, Outcome> | undefined> {
    this.#contexts.warm();
    const scope = await this.#built;
    const requests = this.#scope.snippets.flatMap((snippet): [Snippet, Wrapped][] => {
      const built = scope.snippets.get(snippet.id);
      return built?.compiled ? [[snippet, wrappedOf(snippet, built, scope)]] : [];
    });
    // The compiler writes imports of its own, as for JSX.
    return requests.some(([, { imports }]) => imports.length) ? undefined : this.#contexts.attempt(requests);
  }

  async #inProcess(snippet: Snippet, built: Built, scope: BuiltScope): Promise<Outcome> {
    const { workspace, frames } = this.#open();
    this.#child ??= this.#start(workspace);
    const child = this.#child;
    const request = this.#request(snippet, built, scope, workspace);
    frames.add(request.filename, { snippet: snippet.id, locate: (built.compiled as Compiled).locate });
    const assertions = new Set<string>();
    const onMessage = (message: Message): void => {
      if (message.event === "assertion") assertions.add(String(message.stack));
      if (message.event === "transpile") void this.#transpile(child, message, frames);
    };
    const reply = await converse(child, request, limitsFor(this.#context, snippet), this.#inputs, onMessage);
    const {
      failures = [],
      complete,
      ...outcome
    } = reply as Outcome & { failures?: Failure[]; complete?: boolean };
    this.complete &&= complete === true;
    if (outcome.exitCode !== undefined || snippet.expects === "exit") {
      await child.kill();
      this.#child = undefined;
    }
    // V8 gives up at its own cap, which is the same limit, before the memory is next measured.
    const outOfMemory = outcome.exitCode && outcome.stderr?.includes("JavaScript heap out of memory");
    return {
      ...outcome,
      stdout: frames.rewrite(outcome.stdout ?? ""),
      stderr: outOfMemory ? "" : frames.rewrite(outcome.stderr ?? ""),
      ...(outOfMemory && { stopped: "memory" }),
      warnings: [...assertions].map((stack) => ({ ...FAILED_ASSERTION, at: frames.innermost(stack) })),
      faults: [
        ...(outcome.faults ?? []),
        ...failures.map((failure) => faultOf(failure, snippet, scope, frames)),
      ],
    };
  }

  async close(): Promise<string[]> {
    await this.#child?.kill();
    await this.#place?.workspace.remove();
    const { root } = this.#context;
    const { inputs, complete } = await this.#built;
    this.complete &&= complete;
    const granted = this.#scope.access.read;
    // Manifests above the project are out of an example's sight, and would tie the result to its location.
    const matters = (file: string): boolean =>
      isInside(root, file) ||
      granted.some((each) => isInside(each, file)) ||
      (fs.existsSync(file) && !PRIVATE.test(file) && !isInside(OWN_CODE, file));
    const unchanging = [
      ...(this.#place ? [path.dirname(this.#place.workspace.folder)] : []),
      ...(this.#scope.access.tools?.readable ?? []),
    ];
    const isOwn = (file: string): boolean => unchanging.some((folder) => isInside(folder, file));
    return [...inputs, ...this.#inputs].filter((file) => !isOwn(file) && matters(file));
  }

  #start(workspace: Workspace): Child {
    const heap = Math.ceil(this.#context.config.limits.memory / 2 ** 20);
    // V8 sizes its heap by the machine. Other flags of V8's would cost every start its code cache.
    const flags = heap > 2048 ? [`--max-old-space-size=${heap}`] : [];
    const args = [
      ...flags,
      `--test-reporter=${pathToFileURL(driverFile("test-reporter"))}`,
      driverFile("main"),
    ];
    return this.#context.sandbox.start({
      command: this.#scope.packages?.node?.runtime?.command ?? process.execPath,
      isNode: true,
      args,
      workspace,
      access: this.#scope.access,
      requests: "fd3",
    });
  }

  #request(snippet: Snippet, built: Built, scope: BuiltScope, workspace: Workspace): Request {
    const { root } = this.#context;
    const { folder } = this.#scope;
    const { script } = built.compiled as Compiled;
    const extension = snippet.language === "typescript" ? "ts" : "js";
    const mayImport = script.imports.length > 0 || /require|\$runpress\.(load|meta)/i.test(script.body);
    return {
      ...wrappedOf(snippet, built, scope),
      filename: path.join(
        workspace.work,
        path.dirname(snippet.file ?? "."),
        `example-${snippet.id + 1}.${extension}`,
      ),
      lookup: {
        root,
        folders: foldersFor(snippet, root, folder),
        packages: this.#scope.packages?.npm?.library,
        ownPackages: mayImport ? ownPackages(root, folder) : {},
        aliases: aliasesIn(this.#context.config.typescript.compilerOptions),
      },
      args: snippet.args,
      stdinFile: snippet.stdin === undefined ? undefined : workspace.post(snippet.stdin),
      last: isLast(this.#scope, snippet.id),
      generation: this.#generation,
    };
  }

  /** The driver sends the text, so nothing is read here that the confinement would hide. */
  async #transpile(child: Child, message: Message, frames: Frames): Promise<void> {
    const file = message.file as string;
    try {
      const transpiled = await (await this.#compiler()).transpile(
        message.source as string,
        path.basename(file),
      );
      frames.add(file, { locate: (position) => locateIn(transpiled, position) });
      child.send({
        code: transpiled.code,
        error: transpiled.error,
        format: file.endsWith(".cts") ? "commonjs" : "module",
      });
    } catch (error) {
      child.send({ error: messageOf(error) });
    }
  }
}

function wrappedOf(snippet: Snippet, built: Built, { reassigned }: BuiltScope): Wrapped {
  const { script } = built.compiled as Compiled;
  return {
    ...script,
    isModule: built.isModule ?? false,
    reassigned: script.uses.includes("eval")
      ? script.uses.concat([...reassigned])
      : script.uses.filter((name) => reassigned.has(name)),
    interactive: snippet.interactive ?? false,
    watchesPrints: snippet.watchesPrints,
  };
}

/** What a confined process has its own version of. */
const PRIVATE = /^\/(proc|dev|sys|etc)(\/|$)|^\/tmp$/;

function faultOf(failure: Failure, snippet: Snippet, { snippets }: BuiltScope, frames: Frames): Fault {
  const { name, message, shown } = failure;
  const located =
    frames.innermost(failure.stack ?? "") ?? (failure.at && { snippet: snippet.id, ...failure.at });
  // A thrown string has no stack, but there may be only one place that it can have come from.
  const sites = [...snippets].flatMap(([id, { bareThrows = [] }]) =>
    id <= snippet.id ? bareThrows.map((at) => ({ snippet: id, ...at })) : [],
  );
  const near = sites.filter((site) => site.snippet === snippet.id);
  const guess = shown === undefined ? undefined : [near, sites].find(({ length }) => length === 1)?.[0];
  const isMissing = MISSING_MODULE.test(message);
  return {
    phase: failure.syntax ? "compile" : "runtime",
    name,
    message: isMissing ? message.replace(/( imported from |\nRequire stack:)[\s\S]*/, "") : message,
    at: located ?? guess,
    hint: isMissing ? MISSING_MODULE_HINT : name?.includes("ESM_URL_SCHEME") ? URL_HINT : undefined,
    shown: `Uncaught ${shown ?? (name ? `${name}${message ? `: ${message}` : ""}` : message)}`,
  };
}
