import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Node, Program } from "oxc-parser";
import { stepsThatRan } from "../../../languages/common/script.ts";
import type { Snippet } from "../../../languages/language.ts";
import { candidateOf } from "../../../languages/typescript/download.ts";
import { candidatesFor, isRelative } from "../../../languages/typescript/driver/candidates.ts";
import { needsModule } from "../../../languages/typescript/parsed.ts";
import { dialectOfFile, isTyped, parse, walk } from "../../../languages/typescript/syntax.ts";
import { BUNDLES } from "../runtimes.ts";
import { nodeGlobalsIn, WEB_CLASSES } from "./globals.ts";
import { type Offer, offerOf, type Subject, survivesThrow, type Traits } from "./offer.ts";

const { compiles }: typeof import("../browser/workers/javascript/trial.ts") = await import(
  /* @vite-ignore */ pathToFileURL(path.join(BUNDLES, "trial", "main.js")).href
);

/** Syntax that takes a compiler, or Node's own modules. */
const NOT_IN_BROWSERS = /^(Decorator|AccessorProperty|JSX|TSImportEquals|TSExportAssignment)/;
/** Output that only Node words in this way. */
const NODE_SPEAKING = new RegExp(
  `\\b(?:Timeout|${WEB_CLASSES.join("|")}) [{[]|\\b(?:Float16Array|Proxy)\\(|\\bERR_[A-Z]|\\(node:|at node:`,
);

interface Survey {
  isPlain: boolean;
  globals: Set<string>;
  /** It calls `require` or `import` and drops the result. */
  loadsForEffects?: boolean;
  /** The modules that are loaded, and whether only for their effects. */
  imports: { specifier: string; isBare: boolean }[];
}

const isTypeOnly = (node: Node): boolean =>
  /^TS(Interface|TypeAlias)/.test(node.type) ||
  ("declare" in node && Boolean(node.declare)) ||
  ("importKind" in node && node.importKind === "type") ||
  ("exportKind" in node && node.exportKind === "type");

function survey(program: Program, code: string, name: string, interactive = false): Survey {
  const found: Survey = {
    isPlain: compiles({ action: "run", code, name, args: [], interactive }),
    globals: nodeGlobalsIn(program),
    imports: [],
  };
  walk(program, (node) => {
    if (isTypeOnly(node)) return false;
    const call = node.type === "ExpressionStatement" ? node.expression : undefined;
    const loaded = call?.type === "AwaitExpression" ? call.argument : call;
    const isRequire =
      loaded?.type === "CallExpression" &&
      loaded.callee.type === "Identifier" &&
      loaded.callee.name === "require";
    found.loadsForEffects ||= isRequire || loaded?.type === "ImportExpression";
    const source = "source" in node ? (node.source as Node | null) : undefined;
    const specifier = source?.type === "Literal" ? String(source.value) : "";
    if (source) found.imports.push({ specifier, isBare: "specifiers" in node && !node.specifiers.length });
    // Stripping a namespace takes its values with it.
    const hasValues = node.type === "TSModuleBlock" && !node.body.every(isTypeOnly);
    const isMeta = node.type === "MetaProperty" && node.meta.name === "import";
    if (hasValues || isMeta || NOT_IN_BROWSERS.test(node.type)) found.isPlain = false;
    return true;
  });
  return found;
}

// An article's examples are looked at one after another, with the same snippets before them.
const surveys = new WeakMap<Snippet, Survey>();

function surveyOf(snippet: Snippet, name: string): Survey {
  const isSaved = snippet.action === "save";
  const program = (): Program =>
    (isSaved ? parse(snippet.code, dialectOfFile(name)) : candidateOf(snippet).syntax).program;
  if (!surveys.has(snippet)) surveys.set(snippet, survey(program(), snippet.code, name, snippet.interactive));
  return surveys.get(snippet) as Survey;
}

/** Whether all these imports lead to saved modules that are portable. Adds the files to `reached`. */
function followsImports(
  { imports }: Survey,
  from: string,
  saved: Map<string, Snippet>,
  reached: Set<string>,
): boolean {
  return imports.every(({ specifier }) => {
    const wanted = path.posix.join(from, "..", specifier);
    const file = isRelative(specifier) && candidatesFor(wanted).find((each) => saved.has(each));
    if (!file || !/\.(json|m?[jt]s)$/.test(file)) return false;
    if (reached.has(file) || file.endsWith(".json")) return true;
    reached.add(file);
    const module = surveyOf(saved.get(file) as Snippet, file);
    return module.isPlain && !module.globals.size && followsImports(module, file, saved, reached);
  });
}

export function offerJavaScript(subject: Subject): Offer | undefined {
  const { result, steps } = subject;
  const errors = result.errors.flatMap(({ name, message }) => [name, message]);
  if (NODE_SPEAKING.test([result.stdout, result.stderr, ...errors].join("\n"))) return undefined;
  const ran = new Set(stepsThatRan(steps));
  const saved = new Map<string, Snippet>();
  const declared = new Set<string>();
  const withTypes = new Set<Snippet>();
  let isModuleSoFar = false;

  const all = steps.flatMap((step): Traits[] => {
    const { snippet } = step;
    if (snippet.action === "save") saved.set(path.posix.normalize(snippet.file as string), snippet);
    if (!ran.has(step)) return [];
    const candidate = candidateOf(snippet);
    const typed = isTyped(candidate.dialect);
    const name = path.posix.join(
      snippet.file ?? "file",
      "..",
      `example-${snippet.id + 1}.${typed ? "ts" : "js"}`,
    );
    const own = surveyOf(snippet, name);
    const reached = new Set<string>();
    const isPortable =
      own.isPlain &&
      own.globals.values().every((global) => declared.has(global)) &&
      followsImports(own, name, saved, reached) &&
      !snippet.twoslash?.files.length &&
      !survivesThrow(step);
    if (typed || reached.values().some((file) => file.endsWith("ts"))) withTypes.add(snippet);
    for (const [each, { isValue }] of candidate.names.declared) if (isValue) declared.add(each);
    // As in one file, what follows a module is part of it.
    const isModule = needsModule(candidate) || (isModuleSoFar && !candidate.syntax.isScript);
    isModuleSoFar ||= isModule;
    // What only works through Node's modules can matter only to code that uses them too.
    const reachesOthers =
      candidate.altersGlobals ||
      own.loadsForEffects ||
      ["globalThis", "global", "eval"].some((global) => candidate.names.used.has(global)) ||
      own.imports.some(({ specifier, isBare }) => isBare || isRelative(specifier));
    const hasEffects = isPortable ? candidate.hasEffects : reachesOthers;
    const { uses, declares } = candidate;
    return [{ snippet, uses, declares, isPortable, hasEffects, details: { name, isModule } }];
  });
  const offer = offerOf("javascript", all, subject);
  return offer?.runs.some(({ snippet }) => withTypes.has(snippet))
    ? { ...offer, runtime: "typescript" }
    : offer;
}
