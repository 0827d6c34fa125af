// Decides which fragments share a function, and which functions share a program.
import { type Piece, textOf } from "./split.ts";
import { continues, holdsValue, type Stage, shares } from "./stages.ts";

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

/** The declarations that `later` stages need, and that some of the `earlier` ones must not see. */
function addedBy(earlier: readonly Stage[], later: readonly Stage[]): Piece[] {
  const known = new Set(earlier.flatMap(({ reach }) => [...reach]));
  return unseenBy(earlier[0] as Stage, later).filter((piece) => !known.has(piece));
}

/** The names of the `added` macros that would change the text of these stages. */
function macrosIn(added: readonly Piece[], stages: readonly Stage[]): string[] {
  const macros = added.flatMap(({ isMacro, names }) => (isMacro ? names : []));
  return macros.filter((name) => stages.flatMap(piecesOf).some(({ mentions }) => mentions.has(name)));
}

/** Whether stages would do something else beside these declarations, in a way that renaming cannot prevent. */
function isDisturbed(stages: readonly Stage[], added: readonly Piece[]): boolean {
  if (!added.length) return false;
  const pieces = stages.flatMap(piecesOf);
  const [declared, keys, mentions] = [
    namesIn(pieces, "names"),
    namesIn(pieces, "keys"),
    namesIn(pieces, "mentions"),
  ];
  const inspects = pieces.some((piece) => piece.inspects);
  // A built-in such as `max`, which the article then declares for itself.
  const isCalled = (name: string): boolean =>
    !declared.has(name) && pieces.some((piece) => piece.uses.has(name) && textOf(piece).includes(`${name}(`));
  return (
    displaced(
      stages.flatMap(({ reach }) => [...reach]),
      added,
    ).some(({ isImplicit, kind }) => isImplicit || kind === "import") ||
    added.some((piece) =>
      piece.owners
        ? shares(piece.owners, declared) &&
          (piece.isHook || (inspects && shares(piece.names, mentions) && !shares(piece.keys, keys)))
        : piece.kind !== "import" && piece.names.some(isCalled),
    )
  );
}

/** Whether stages could compile only thanks to the declarations of later ones. */
export function mayLean(stages: readonly Stage[], later: readonly Stage[]): boolean {
  const pieces = stages.flatMap(piecesOf);
  const [mentions, own] = [namesIn(pieces, "mentions"), namesIn(pieces, "names")];
  const [uses, declared] = [
    namesIn(pieces, "uses").difference(own),
    namesIn(later.flatMap(piecesOf), "names"),
  ];
  return addedBy(stages, later).some(({ owners, isAmbient, names }) =>
    owners ? shares(owners, mentions) || !shares(owners, declared) : isAmbient || shares(names, uses),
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
    for (const name of macrosIn(added, stages.slice(0, index))) stale.add(name);
    for (let size = 0; size !== stale.size; ) {
      size = stale.size;
      for (const piece of earlier.filter((each) => isCopied(each) && shares(stale, each.mentions)))
        if (!shares(piece.owners ?? [], stale)) for (const name of piece.names) stale.add(name);
    }
    for (const map of maps.slice(0, index)) for (const name of stale) map.set(name, `${name}_rp${index}_`);
  }
  return maps;
}

/** Takes the renaming, and the names of our functions, out of what a compiler or a program printed. */
export const withOwnNames = (text: string): string =>
  text.replace(/(?<=\w)_rp\d+_/g, "").replace(/runpress_unit_\d+/g, "main");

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
    const first = groups.findIndex((group) => idOfStage(group.at(-1) as Stage) >= Math.min(...stage.sources));
    groups.push([...(first < 0 ? [] : groups.splice(first).flat()), stage]);
  }
  return groups.flatMap((stages) => {
    const units: Unit[] = [];
    let from = 0;
    for (const [index, stage] of stages.entries()) {
      const earlier = stages.slice(0, index);
      if (!index || continues(stage.block) || !isDisturbed(earlier, addedBy(earlier, [stage]))) continue;
      units.push({ stages: earlier, from, isOpen: true });
      from = index;
    }
    return [...units, { stages, from }];
  });
}

/** For checking a unit's last stage: without the stages in between that touch none of its variables. */
export function narrowed({ stages }: Unit): Unit {
  const sources = new Set(stages.at(-1)?.sources);
  const touches = (stage: Stage): boolean => !sources.isDisjointFrom(stage.sources);
  for (let size = 0; size !== sources.size; ) {
    size = sources.size;
    for (const stage of stages.filter(touches)) for (const id of stage.sources) sources.add(id);
  }
  return { stages: stages.filter(touches), from: 0 };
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
    const clashes = ({ stages }: Unit): boolean => {
      const added = addedBy(stages, unit.stages);
      const reached = stages.flatMap(({ reach }) => [...reach]);
      return (
        displaced(reached, added).length + macrosIn(added, stages).length > 0 || isDisturbed(stages, added)
      );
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
      joined.some(clashes)
    )
      break;
    joined.push(unit);
  }
  return joined;
}
