// What each example of a scope sees of the earlier ones, and which of them share variables.
import type { Choices } from "./dialect.ts";
import { type Block, idOf, isInFunction, type Piece, partsOf, textOf } from "./split.ts";

/** An example in its place in the scope. */
export interface Stage {
  block: Block;
  choices: Choices;
  /** The declarations in force, its own included. */
  view: ReadonlySet<Piece>;
  /** Those that it needs, with all of its own. */
  reach: ReadonlySet<Piece>;
  statements: Piece[];
  /** The ids of the examples whose variables it uses, and its own. */
  sources: ReadonlySet<number>;
  /** The names of the variables in force after it. */
  variables: ReadonlySet<string>;
}

export type ChoicesOf = (id: number) => Choices;

export const shares = (names: Iterable<string>, set: ReadonlySet<string>): boolean =>
  Iterator.from(names).some((name) => set.has(name));

/**
 * The variables that have to be globals, because a declaration uses them. A global gets its value before any
 * statement runs, so a variable stays where it is if that value depends on what a statement did.
 */
function findGlobals(blocks: readonly Block[]): Set<Piece> {
  const globals = new Set<Piece>();
  const latest = new Map<string, Piece>();
  const touched = new Set<Piece>();
  /** For each variable that can move, those that have to move with it. */
  const movable = new Map<Piece, Piece[]>();
  const usedBy = ({ uses }: Piece): Piece[] => [...uses].flatMap((name) => latest.get(name) ?? []);
  for (const { kind, pieces } of blocks) {
    const used = new Set<Piece>();
    for (const piece of pieces) {
      const needs = usedBy(piece);
      if (kind !== "fragment" || !isInFunction(piece)) for (const name of piece.names) latest.delete(name);
      else {
        if (piece.kind === "variable" && needs.every((each) => movable.has(each) && !touched.has(each)))
          movable.set(piece, [piece, ...needs.flatMap((each) => movable.get(each) ?? [])]);
        else for (const each of needs) touched.add(each);
        for (const name of piece.names) latest.set(name, piece);
      }
    }
    for (const piece of pieces.filter((each) => kind !== "fragment" || each.kind === "declaration"))
      for (const each of usedBy(piece)) if (kind === "fragment" || each.isGlobal) used.add(each);
    for (const variable of used) for (const each of movable.get(variable) ?? []) globals.add(each);
  }
  return globals;
}

/** The declarations that `own` pieces need. `owners` has the type that each method was written for, and
 * `types` names those that the variables in use may have. */
function reachOf(
  own: readonly Piece[],
  view: readonly Piece[],
  owners: ReadonlyMap<Piece, Piece>,
  types: readonly string[],
): Set<Piece> {
  const reach = new Set(own);
  const mentions = new Set([...own.flatMap((piece) => [...piece.mentions]), ...types]);
  const isNeeded = (piece: Piece): boolean => {
    const owner = owners.get(piece);
    if (!owner) return Boolean(piece.isAmbient || piece.owners) || shares(piece.names, mentions);
    // A type that is declared again keeps only the methods that are called by name.
    return reach.has(owner) || (shares(owner.names, mentions) && shares(piece.names, mentions));
  };
  for (let size = -1; size !== reach.size; ) {
    size = reach.size;
    for (const piece of view.filter((each) => !reach.has(each) && isNeeded(each))) {
      reach.add(piece);
      for (const name of piece.mentions) mentions.add(name);
    }
  }
  return reach;
}

class Scope {
  #view: Piece[] = [];
  readonly #owners = new Map<Piece, Piece>();
  /** The example that declared each variable, or first used each declaration that holds a value. */
  readonly #origins = new Map<string | Piece, number>();
  /** For each variable, the types that were in reach where it was declared. Their methods come with it. */
  readonly #types = new Map<string, string[]>();
  readonly #globals: ReadonlySet<Piece>;

  constructor(blocks: readonly Block[]) {
    this.#globals = findGlobals(blocks);
  }

  enter(block: Block, choices: Choices): Stage {
    const { id, probes } = block.snippet;
    const isFragment = block.kind === "fragment";
    const statements = block.pieces.filter(
      (each) => isFragment && isInFunction(each) && !this.#globals.has(each),
    );
    this.#view = this.#view.filter((piece) => !choices.has(`evicts ${idOf(piece)}`));
    // Repeating a declaration changes nothing, so the variables of its type stay usable.
    const twinOf = (piece: Piece): Piece | undefined =>
      isFragment && !holdsValue(piece) && !probes.some((probe) => isInside(probe, piece))
        ? this.#view.find(
            (each) =>
              String(each.keys) === String(piece.keys) &&
              (piece.kind === "import" || textOf(each) === textOf(piece)),
          )
        : undefined;
    const own = block.pieces.filter((each) => !statements.includes(each)).map((each) => twinOf(each) ?? each);
    this.#declare(own.filter(({ entry, kind }) => !entry && kind !== "header" && kind !== "statement"));
    const types = statements.flatMap(({ uses }) => [...uses].flatMap((name) => this.#types.get(name) ?? []));
    const reach = reachOf([...own, ...statements], this.#view, this.#owners, types);
    for (const statement of statements) reach.delete(statement);

    if (choices.has("forgets") && !continues(block)) this.#origins.clear();
    const sources = new Set([id]);
    const use = (what: string | Piece): void => void sources.add(this.#origins.get(what) ?? id);
    if (isFragment) {
      for (const { names, owners } of own) for (const name of owners ? [] : names) this.#origins.delete(name);
      for (const piece of reach.values().filter(holdsValue)) {
        use(piece);
        if (!this.#origins.has(piece)) this.#origins.set(piece, id);
      }
    }
    const typeNames = [...reach].filter(({ isType }) => isType).flatMap(({ names }) => names);
    for (const { uses, names } of statements) {
      for (const name of uses) use(name);
      for (const name of names) this.#origins.set(name, id);
      for (const name of names) this.#types.set(name, typeNames);
    }
    const variables = new Set(this.#origins.keys().filter((each) => typeof each === "string"));
    return { block, choices, view: new Set(this.#view), reach, statements, sources, variables };
  }

  #declare(pieces: readonly Piece[]): void {
    const keys = new Set(pieces.flatMap((piece) => piece.keys));
    const kept = this.#view.filter((piece) => pieces.includes(piece) || !shares(piece.keys, keys));
    const added = pieces.filter((piece) => !kept.includes(piece));
    this.#view = [...kept, ...added];
    for (const piece of added) {
      const [owner] = (piece.owners ?? []).flatMap(
        (name) =>
          this.#view.findLast(
            (each) => each.kind !== "import" && !each.owners && each.names.includes(name),
          ) ?? [],
      );
      if (owner) this.#owners.set(piece, owner);
    }
  }
}

/** Whether it is a later part of its block. */
export const continues = (block: Block): boolean =>
  block.whole !== undefined && partsOf(block.whole)[0] !== block;

export const holdsValue = ({ hasState, kind }: Piece): boolean => Boolean(hasState) || kind === "variable";

function isInside({ line }: { line: number }, { snippet, start, end }: Piece): boolean {
  const lineOf = (offset: number): number => snippet.code.slice(0, offset).split("\n").length;
  return lineOf(start) <= line && line <= lineOf(end);
}

export function stagesOf(blocks: readonly Block[], choicesOf: ChoicesOf): Stage[] {
  const scope = new Scope(blocks);
  return blocks.flatMap(partsOf).map((block) => scope.enter(block, choicesOf(block.snippet.id)));
}
