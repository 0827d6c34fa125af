// Writes the source of one program: imports, declarations, then a function for each unit of fragments.
import type { Span } from "../common/subjects.ts";
import type { Edit } from "../common/text.ts";
import { Code } from "./code.ts";
import type { Dialect, Grammar, Used } from "./dialect.ts";
import { type Block, type Piece, textOf } from "./split.ts";
import { type Stage, shares } from "./stages.ts";
import { declarationsOf, renamings, type Unit } from "./units.ts";
import { OWN_PROBES, plainGuards, type Watching, watch } from "./watch.ts";

/** `watched` reports to Runpress. `plain` has the author's lines untouched, for the compiler to quote. */
export type Style = "watched" | "plain" | "download";

/** A declaration, and how the names in it are spelt. */
interface Copy {
  piece: Piece;
  renaming: ReadonlyMap<string, string>;
}

/** A piece with the comments above it and beside it. */
function extentOf(piece: Piece, { pieces, comments, snippet }: Block): Span {
  const endOf = ({ end }: Span): number => {
    const beside = comments.find(
      ({ start }) => start >= end && /^[ \t]*$/.test(snippet.code.slice(end, start)),
    );
    return beside ? beside.start + snippet.code.slice(beside.start, beside.end).trimEnd().length : end;
  };
  const previous = pieces.findLast(({ start }) => start < piece.start);
  return { start: previous ? endOf(previous) : 0, end: endOf(piece) };
}

/** In the article's order, except that a replacement comes before the earlier declarations that use it. */
function ordered(copies: readonly Copy[]): Copy[] {
  const inArticle = copies.toSorted(
    ({ piece: a }, { piece: b }) => a.snippet.id - b.snippet.id || a.start - b.start,
  );
  const spell = ({ renaming }: Copy, names: Iterable<string>): string[] =>
    [...names].map((name) => renaming.get(name) ?? name);
  const providers = Map.groupBy(
    inArticle.flatMap((copy) =>
      spell(copy, copy.piece.owners ? [] : copy.piece.names).map((name) => ({ name, copy })),
    ),
    ({ name }) => name,
  );
  const [seen, result] = [new Set<Copy>(), [] as Copy[]];
  const visit = (copy: Copy): void => {
    if (seen.has(copy)) return;
    seen.add(copy);
    const ambient = inArticle.slice(0, inArticle.indexOf(copy)).filter(({ piece }) => piece.isAmbient);
    const needed = spell(copy, copy.piece.uses).flatMap((name) => providers.get(name)?.[0]?.copy ?? []);
    const isLaterInBlock = ({ piece }: Copy): boolean =>
      piece.snippet === copy.piece.snippet && piece.start > copy.piece.start;
    for (const each of [...ambient, ...needed]) if (!isLaterInBlock(each)) visit(each);
    result.push(copy);
  };
  inArticle.forEach(visit);
  return result;
}

class Writer {
  readonly code = new Code();

  readonly #grammar: Grammar;
  readonly #style: Style;
  readonly #stages: readonly Stage[];
  readonly #watching = new Map<Stage, Watching>();

  constructor(grammar: Grammar, style: Style, stages: readonly Stage[]) {
    this.#grammar = grammar;
    this.#style = style;
    this.#stages = stages;
  }

  stageOf(piece: Piece): Stage {
    return this.#stages.find(
      ({ block }) => block.snippet === piece.snippet && block.pieces.some(({ node }) => node === piece.node),
    ) as Stage;
  }

  watching(stage: Stage): Watching {
    const known = this.#watching.get(stage);
    if (known) return known;
    const { block, choices, statements } = stage;
    const laterStages =
      this.#style === "download" ? this.#stages.slice(this.#stages.indexOf(stage) + 1) : undefined;
    const later = laterStages?.flatMap((each) => each.statements.map(textOf)).join("\n");
    const adapt = (piece: Piece): Edit[] =>
      this.#grammar.templates.adapt({
        node: piece.node,
        code: block.snippet.code,
        isStatement: statements.includes(piece),
        isRun: block.snippet.action === "run",
        isLast: piece === (block.whole ?? block).pieces.at(-1) && piece.node.end === piece.end,
        choices,
        later,
      });
    const pieces = new Map(block.pieces.map((piece) => [piece.node, piece])).values();
    const edits = block.kind === "program" ? [] : [...pieces].flatMap(adapt);
    const caught = this.#style === "download" ? plainGuards(stage, this.#grammar) : [];
    const plain = { edits: [...caught, ...edits], globals: new Map(), spans: [] };
    const watching = this.#style === "watched" ? watch(stage, this.#grammar, edits) : plain;

    this.#watching.set(stage, watching);
    return watching;
  }

  /** Writes pieces, keeping the comments and the layout of those that are neighbours. */
  pieces(copies: readonly Copy[], indent = ""): void {
    const { code } = this;
    let last: (Span & { block: Block }) | undefined;
    for (const [index, { piece, renaming }] of copies.entries()) {
      const stage = this.stageOf(piece);
      const family = copies.filter((each) => each.piece.node === piece.node);
      const isWhole = family.length === piece.siblings && family.every((each) => each.renaming === renaming);
      if (isWhole && family[0] !== copies[index]) continue;
      const item = isWhole ? undefined : piece.item;
      const { block } = stage;
      const span = item ?? extentOf(piece, block.whole ?? block);
      const continues = !item && last?.block === block && last.end === span.start;
      if (last && !continues) code.line(this.#style === "download" && piece.kind !== "import" ? "\n" : "");
      const blank = continues ? "" : (/^\s*\n/.exec(block.snippet.code.slice(span.start))?.[0] ?? "");
      const words = (isWhole ? family.map((each) => each.piece) : [piece]).flatMap((each) => each.words);
      const renamed = words.flatMap(({ start, end, text, isMember }) => {
        const name = renaming.get(text);
        const isMethod = (): boolean =>
          stage.view.values().some((each) => each.owners && each.names.includes(text));
        return name && (!isMember || isMethod()) && !block.snippet.code.endsWith("std::", start)
          ? { start, end, text: name }
          : [];
      });
      const start = span.start + blank.length;
      // An insertion before the piece belongs to its neighbour, and one where the two touch is made once.
      const first = piece.start + Number(continues && start === piece.start);
      const own = this.watching(stage).edits.filter((edit) => edit.start >= first || edit.end);
      const edits = [
        ...(indent ? indentation(piece, { start, end: span.end }, indent) : []),
        ...own,
        ...renamed,
      ];
      code.text +=
        item?.before.replace(/\w+/g, (name) => renaming.get(name) ?? name) ?? (continues ? "" : indent);
      code.quote(block.snippet, start, span.end, edits);
      code.text += item?.after ?? "";
      last = { ...span, block };
    }
    if (last) code.line("");
  }
}

/** Indents each line of a span, except inside a string. */
function indentation({ snippet, nodes }: Piece, span: Span, indent: string): Edit[] {
  const strings = nodes.flatMap((node) => node.find(/string/));
  return [...snippet.code.slice(span.start, span.end).matchAll(/\n(?=[^\n])/g)]
    .map(({ index }) => span.start + index + 1)
    .filter((at) => !strings.some(({ start, end }) => start < at && at < end))
    .map((start) => ({ start, text: indent }));
}

/** Where the statements begin that may throw without ending the process. None of them declares a variable for later. */
function guardFrom(stage: Stage, later: readonly Stage[], { templates }: Grammar): number | undefined {
  const { statements, block } = stage;
  const used = new Set(later.flatMap((each) => each.statements.flatMap(({ uses }) => [...uses])));
  const isExpected = block.snippet.expects === "throw";
  const from = statements.findLastIndex(({ names }) => shares(names, used)) + 1;
  const nodes = statements.slice(from).map(({ node }) => node);
  const isFree = statements.every(({ names }) => !names.length) && templates.isGuardFree?.(nodes);
  return later.length && nodes.length && (isExpected || isFree) && !stage.choices.has("unguarded")
    ? from
    : undefined;
}

function writeUnit(writer: Writer, unit: Unit, style: Style, grammar: Grammar): void {
  const { templates } = grammar;
  const { code } = writer;
  const maps = renamings(unit);
  const declared = new Set<string>();
  let depth = 1;
  const indent = (): string => (style === "download" ? templates.indent.repeat(depth) : "");
  for (const [index, stage] of unit.stages.entries()) {
    const later = unit.stages.slice(index + 1);

    const { statements, block, choices } = stage;
    const names = statements.flatMap((piece) => piece.names);
    if (style === "download" && statements.length && !code.text.endsWith("{\n")) code.line("");
    if (!templates.shadows && shares(names, declared)) {
      code.line(`${indent()}{`);
      depth++;
    }
    for (const name of names) declared.add(name);
    const copies = statements.map((piece) => ({ piece, renaming: maps[index] as Copy["renaming"] }));
    const goesOn = later[0]?.block.snippet === block.snippet;
    const isGuarded =
      !goesOn && (style === "watched" || (style === "download" && block.snippet.expects === "throw"));
    const unguarded = (isGuarded ? guardFrom(stage, later, grammar) : undefined) ?? copies.length;
    for (const report of writer.watching(stage).globals.values()) code.line(report);
    writer.pieces(copies.slice(0, unguarded), indent());
    if (unguarded < copies.length) {
      const { open, close } = style === "download" ? templates.plainGuard(choices) : templates.guard;
      code.line(indent() + open);
      writer.pieces(copies.slice(unguarded), indent() && indent() + templates.indent);
      code.line(indent() + close);
    }
    if (style !== "download" && !goesOn && (later.length || unit.isOpen)) code.line(templates.pause);
  }
  while (--depth) code.line(`${indent()}}`);
}

function declarationsIn(units: readonly Unit[]): Copy[] {
  const copies = new Map<Piece, Map<string, Copy>>();
  const none = new Map<string, string>();
  for (const unit of units) {
    const maps = renamings(unit);
    for (const [index, stage] of unit.stages.entries()) {
      const map = maps[index] as Map<string, string>;
      for (const piece of declarationsOf(stage, unit)) {
        const identity = [...piece.names, ...(piece.owners ?? [])]
          .map((name) => map.get(name) ?? name)
          .join();
        const own = copies.get(piece) ?? new Map<string, Copy>();
        if (!own.has(identity))
          own.set(identity, { piece, renaming: shares(map.keys(), piece.mentions) ? map : none });
        copies.set(piece, own);
      }
    }
  }
  return ordered([...copies.values()].flatMap((own) => [...own.values()]));
}

/** The declarations of other examples that a program gets. It gets none until it has failed without them. */
export function inheritedBy({ reach, block }: Stage): Piece[] {
  const earlier = [...reach].filter(({ snippet }) => snippet !== block.snippet);
  const mentions = new Set(block.pieces.flatMap((piece) => [...piece.mentions]));
  const isCalledFor = ({ kind, isGlobal, names }: Piece): boolean =>
    (kind !== "import" || Boolean(isGlobal)) && shares(names, mentions);
  return earlier.some(isCalledFor) ? earlier : [];
}

/** The test functions of a block whose output a comment pins, with the probes that mark what they print. */
export function pinsOf(
  { pieces, comments, snippet }: Block,
  dialect: Pick<Dialect, "pin">,
): (Span & { unordered: boolean; name: string; probe: number })[] {
  return pieces.flatMap(({ node, names }, index) => {
    const pin = dialect.pin?.(node, comments, snippet.code);
    return pin ? { ...pin, name: names[0] as string, probe: 2 * OWN_PROBES + index } : [];
  });
}

export interface Generated {
  code: Code;
  /** It talks to Runpress, so it needs the runtime. */
  reports: boolean;
}

/** `stages` are all of the scope's, for the declarations that the units inherit. */
export function generate(
  units: readonly Unit[],
  stages: readonly Stage[],
  grammar: Grammar & Pick<Dialect, "pin">,
  style: Style,
): Generated {
  const { templates } = grammar;
  const own = units.flatMap((unit) => unit.stages);
  const { block, choices } = own[0] as Stage;
  const writer = new Writer(grammar, style, stages);
  const { code } = writer;
  const isProgram = block.kind === "program";
  const isAlone = isProgram && !choices.has("inherits");
  const copies = declarationsIn(units).filter(({ piece }) => !isAlone || piece.snippet === block.snippet);
  const pins = style === "watched" && block.kind === "tests" ? pinsOf(block, grammar) : [];
  const isWatched = [
    ...copies.map(({ piece }) => piece),
    ...own.flatMap(({ statements }) => statements),
  ].some((piece) =>
    writer
      .watching(writer.stageOf(piece))
      .spans.some(({ start }) => (piece.item ?? piece).start <= start && start < (piece.item ?? piece).end),
  );
  const reports = style !== "download" && (isWatched || block.kind === "fragment" || pins.length > 0);
  const [headers, imports, rest] = [/header/, /import/, /declaration|variable|statement/].map((kind) =>
    copies.filter(({ piece }) => kind.test(piece.kind)),
  ) as [Copy[], Copy[], Copy[]];
  const isComplete = isProgram && (!templates.header || headers.length > 0);

  if (isAlone && isComplete && !reports) {
    code.quote(block.snippet, 0, block.snippet.code.length, []);
    code.line("");
    return { code, reports };
  }
  const pieces = [...rest.map(({ piece }) => piece), ...own.flatMap(({ statements }) => statements)];
  const spell = (some: readonly Piece[]): Used => ({
    code: some.map(textOf).join("\n"),
    names: new Set(some.flatMap(({ uses }) => [...uses])),
  });
  const allChoices = new Set(own.flatMap((stage) => [...stage.choices]));
  if (pieces.some((piece) => writer.stageOf(piece).choices.has("all imports"))) allChoices.add("all imports");
  const gap = (): void => void (code.text && !code.text.endsWith("\n\n") && code.line(""));
  if (templates.header && !isComplete) code.line(`${templates.header}\n`);
  else writer.pieces(headers);
  const text = spell(pieces);
  const unused = imports.filter(
    ({ piece }) =>
      !(isProgram && piece.snippet === block.snippet) &&
      templates.isUnused?.(textOf(piece), piece.names, text, allChoices),
  );
  writer.pieces(imports.filter((copy) => !unused.includes(copy)));
  // An import that nothing uses is still checked, under Go's blank name.
  for (const { piece } of style === "download" ? [] : unused) {
    const { start, end } = piece.item ?? piece;
    code.text += "import _ ";
    code.quote(piece.snippet, piece.snippet.code.indexOf('"', start), end, []);
    code.line("");
  }
  const lacking = isComplete ? pieces.filter(({ snippet }) => snippet !== block.snippet) : pieces;
  const declared = new Set(
    [...imports.map(({ piece }) => piece), ...pieces].flatMap(({ owners, names }) => (owners ? [] : names)),
  );
  const written = new Set(imports.map(({ piece }) => textOf(piece)));
  for (const line of templates.supply?.(spell(lacking), declared, allChoices) ?? [])
    if (!written.has(line)) code.line(line);
  const isFull =
    isWatched || own.some(({ block: { snippet } }) => snippet.inline || snippet.expects === "throw");
  if (reports) code.line(templates.runtime(isFull, text));
  gap();
  writer.pieces(rest);
  gap();

  if (pins.length) {
    const calls = pins.map(({ name, probe }) => `${templates.begin(probe)}${name}();${templates.end(probe)}`);
    code.line(templates.pinned?.(calls) ?? "");
  }
  if (block.kind !== "fragment") return { code, reports };
  const names = units.map((_, index) => `runpress_unit_${index}`);
  for (const [index, unit] of units.entries()) {
    const nodes = unit.stages.flatMap(({ statements }) => statements.map(({ node }) => node));
    const { open, close } =
      style === "download" ? templates.plainMain(nodes) : templates.unit(names[index] as string);
    code.line(open);
    writeUnit(writer, unit, style, grammar);
    code.line(close);
  }
  if (style !== "download") code.line(templates.main(names));
  return { code, reports };
}
