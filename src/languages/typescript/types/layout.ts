// Decides which files the type checker is given for a scope, and in which worlds.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { ancestors } from "../../../files.ts";
import type { Fault, PackageSet, Scope, Snippet } from "../../language.ts";
import { packageOf } from "../driver/candidates.ts";
import { CODE_FILE, follow, isInSet, isLocal, type Reach } from "../imports.ts";
import { namesOf, type Specifier } from "../names.ts";
import type { Parsed } from "../parsed.ts";
import { dialectOfFile, isTyped, parse, type Syntax, walk } from "../syntax.ts";
import { type Edit, Edited, offsetAt, positionAt } from "../../common/text.ts";
import { hasPragma, type Member, segmentUnits } from "./segments.ts";
import type { Piece, Unit, World } from "./unit.ts";
import { wantsTypes } from "../results.ts";

export interface Layout {
  units: Unit[];
  /** Paths on which the result depends. */
  inputs: Set<string>;
  /** Every import is of a file whose possible places are among them. */
  complete: boolean;
  /** What is wrong before the compiler has been asked, by snippet. */
  faults: Map<number, Fault[]>;
}

let files = 0;

function identifiersOf({ program }: Syntax, toSnippet: (offset: number) => number): Piece["identifiers"] {
  const spans = new Map<number, { start: number; end: number }>();
  walk(program, (node) => {
    if (node.type !== "Identifier" && node.type !== "PrivateIdentifier" && node.type !== "JSXIdentifier")
      return true;
    // An identifier's own span takes in its type annotation.
    const start = toSnippet(node.start);
    spans.set(start, { start, end: start + node.name.length + (node.type === "PrivateIdentifier" ? 1 : 0) });
    return true;
  });
  return [...spans.values()];
}

class Planner {
  readonly layout: Layout = { units: [], inputs: new Set(), complete: true, faults: new Map() };
  readonly members: Member[] = [];
  readonly #root: string;
  readonly #folder: string;
  readonly #set: PackageSet | undefined;
  readonly #id = ++files;
  /** What the scope imports. A package may declare globals, so only scopes that import the same can share. */
  readonly #packages: string[];
  readonly #importsFiles: boolean;
  #saved = new Map<string, Snippet>();
  /** Counts the changes that give this scope a world of its own. */
  #changes = 0;

  constructor(root: string, { folder, packages }: Scope, all: readonly Parsed[]) {
    const specifiers = all.flatMap(({ names }) => [
      ...names.specifiers.map(({ text }) => text),
      ...(names.hasJsx ? ["jsx"] : []),
    ]);
    this.#root = root;
    this.#folder = folder;
    this.#set = packages?.npm;
    this.#packages = [...new Set(specifiers.filter((each) => !isBuiltin(each)))].sort();
    this.#importsFiles = specifiers.some(isLocal);
  }

  pathFor = (extension: string): string =>
    path.join(this.#folder, `example-${++files}.runpress.${extension}`);

  save(snippet: Snippet): void {
    const name = snippet.file as string;
    if (!CODE_FILE.test(name) && !name.endsWith(".json")) return;
    this.#saved = new Map(this.#saved).set(path.join(this.#folder, name), snippet);
    this.#changes++;
  }

  example(parsed: Parsed): void {
    const { snippet, names, lifted, syntax } = parsed;
    const changesWorld = names.augments || hasPragma(parsed);
    if (changesWorld) this.#changes++;
    const reach = this.#follow(snippet, names.specifiers, lifted.toOriginal.bind(lifted));
    // The compiler looks beside the article, and included code may mean files that are somewhere else.
    const moved = snippet.includedFrom !== undefined || snippet.file !== undefined;
    const edits = [...(moved ? reach.targets : [])].map(([{ start, end }, target]) => ({
      start,
      end,
      text: JSON.stringify(target),
    }));
    const before = this.#saved;
    const ambient = this.#ambientModules(parsed);
    this.members.push({
      parsed,
      code: new Edited(lifted.text, [
        ...ambient,
        ...edits.filter(({ start }) => !ambient.some((each) => each.start <= start && start < each.end)),
      ]),
      world: this.#world(),
      imported: [...reach.files.keys()],
      identifiers: wantsTypes(snippet)
        ? identifiersOf(syntax, (offset) => lifted.toOriginal(offset))
        : undefined,
    });
    if (!changesWorld || snippet.action !== "check") return;
    this.#saved = before;
    this.#changes++;
  }

  /**
   * `declare module "x"` for an x that is not there declares it, but only in a file that is not a module.
   * Such statements get a declaration file of their own. Returns the edits that take them out.
   */
  #ambientModules({ snippet, syntax, lifted }: Parsed): Required<Edit>[] {
    const exists = (name: string): boolean =>
      isBuiltin(name) ||
      isLocal(name) ||
      isInSet(name, this.#set) ||
      ancestors(this.#folder).some((each) => fs.existsSync(path.join(each, "node_modules", packageOf(name))));
    const statements = syntax.program.body.filter(
      (node) => node.type === "TSModuleDeclaration" && node.id.type === "Literal" && !exists(node.id.value),
    );
    for (const { start, end } of statements) {
      this.layout.complete = false;
      const file = this.pathFor("d.ts");
      const [from, to] = [lifted.toOriginal(start), lifted.toOriginal(end)];
      this.#saved = new Map(this.#saved).set(file, { ...snippet, code: snippet.code.slice(from, to) });
      this.#changes++;
      this.#file(snippet, file, from, to, true);
    }
    return statements.map(({ start, end }) => ({ start, end, text: ";" }));
  }

  /** A saved file is checked as the module that it is. It sees no example. */
  savedFile({ snippet, dialect }: Parsed): void {
    const own = path.join(this.#folder, snippet.file as string);
    const named = CODE_FILE.test(own) && isTyped(dialectOfFile(own)) === isTyped(dialect);
    this.#file(
      snippet,
      named ? own : this.pathFor(isTyped(dialect) ? "ts" : "jsx"),
      0,
      snippet.code.length,
      isTyped(dialect),
    );
  }

  twoslash({ snippet, dialect }: Parsed, hasScripts: boolean): void {
    const { files: named = [], options = {} } = snippet.twoslash ?? {};
    const extension = isTyped(dialect) ? dialect : snippet.fence === "jsx" ? "jsx" : "js";
    const starts = named.map(({ line }) => offsetAt(snippet.code, { line, column: 1 }));
    const parts = [
      { file: this.pathFor(extension), start: 0, end: starts[0] ?? snippet.code.length },
      ...named.map(({ name, line }, index) => ({
        file: path.join(this.#folder, name),
        start: Math.min(offsetAt(snippet.code, { line: line + 1, column: 1 }), snippet.code.length),
        end: starts[index + 1] ?? snippet.code.length,
      })),
    ];
    for (const { file, start, end } of parts.slice(1)) {
      this.#saved = new Map(this.#saved).set(file, { ...snippet, code: snippet.code.slice(start, end) });
    }
    const first = this.layout.units.length;
    for (const { file, start, end } of parts)
      if (CODE_FILE.test(file)) this.#file(snippet, file, start, end, true);
    if (hasScripts || named.length || /\bdeclare\s+(global|module)\b|<reference\s/.test(snippet.code))
      this.#changes++;
    const world = this.#world(isTyped(dialect) ? options : { checkJs: "true", ...options });
    for (const unit of this.layout.units.slice(first)) unit.world = { ...world, hasScripts };
  }

  #file(snippet: Snippet, file: string, start: number, end: number, checked: boolean): void {
    const text = snippet.code.slice(start, end);
    const syntax = parse(text, dialectOfFile(file));
    const toSnippet = (offset: number): number => start + offset;
    const reach = this.#follow(
      { ...snippet, file: path.relative(this.#folder, file) },
      namesOf(syntax.program).specifiers,
      toSnippet,
    );
    const identifiers = wantsTypes(snippet) ? identifiersOf(syntax, toSnippet) : undefined;
    const piece: Piece = {
      snippet,
      start: 0,
      end: text.length,
      identifiers,
      toSnippet,
      toUnit: (offset) => offset - start,
    };
    const imported = [...reach.files.keys()].map((each) => ({ file: each, snippet }));
    this.layout.units.push({ path: file, text, pieces: [piece], world: this.#world(), checked, imported });
  }

  #follow(snippet: Snippet, specifiers: readonly Specifier[], toSnippet: (offset: number) => number): Reach {
    const reach = follow(snippet, specifiers, this.#root, this.#folder, this.#saved, this.#set);
    for (const file of reach.tried) this.layout.inputs.add(file).add(file.replace(/(?<!\.d)\.ts$/, ".d.ts"));
    this.layout.complete &&= reach.complete;
    if (reach.forbidden) {
      const at = { snippet: snippet.id, ...positionAt(snippet.code, toSnippet(reach.forbidden.start)) };
      const message = `\`${reach.forbidden.text}\` leads outside the project, or to a file that may hold secrets`;
      this.layout.faults.set(snippet.id, [
        { phase: "dependency", message, at, hint: "Copy the file into the project." },
      ]);
    }
    return reach;
  }

  #world(flags: Record<string, string> = {}): World {
    const own = this.#changes || this.#importsFiles ? [this.#id, this.#changes] : [];
    const folder = this.#packages.length || own.length || this.#set ? this.#folder : undefined;
    const key = JSON.stringify([own, this.#packages, folder, flags, this.#set?.folder]);
    return { key, saved: this.#saved, flags, folder, set: this.#set };
  }
}

/** `parsed` has an entry for each snippet that is not a `save`. For `hasScripts`, see `World`. */
export function layOut(
  scope: Scope,
  parsed: ReadonlyMap<number, Parsed>,
  root: string,
  hasScripts: boolean,
): Layout {
  const all = [...parsed.values()];
  const planner = new Planner(root, scope, all);
  // JavaScript needs the compiler only to lend its types to TypeScript, or to show them.
  const lastNeeded =
    all.findLast(({ dialect, snippet }) => isTyped(dialect) || snippet.types)?.snippet.id ?? -1;
  for (const snippet of scope.snippets.slice(0, lastNeeded + 1)) {
    const each = parsed.get(snippet.id);
    if (!each) planner.save(snippet);
    else if (snippet.twoslash) planner.twoslash(each, hasScripts);
    else if (snippet.file !== undefined && snippet.action === "check") planner.savedFile(each);
    else planner.example(each);
  }
  planner.layout.units.push(...segmentUnits(planner.members, planner.pathFor));
  return planner.layout;
}
