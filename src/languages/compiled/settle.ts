// Compiles as many examples as possible at once, and finds out which example is at fault when that fails.
import type { Outcome, Scope, Snippet } from "../language.ts";
import type { Builder, Built } from "./build.ts";
import type { Diagnostic, Dialect, Job } from "./dialect.ts";
import { compileFault, isGenerated } from "./faults.ts";
import { generate, inheritedBy, type Style } from "./generate.ts";
import { type Block, idOf, type Piece, textOf } from "./split.ts";
import { type Stage, shares, stagesOf } from "./stages.ts";
import { canRepeat, idOfStage, mayLean, narrowed, programOf, type Unit, unitsOf } from "./units.ts";
import { watchedIn } from "./watch.ts";

/** A compiled program, and the examples in it. */
export interface Program {
  built: Built;
  units: Unit[];
}

const hasFailed = ({ errors, failure }: Built): boolean => errors.length > 0 || failure !== undefined;

const lastOf = (units: readonly Unit[]): Stage => units.flatMap(({ stages }) => stages).at(-1) as Stage;

export class Settler {
  readonly #dialect: Dialect;
  readonly #scope: Scope;
  readonly #builder: Builder;
  readonly #blocks: readonly Block[];
  readonly #choices = new Map<number, Set<string>>();
  /** The outcomes of the examples that do not compile. */
  readonly refused = new Map<number, Outcome>();

  constructor(dialect: Dialect, scope: Scope, builder: Builder, blocks: readonly Block[]) {
    this.#dialect = dialect;
    this.#scope = scope;
    this.#builder = builder;
    this.#blocks = blocks;
  }

  choicesOf = (id: number): Set<string> => {
    const choices = this.#choices.get(id) ?? new Set();
    this.#choices.set(id, choices);
    return choices;
  };

  /** Returns whether the choice is new. */
  choose(id: number, choice: string): boolean {
    const choices = this.choicesOf(id);
    return choices.size < choices.add(choice).size;
  }

  /** The examples that run and are not known to fail, and with `last` only those up to that one. */
  stages(last?: Block): Stage[] {
    const counts = ({ snippet: { id, action } }: Block): boolean =>
      action === "run" && !this.refused.has(id) && id < (last?.snippet.id ?? Infinity);
    const all = stagesOf(
      [...this.#blocks.filter(counts), ...(last ? [last.whole ?? last] : [])],
      this.choicesOf,
    );
    return last?.whole ? all.slice(0, all.findIndex(({ block }) => block === last) + 1) : all;
  }

  /** The program that starts with this fragment, or nothing if the fragment does not compile. */
  async programFrom({ id }: Snippet): Promise<Program | undefined> {
    while (!this.refused.has(id)) {
      const stages = this.stages();
      const all = unitsOf(stages);
      const first = all.findIndex((unit) => idOfStage(unit.stages[unit.from] as Stage) === id);
      const unit = all[first];
      if (!unit || (unit.from && !canRepeat(unit, this.#dialect.syntax.effects))) {
        if (!this.choose(id, "forgets")) throw new Error("an example has no place in its scope");
        continue;
      }
      const units = programOf(all.slice(first), (a, b) => this.#canJoin(a.block.snippet, b.block.snippet));
      const built = await this.#compile(units, stages, "build", "watched");
      if (hasFailed(built)) await this.#blame(built, units, id);
      else if (await this.#eachStandsAlone(units, stages)) return { built, units };
    }
    return undefined;
  }

  /** Compiles one example after those before it. Returns nothing if it does not compile. */
  async single(block: Block, goal: Job["goal"]): Promise<Program | undefined> {
    const { id, action } = block.snippet;
    if (this.refused.has(id)) return undefined;
    const before = new Set(this.choicesOf(id));
    const style: Style = action === "run" ? "watched" : "plain";
    while (true) {
      const stages = this.stages(block);
      const stage = stages.at(-1) as Stage;
      const unit =
        block.kind === "fragment" ? (unitsOf(stages).at(-1) as Unit) : { stages: [stage], from: 0 };
      const units = [goal === "check" ? narrowed(unit) : unit];
      const watched = await this.#compile(units, stages, goal, style);
      if (this.#mend(watched, units)) continue;
      const mayHide = block.kind === "program" && watched.reports && this.#dialect.watchingHides;
      const isPlain = style === "plain" || !watched.reports || !(hasFailed(watched) || mayHide);
      const plain = isPlain ? watched : await this.#compile(units, stages, mayHide ? "check" : goal, "plain");
      if (!hasFailed(watched) && !hasFailed(plain)) return { built: watched, units };
      if (hasFailed(plain) ? this.#adjust(plain, stage, unit) : this.#unwatch(watched, units)) continue;
      // Nothing that was tried for it holds for later examples.
      this.#choices.set(id, before);
      this.#refuse(stage, hasFailed(plain) ? plain : watched);
      return undefined;
    }
  }

  #canJoin(first: Snippet, next: Snippet): boolean {
    const between = this.#scope.snippets.slice(first.id, next.id);
    return first.edition === next.edition && !between.some(({ action }) => action === "save");
  }

  #compile(
    units: readonly Unit[],
    stages: readonly Stage[],
    goal: Job["goal"],
    style: Style,
  ): Promise<Built> {
    const { block } = lastOf(units);
    const generated = generate(units, stages, this.#dialect, style);
    return this.#builder.compile(block.snippet, goal, generated, block.kind === "tests");
  }

  /** A program can compile although one of its examples needs what only a later one declares. */
  async #eachStandsAlone(units: readonly Unit[], stages: readonly Stage[]): Promise<boolean> {
    const own = units.flatMap((unit) => unit.stages.slice(unit.from));

    for (const unit of units) {
      for (const [index, stage] of unit.stages.entries()) {
        const later = own.slice(own.indexOf(stage) + 1);
        const next = unit.stages[index + 1];
        const sofar = unit.stages.slice(0, index + 1);
        const isEmpty = sofar.every(({ block }) => block.pieces.every(({ kind }) => kind === "import"));
        if (index < unit.from || isEmpty || !mayLean(sofar, next ? [next] : later)) continue;
        const prefix = [{ stages: sofar, from: 0 }];
        const built = await this.#compile(prefix, stages, "check", "watched");
        if (built.errors.every(({ isProvisional }) => isProvisional) && !built.failure) continue;
        await this.#blame(built, prefix, idOfStage(unit.stages[unit.from] as Stage));
        return false;
      }
    }
    return true;
  }

  /** Changes something, so that the next attempt differs: a choice, or an example that is refused. */
  async #blame(built: Built, units: readonly Unit[], current: number): Promise<void> {
    if (this.#mend(built, units)) return;
    const own = units.flatMap(({ stages }) => stages).filter((stage) => idOfStage(stage) >= current);
    const blamed = new Set(
      built.errors.map((error) => Math.max(...this.#origins(error, built).map((each) => each.snippet))),
    );
    const state = (): number =>
      this.#choices.values().reduce((sum, { size }) => sum + size, this.refused.size);
    const before = state();
    const suspects = own.filter((stage) => blamed.has(idOfStage(stage)));
    const culprit = units.find(({ stages }) => stages.some((stage) => suspects.includes(stage)));
    // An error can lie in one example and come of how a later one uses its variables.
    const users = culprit?.stages.filter((stage) => idOfStage(stage) > idOfStage(suspects[0] as Stage)) ?? [];
    for (const [stages, goal] of [
      [suspects, "check"],
      [users, "check"],
      [suspects, "build"],
    ] as const) {
      for (const { block } of stages) await this.single(block, goal);
      if (state() !== before) return;
    }
    // Each compiles after those before it, so they clash, or the error is in a declaration that one inherits.
    if (units.length > 1) {
      this.choose(idOfStage((culprit ?? (units[0] as Unit)).stages[0] as Stage), "alone");
      return;
    }
    for (const { block } of own) {
      await this.single(block, "build");
      if (state() !== before) return;
    }
    this.#refuse(own.at(-1) as Stage, built);
  }

  #origins({ places }: Diagnostic, built: Built): { snippet: number; offset: number; isNear?: boolean }[] {
    return places
      .filter((place) => isGenerated(place, built))
      .flatMap((place) => built.code.originOf(place) ?? []);
  }

  /** Makes the choices that the compiler's errors ask for. */
  #mend(built: Built, units: readonly Unit[]): boolean {
    const last = idOfStage(lastOf(units));
    const made = built.errors.map((error) => {
      const [origin] = this.#origins(error, built);
      const block = this.#blocks.find(({ snippet }) => snippet.id === origin?.snippet);
      if (!error.mend) return false;
      if (error.mend.includes(" ")) return this.choose(last, error.mend);
      if (!origin || !block) return false;
      if (error.mend !== "void") return this.choose(origin.snippet, `${error.mend} ${origin.offset}`);
      const { watched, results } = watchedIn(block, this.#dialect.syntax);
      const sites = [...watched, ...results].map(({ site }) => site).sort((a, b) => b.start - a.start);
      const site = sites.find(({ start, end }) => start <= origin.offset && origin.offset <= end);
      return site !== undefined && this.choose(origin.snippet, `void ${site.start}`);
    });
    return made.includes(true);
  }

  /** The code compiles without our additions. Guards go first, then the values of claims, then the watching. */
  #unwatch(built: Built, units: readonly Unit[]): boolean {
    const errors = built.errors.map((error) => ({ ...error, mend: "void" }));
    const ids = errors.flatMap((error) => this.#origins(error, built).map(({ snippet }) => snippet));
    const forAll = (choice: string): boolean => ids.map((id) => this.choose(id, choice)).includes(true);
    return forAll("unguarded") || this.#mend({ ...built, errors }, units) || forAll("unwatched");
  }

  /** Gives an example that fails what it lacks, or takes away what is in its way. */
  #adjust(built: Built, stage: Stage, unit: Unit): boolean {
    const { id, expects } = stage.block.snippet;
    const { missingName, templates } = this.#dialect;
    if (built.failure) return false;
    if (stage.block.kind === "program" && inheritedBy(stage).length && this.choose(id, "inherits"))
      return true;

    const own = new Set(stage.block.pieces.flatMap(({ names }) => names));
    const inherited = [...stage.reach].filter(({ snippet }) => snippet.id !== id);
    const inTheWay = built.errors.flatMap((error): Piece[] => {
      const origins = this.#origins(error, built).filter(({ isNear }) => !isNear);
      const hit = inherited.filter(({ snippet, item, ...piece }) =>
        origins.some(
          ({ snippet: at, offset }) =>
            at === snippet.id && (item ?? piece).start <= offset && offset < (item ?? piece).end,
        ),
      );
      const isOwn = origins.some(({ snippet }) => snippet === id);
      return hit.filter(({ names }) => !isOwn || (expects !== "compile-error" && shares(names, own)));
    });
    if (inTheWay.map((piece) => this.choose(id, `evicts ${idOf(piece)}`)).includes(true)) return true;

    // Earlier statements fail beside this example's declarations, so their variables cannot be kept.
    const isEarlier = (error: Diagnostic): boolean =>
      this.#origins(error, built).every(({ snippet }) => snippet !== id);
    const hasNew = stage.block.pieces.some((piece) => stage.reach.has(piece));
    const earlier = unit.stages.slice(0, -1).map(idOfStage);
    const isUpset = built.errors.some(
      (error) => isEarlier(error) && earlier.includes(this.#origins(error, built)[0]?.snippet ?? -1),
    );
    if (hasNew && isUpset && this.choose(id, "forgets")) return true;
    const code = [...stage.reach, ...stage.statements].map(textOf).join("\n");
    const lacks = built.errors.some(
      ({ message }) => missingName.test(message) && templates.mayLack?.(message, code),
    );
    return lacks && stage.block.kind !== "program" && this.choose(id, "all imports");
  }

  #refuse(stage: Stage, built: Built): void {
    const block = stage.block.whole ?? stage.block;
    const faults = built.errors.map((error) => compileFault(error, built, block.snippet.id));
    const isUnderstood = block.pieces.every(({ nodes }) => !nodes.some(({ isBroken }) => isBroken));
    const declares = isUnderstood
      ? block.pieces.flatMap(({ kind, isGlobal, names }) => (kind === "import" && !isGlobal ? [] : names))
      : undefined;
    this.refused.set(block.snippet.id, built.failure ?? { faults, declares });
  }
}
