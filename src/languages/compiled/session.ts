// One scope of a compiled language. Its fragments run in one process, which waits after each of them.
import fs from "node:fs";
import { isStackOverflow } from "../../errors.ts";
import type { Child } from "../../process/child.ts";
import type { Workspace } from "../../process/workspace.ts";
import { positionAt } from "../common/text.ts";
import type { Fault, Outcome, Scope, Session, Snippet } from "../language.ts";
import { Builder, type Tools } from "./build.ts";
import type { Compiler, Dialect } from "./dialect.ts";
import { compileFault, crashFault } from "./faults.ts";
import { pinsOf } from "./generate.ts";
import { type Ran, Runner } from "./run.ts";
import { type Program, Settler } from "./settle.ts";
import { type Block, partsOf, split } from "./split.ts";
import type { Stage } from "./stages.ts";
import type { Parse } from "./tree.ts";
import { idOfStage, type Unit } from "./units.ts";
import { isWithheld, OWN_PROBES, watchedIn } from "./watch.ts";

const TOO_DEEP: Fault = {
  phase: "limit",
  message: "the code is nested too deeply to be parsed",
  hint: 'Flatten it, or mark the block `skip="why"`.',
};
const GONE =
  "An earlier example declared it, but its variables are gone: an example since then ended the process, or changed a type that they depend on. Declare it again here.";

const LOCAL =
  "A fragment's variable is local to its statements. A function can use it only if it can be a global, whose first value does not depend on any statement. Pass it as an argument.";

/** A file that is saved is only checked where it lies, unless it is run. */
export function blocksOf(
  snippets: readonly Snippet[],
  parse: Parse,
  { syntax }: Pick<Dialect, "syntax">,
): Block[] {
  const examples = snippets.filter(({ action, file }) => action === "run" || (action === "check" && !file));
  let above = "";
  return examples.flatMap((snippet) => {
    try {
      const block = split(snippet, parse, syntax, above);
      above += `${snippet.code}\n`;
      return block;
    } catch (error) {
      if (isStackOverflow(error)) return [];
      throw error;
    }
  });
}

export class CompiledSession implements Session {
  readonly workspace: Workspace;
  readonly #dialect: Dialect;
  readonly #compiler: Compiler;
  readonly #blocks: readonly Block[];
  readonly #runner: Runner;
  readonly #open: () => { builder: Builder; settler: Settler };
  #opened: { builder: Builder; settler: Settler } | undefined;
  #program: Program | undefined;
  #process: { child: Child; stdin: string; args: string } | undefined;
  /** The names of the variables that can no longer be used. */
  readonly #lost = new Set<string>();

  constructor(tools: Tools, scope: Scope, parse: Parse) {
    const { context, dialect, compiler } = tools;
    this.workspace = context.sandbox.workspace();
    this.#dialect = dialect;
    this.#compiler = compiler;
    this.#blocks = blocksOf(scope.snippets, parse, dialect);
    this.#runner = new Runner(tools, scope, this.workspace);
    // Data files are put in the working folder after the session is made.
    this.#open = () => {
      const builder = new Builder(tools, scope, this.workspace.work);
      return { builder, settler: new Settler(dialect, scope, builder, this.#blocks) };
    };
  }

  async perform(snippet: Snippet): Promise<Outcome> {
    this.#opened ??= this.#open();
    const { builder, settler } = this.#opened;
    if (snippet.action === "save") {
      this.workspace.save(snippet.file as string, snippet.code);
      return {};
    }
    if (snippet.action === "check" && snippet.file) {
      const built = await builder.compile(snippet, "saved");
      return built.failure ?? { faults: built.errors.map((error) => compileFault(error, built)) };
    }
    const block = this.#blocks.find((each) => each.snippet.id === snippet.id);
    if (!block) return { faults: [TOO_DEEP] };
    const { done: _, ...ran } = (await this.#run(block, settler)) ?? {};
    const refused = settler.refused.get(snippet.id);
    if (refused)
      return { ...refused, faults: refused.faults?.map((fault) => this.#explain(fault, block, settler)) };
    if (snippet.action === "check") return {};
    const notes = [...settler.choicesOf(snippet.id), ...(this.#compiler.notes ?? [])];
    return {
      ...this.#answer(ran, block, settler),
      notes: notes.filter((note) => !/^(?:void|alone|unwatched|unguarded)/.test(note)),
    };
  }

  async close(): Promise<undefined> {
    await this.#stop();
    await Promise.all([this.workspace.remove(), this.#opened?.builder.workspace.remove()]);
  }

  async #run(block: Block, settler: Settler): Promise<Ran | undefined> {
    const { action, expects } = block.snippet;
    if (action === "run")
      return block.kind === "fragment" ? this.#runFragment(block, settler) : this.#runProgram(block, settler);
    for (const part of partsOf(block)) await settler.single(part, "check");
    // Some errors are found only when code is generated or linked, and Go's may be about what is unused.
    if (expects === "compile-error") {
      settler.choose(block.snippet.id, "strict");
      await settler.single(block, "build");
    }
    return undefined;
  }

  async #runProgram(block: Block, settler: Settler): Promise<Ran | undefined> {
    const { snippet } = block;
    const { built } = (await settler.single(block, "build")) ?? {};
    if (!built) return undefined;
    const isTests = block.kind === "tests";
    const args = [...((isTests && this.#compiler.testArgs) || []), ...snippet.args];
    const stdin = snippet.stdin === undefined ? undefined : this.workspace.post(snippet.stdin);
    const child = this.#runner.start(built, args, stdin);
    const ran = await this.#runner.hear(child, snippet, built);
    await child.kill();
    fs.rmSync(built.program, { force: true });
    if (ran.exitCode === 0 && !ran.stopped) ran.exitCode = undefined;
    if (isTests && this.#dialect.tests && !ran.stopped) {
      const { failure, ...printed } = this.#dialect.tests(ran.stdout ?? "", ran.stderr ?? "");
      Object.assign(ran, printed);
      if (failure && ran.exitCode) {
        // Its places have been turned into lines of the block already.
        const [place] = failure.places;
        const at = place && { snippet: snippet.id, line: place.line, column: place.column };
        return {
          ...ran,
          exitCode: undefined,
          faults: [{ ...crashFault({ ...failure, places: [] }, built), at }],
        };
      }
    }
    const hasBoth = !isTests && block.pieces.some(({ entry }) => entry === "test");
    if (!hasBoth || ran.faults || ran.exitCode !== undefined) return ran;
    const tested = await this.#runProgram({ ...block, kind: "tests" }, settler);
    const values = [...(ran.values ?? []), ...(tested?.values ?? [])];
    return {
      ...ran,
      ...tested,
      values,
      stdout: `${ran.stdout}${tested?.stdout ?? ""}`,
      stderr: `${ran.stderr}${tested?.stderr ?? ""}`,
    };
  }

  async #runFragment({ snippet }: Block, settler: Settler): Promise<Ran | undefined> {
    const isIn = (unit: Unit): boolean =>
      unit.stages.slice(unit.from).some((stage) => idOfStage(stage) === snippet.id);
    if (settler.refused.has(snippet.id)) return undefined;
    if (!this.#program?.units.some(isIn)) {
      const program = await settler.programFrom(snippet);
      if (!program) return undefined;
      await this.#stop();
      if (this.#program) fs.rmSync(this.#program.built.program, { force: true });
      this.#program = program;
    }
    const { built, units } = this.#program;
    const unit = units.find(isIn) as Unit;
    const index = unit.stages.findIndex((stage) => idOfStage(stage) === snippet.id);
    const given = unit.stages.map(({ block }) => block.snippet);
    const args = given.find((each) => each.args.length)?.args ?? [];
    if (index === unit.from) {
      const isFresh =
        given.some(({ stdin }) => stdin !== undefined) ||
        fs.statSync(this.#process?.stdin ?? built.program).size > 0;
      if (isFresh || this.#process?.args !== JSON.stringify(args) || !this.#process.child.alive) {
        await this.#stop();
        const stdin = this.workspace.post("");
        this.#process = { child: this.#runner.start(built, args, stdin), stdin, args: JSON.stringify(args) };
      }
    }
    const { child, stdin } = this.#process as { child: Child; stdin: string };
    const step = (each: Snippet): Promise<Ran> => {
      child.send(units.indexOf(unit));
      return this.#runner.hear(child, each, built);
    };
    for (const each of new Set(given.slice(0, index === unit.from ? index : 0)))
      if (!(await step(each)).done?.paused)
        return {
          faults: [
            { phase: "unreported", message: "the examples whose variables it uses did not run again" },
          ],
        };
    fs.appendFileSync(stdin, snippet.stdin ?? "");
    const ran = await step(snippet);
    if (snippet.args.length && snippet.args.join("\0") !== args.join("\0")) {
      const message = "this example shares variables, and so a process, with one that has other `args`";
      ran.faults = [
        { phase: "dependency", message, hint: "Give both the same `args`, or mark one `isolated`." },
      ];
    }
    const parts = unit.stages.filter(({ block }) => block.snippet === snippet);
    const stage = parts.at(-1) as Stage;
    ran.declares = parts.flatMap(({ statements }) => statements.flatMap(({ names }) => names));
    if (!ran.done) await this.#stop();
    if (ran.done?.paused || (!unit.isOpen && stage === unit.stages.at(-1))) return ran;
    const next = settler
      .stages()
      .find((each) => each.block.kind === "fragment" && idOfStage(each) > snippet.id);
    if (next) settler.choose(idOfStage(next), "forgets");
    for (const name of stage.variables) this.#lost.add(name);
    this.#program = undefined;
    return { ...ran, declares: [...stage.variables] };
  }

  async #stop(): Promise<void> {
    await this.#process?.child.kill();
    this.#process = undefined;
  }

  #explain(fault: Fault, block: Block, settler: Settler): Fault {
    const { snippet } = block;
    const name = this.#dialect.missingName.exec(fault.message)?.slice(1).find(Boolean);
    const earlier = settler.stages().findLast((stage) => idOfStage(stage) < snippet.id);
    const forgot = settler.choicesOf(snippet.id).has("forgets") && earlier?.variables.has(name ?? "");
    if (name && (forgot || this.#lost.has(name))) return { ...fault, hint: GONE };
    const isVariable = name && settler.stages(block).at(-1)?.variables.has(name);
    const isWanted = block.pieces.some(({ kind, uses }) => kind === "declaration" && uses.has(name ?? ""));
    return (isVariable && isWanted) || /^initializer element/.test(fault.message)
      ? { ...fault, hint: LOCAL }
      : fault;
  }

  /** Adds what is known of the watched statements without running them, and takes out the probes of our own. */
  #answer(ran: Outcome, block: Block, settler: Settler): Outcome {
    const { syntax } = this.#dialect;
    const { code, probes } = block.snippet;
    const { results, notComments } = watchedIn(block, syntax);
    const stages = ran.values?.length ? settler.stages() : [];
    const known = new Map(
      stages.flatMap((stage) =>
        watchedIn(stage.block, syntax).watched.map((each) => [each.probe.id, { ...each, stage }]),
      ),
    );
    const observed = (id: number) => ran.values?.find(({ probe }) => probe === id);
    const lineOf = (offset: number): number => positionAt(code, offset).line;
    const pins = pinsOf(block, this.#dialect);
    const inPins = probes.filter(({ line }) =>
      pins.some((pin) => lineOf(pin.start) <= line && line <= lineOf(pin.end)),
    );
    const values = (ran.values ?? []).flatMap((observation) => {
      const { probe, site, stage } = known.get(observation.probe) ?? {};
      if (!probe || !site || !stage || inPins.includes(probe)) return [];
      if (!observation.thrown && isWithheld(probe, site, stage))
        return { ...observation, shown: [], withheld: true };
      return site.printsValue ? { ...observation, notText: true } : observation;
    });
    return {
      ...ran,
      values,
      notComments: [...notComments, ...inPins.map(({ id }) => id)],
      unfinished: ran.unfinished?.filter((id) => id < OWN_PROBES),
      results: results.flatMap(({ probe, site }) => {
        const [text] = observed(probe.id)?.shown ?? [];
        const name = site.declares ? `${site.results?.join(", ")} = ` : "";
        return text && text !== "()" ? { line: lineOf(site.end), text: name + text } : [];
      }),
      pins: pins.flatMap(({ start, end, unordered, probe }) => {
        const { printed = "" } = observed(probe) ?? {};
        return { ...positionAt(code, start), endLine: lineOf(end), unordered, printed };
      }),
    };
  }
}
