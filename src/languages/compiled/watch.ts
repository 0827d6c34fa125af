// Surrounds the statements that comments are about with code that reports them.
import { findSubjects, type Span, type Subjects } from "../common/subjects.ts";
import type { Edit } from "../common/text.ts";
import type { Probe } from "../language.ts";
import type { Frame, Grammar, Syntax, Watchable } from "./dialect.ts";
import type { Block, Piece } from "./split.ts";
import type { Stage } from "./stages.ts";

export interface Watched extends Subjects<Watchable> {
  /** The statements whose values the page shows, by probes of our own. */
  results: { probe: Probe; site: Watchable }[];
}

/** Probes of our own are numbered from here, far above those of any scope. */
export const OWN_PROBES = 1_000_000;

const known = new WeakMap<Block, Watched>();

export function watchedIn(part: Block, syntax: Syntax): Watched {
  const block = part.whole ?? part;
  const watched = known.get(block) ?? findWatched(block, syntax);
  known.set(block, watched);
  return watched;
}

function findWatched({ snippet, pieces, comments, kind }: Block, syntax: Syntax): Watched {
  if (!snippet.probes.length && !snippet.values) return { watched: [], notComments: [], results: [] };
  const nodes = [...new Set(pieces.flatMap((piece) => piece.nodes))].flatMap((node) => node.find());
  const statements = pieces.filter((piece) => kind === "fragment" && /statement|variable/.test(piece.kind));
  const isTop = new Set(statements.map(({ node }) => node));
  const sites = nodes.flatMap((node) => {
    const site = node.parent || isTop.has(node) ? syntax.watchable(node, !node.parent) : undefined;
    return site ? [{ ...site, isTop: !node.parent }] : [];
  });
  const main = pieces.find(({ entry }) => entry === "main")?.node;
  const guarded = nodes.filter((node) => node !== main && syntax.guards.test(node.type));
  const shown = snippet.values ? sites.filter((site) => site.isTop && (site.value || site.results)) : [];
  return {
    ...findSubjects(snippet, { comments: comments.map(({ start }) => start), sites, guarded }),
    results: shown.map((site, index) => ({ site, probe: { id: OWN_PROBES + index, line: 0, column: 0 } })),
  };
}

/** Whether showing this value could run the author's own code when that is not wanted. */
export function isWithheld({ shows }: Probe, { value, results }: Watchable, { reach }: Stage): boolean {
  return shows === "safe" && Boolean(value ?? results) && reach.values().some(({ formats }) => formats);
}

export interface Watching {
  edits: Edit[];
  /** Statements that report the variables which became globals, by the offsets of their declarations. */
  globals: Map<number, string>;
  /** The statements that are watched. */
  spans: Span[];
}

/** `adapted` are the language's own edits. One at the start of a statement only discards its value. */
export function watch(stage: Stage, { syntax, templates }: Grammar, adapted: readonly Edit[]): Watching {
  const { watched, results } = watchedIn(stage.block, syntax);
  const bySite = Map.groupBy(
    stage.choices.has("unwatched") ? [] : [...watched, ...results],
    ({ site }) => site,
  );
  const [opening, closing]: [Edit[], Edit[]] = [[], []];
  const around = ({ start, end }: Span, { open, close }: Frame): void => {
    opening.push({ start, text: open });
    closing.unshift({ start: end, text: close });
  };
  const globals = new Map<number, string>();
  // A watched statement gets its value kept and its semicolon here.
  const isOurs = ({ start: at, text }: Edit): boolean =>
    bySite.keys().some(({ start, end }) => at === start || (at === end && text === ";"));
  for (const [site, entries] of [...bySite].sort(([a], [b]) => a.start - b.start || b.end - a.end)) {
    const probes = entries.map(({ probe }) => probe);
    const before = probes.map(({ id }) => templates.begin(id)).join("");
    const after = templates.end(...probes.map(({ id }) => id));
    const isCaught = probes.some(({ throws }) => throws === "catch");
    const isShown =
      !(isCaught && site.results) &&
      !stage.choices.has(`void ${site.start}`) &&
      probes.some((probe) => probe.shows !== "nothing" && !isWithheld(probe, site, stage));
    const kept = isShown && site.results ? templates.keep(site.results) : "";
    const isGlobal = (piece: Piece): boolean => piece.node.start === site.start && stage.reach.has(piece);
    if (stage.block.pieces.some(isGlobal)) globals.set(site.start, before + kept + after);
    else if (site.value && site.isUsed) around(site.value, templates.keepAround({ before, after, isShown }));
    else {
      const [open, close] = site.declares ? ["", ""] : ["{", "}"];
      const guard = isCaught ? templates.guard : { open: "", close: "" };
      around(site, { open: open + before + guard.open, close: `;${guard.close}${kept}${after}${close}` });
      if (isShown && site.value) around(site.value, templates.keepAround());
      else opening.push(...adapted.filter(({ start }) => start === site.start));
    }
  }
  return {
    edits: [...adapted.filter((edit) => !isOurs(edit)), ...closing, ...opening],
    globals,
    spans: [...bySite.keys()],
  };
}

/** For a download, whose only probes are those of the statements that threw. */
export function plainGuards({ block, choices }: Stage, { syntax, templates }: Grammar): Edit[] {
  const { open, close } = templates.plainGuard(choices);
  return watchedIn(block, syntax).watched.flatMap(({ site }) => [
    { start: site.start, text: `${open} ` },
    { start: site.end, text: ` ${close}` },
  ]);
}
