// Decides which fragments share a function, and which functions share a program.
import type { Piece } from "./split.ts";
import { holdsValue, type Stage, shares } from "./stages.ts";

/** Fragments that share variables, and so one function. A program is a unit of its own. */
export interface Unit {
  stages: Stage[];
  /** The stages before this index have run already, and run again unseen to give their variables values. */
  from: number;
  /** A later unit continues it, so its function must not end. */
  isOpen?: boolean;
}

/** A compile that fails is repeated, so a program is kept to this many fragments unless they share variables. */
const LONGEST_PROGRAM = 24;

export const idOfStage = ({ block }: Stage): number => block.snippet.id;

const piecesOf = ({ reach, statements }: Stage): Piece[] => [...reach, ...statements];

const namesIn = (pieces: Iterable<Piece>, field: "names" | "keys" | "uses" | "mentions"): Set<string> =>
  new Set(Iterator.from(pieces).flatMap((piece) => piece[field]));

/** The declarations that later stages need and that an earlier stage must not see. */
function unseenBy(stage: Stage, later: readonly Stage[]): Piece[] {
  const needed = new Set(later.flatMap(({ reach }) => [...reach]));
  return [...needed].filter((piece) => !stage.view.has(piece) && !stage.reach.has(piece));
}

/** The declarations of `earlier` that one of `added` replaces or overloads. */
function displaced(earlier: Iterable<Piece>, added: readonly Piece[]): Piece[] {
  const keys = namesIn(added, "keys");
  const names = namesIn(
    added.filter(({ owners }) => !owners),
    "names",
  );
  return [...earlier].filter(
    (piece) => shares(piece.keys, keys) || (!piece.owners && shares(piece.names, names)),
  );
}

/** Whether a stage would do something else beside these declarations, in a way that renaming cannot prevent. */
function isDisturbed(stage: Stage, added: readonly Piece[]): boolean {
  const pieces = piecesOf(stage);
  const [declared, uses, mentions] = [
    namesIn(pieces, "names"),
    namesIn(pieces, "uses"),
    namesIn(pieces, "mentions"),
  ];
  const isNew = (name: string): boolean => !declared.has(name) && !stage.variables.has(name);
  return (
    displaced(stage.reach, added).some(({ isImplicit, kind }) => isImplicit || kind === "import") ||
    added.some(({ owners, isHook, names, kind, keys }) =>
      owners
        ? shares(owners, declared) &&
          (isHook || (shares(names, mentions) && !shares(keys, namesIn(stage.reach, "keys"))))
        : kind !== "import" && shares(names.filter(isNew), uses),
    )
  );
}

/** Whether a stage could compile only thanks to the declarations of later ones. */
export function mayLean(stage: Stage, later: readonly Stage[]): boolean {
  const mentions = namesIn(piecesOf(stage), "mentions");
  const declared = namesIn(later.flatMap(piecesOf), "names");
  return unseenBy(stage, later).some(({ owners, isAmbient, names, kind }) =>
    owners
      ? shares(owners, mentions) || !shares(owners, declared)
      : isAmbient || (kind === "import" && shares(names, mentions)),
  );
}

/**
 * For each stage of a unit, the names that it has to spell differently, because a later stage gives them another
 * meaning. A declaration that uses such a name is renamed too, so earlier statements reach only what they saw.
 */
export function renamings({ stages }: Unit): Map<string, string>[] {
  const maps = stages.map(() => new Map<string, string>());
  for (let index = stages.length - 1; index > 0; index--) {
    const [last, next] = stages.slice(index - 1) as [Stage, Stage];
    const added = unseenBy(last, stages.slice(index)).filter((piece) => next.view.has(piece));
    const earlier = [...new Set(stages.slice(0, index).flatMap(({ reach }) => [...reach]))];
    const isCopied = (piece: Piece): boolean =>
      !piece.isImplicit && piece.kind !== "import" && !(holdsValue(piece) && next.view.has(piece));
    const stale = namesIn(displaced(earlier, added).filter(isCopied), "names");
    for (const name of namesIn(
      added.filter(({ owners }) => !owners),
      "names",
    ))
      if (last.variables.has(name)) stale.add(name);
    for (let size = 0; size !== stale.size; ) {
      size = stale.size;
      for (const piece of earlier.filter((each) => isCopied(each) && shares(stale, each.mentions)))
        if (!shares(piece.owners ?? [], stale)) for (const name of piece.names) stale.add(name);
    }
    for (const map of maps.slice(0, index)) for (const name of stale) map.set(name, `${name}_rp${index}_`);
  }
  return maps;
}

/** Takes the renaming out of what a compiler or a program printed. */
export const withOwnNames = (text: string): string => text.replace(/(?<=\w)_rp\d+_/g, "");

/** The declarations that a stage is compiled with. Those that cannot be renamed give way to their successors. */
export function declarationsOf(stage: Stage, { stages }: Unit): Piece[] {
  const added = unseenBy(stage, stages.slice(stages.indexOf(stage) + 1));
  const gone = displaced(stage.reach, added).filter(
    ({ isImplicit, kind }) => isImplicit || kind === "import",
  );
  return [...stage.reach].filter((piece) => !gone.includes(piece));
}

/** Whether the stages that have run can run again without anyone noticing. */
export function canRepeat(unit: Unit, effects: RegExp | undefined): boolean {
  const repeated = unit.stages.slice(0, unit.from);
  const changed = namesIn(unseenBy(repeated.at(-1) as Stage, unit.stages.slice(unit.from)), "names");
  const pieces = repeated.flatMap((stage) => [...stage.statements, ...declarationsOf(stage, unit)]);
  return (
    effects !== undefined &&
    repeated.every(({ block }) => block.snippet.stdin === undefined && !block.snippet.expects) &&
    !repeated.some(({ statements }) => shares(changed, namesIn(statements, "mentions"))) &&
    !namesIn(pieces, "mentions")
      .values()
      .some((name) => effects.test(name))
  );
}

/** The fragments in order, in units. */
export function unitsOf(all: readonly Stage[]): Unit[] {
  const groups: Stage[][] = [];
  for (const stage of all.filter(({ block }) => block.kind === "fragment")) {
    const first = groups.findIndex((group) => idOfStage(group.at(-1) as Stage) >= stage.since);
    groups.push([...(first < 0 ? [] : groups.splice(first).flat()), stage]);
  }
  return groups.flatMap((stages) => {
    const units: Unit[] = [];
    let from = 0;
    for (const [index, stage] of stages.entries()) {
      if (!stages.slice(from, index).some((each) => isDisturbed(each, unseenBy(each, [stage])))) continue;
      units.push({ stages: stages.slice(0, index), from, isOpen: true });
      from = index;
    }
    return [...units, { stages, from }];
  });
}

const standsAlone = ({ stages, from, isOpen }: Unit): boolean =>
  Boolean(from || isOpen) ||
  stages.some(
    ({ block, choices }) => choices.has("alone") || block.pieces.some(({ kind }) => kind === "header"),
  );

/** As many of the first units as can be one program. */
export function programOf(units: readonly Unit[], canJoin: (first: Stage, next: Stage) => boolean): Unit[] {
  const joined = units.slice(0, 1);
  for (const unit of units.slice(1)) {
    const earlier = joined.flatMap(({ stages }) => stages);
    const clashes = (stage: Stage): boolean => {
      const added = unseenBy(stage, unit.stages);
      return displaced(stage.reach, added).length > 0 || isDisturbed(stage, added);
    };
    // A global gets its value when the program starts, and that must not be before earlier examples have run.
    const startsEarly = unit.stages.some(({ reach }) =>
      reach.values().some(({ kind, isHook, owners }) => kind === "variable" || (isHook && !owners)),
    );
    const isApart = [unit, joined[0] as Unit].some(standsAlone) || earlier.length >= LONGEST_PROGRAM;
    if (
      isApart ||
      startsEarly ||
      !canJoin(earlier[0] as Stage, unit.stages[0] as Stage) ||
      earlier.some(clashes)
    )
      break;
    joined.push(unit);
  }
  return joined;
}
