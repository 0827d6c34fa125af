// An example as a program of its own, with the earlier code that it needs.
import path from "node:path";
import type { Node } from "oxc-parser";
import { projectPath } from "../../files.ts";
import { type Dependencies, needed } from "../common/needed.ts";
import { inputOf, shellWord, stepsThatRan, withInput } from "../common/script.ts";
import type { Download, Snippet, Step } from "../language.ts";
import { follow, isLocal } from "./imports.ts";
import { needsModule, type Parsed, parseSnippet } from "./parsed.ts";
import { unexport } from "./script.ts";
import { stageOf } from "./stage.ts";
import { isTyped, walk } from "./syntax.ts";
import { type Edit, Edited, offsetAt } from "../common/text.ts";

export interface Candidate extends Parsed, Dependencies {
  /** It may replace a built-in, or make a global. */
  altersGlobals: boolean;
}

/** Globals through which an example cannot leave anything behind. */
const HARMLESS = new Set(
  "console Math JSON Number String Boolean Array Map Set WeakMap Date RegExp Promise Error TypeError RangeError BigInt Intl URL undefined NaN Infinity parseInt parseFloat structuredClone".split(
    " ",
  ),
);
/** What Node cannot run by dropping types alone. */
const NEEDS_COMPILER =
  /^(TSEnumDeclaration|TSModuleDeclaration|TSParameterProperty|TSImportEqualsDeclaration|TSTypeAssertion|Decorator|JSX)/;

const READS_INPUT = /\bstdin\b|\breadFileSync\(0\b/;

// An article's downloads are made in one go, from the same snippets. Those live as long as the build, and a
// syntax tree is many times their size, so it is let go sooner.
const known = new Map<Snippet, Candidate>();

export function candidateOf(snippet: Snippet): Candidate {
  let candidate = known.get(snippet);
  if (!candidate) {
    const parsed = parseSnippet(snippet);
    const { used, usedAsValue, specifiers, declared, assigned } = parsed.names;
    const usesGlobal = usedAsValue
      .values()
      .some(
        (name) => (name in globalThis || name === "require") && !HARMLESS.has(name) && !declared.has(name),
      );
    const patches = /\b(prototype|[A-Z]\w*\.\w+\s*=[^=]|console\.(group|count|time|\w+\s*=))/.test(
      snippet.code,
    );
    const leaks = !isTyped(parsed.dialect) && assigned.values().some((name) => !declared.has(name));
    candidate = {
      ...parsed,
      // A type and a value may share a name, so declaring only a type does not end the need for the value.
      uses: [...used].filter((name) => !declared.get(name)?.isValue),
      declares: [...declared.keys()],
      altersGlobals: patches || leaks,
      hasEffects: usesGlobal || patches || leaks || specifiers.length > 0,
    };
    if (!known.size) setImmediate(() => known.clear());
    known.set(snippet, candidate);
  }
  return candidate;
}

/** An import statement as code that may stand inside a function. */
function dynamicImport(node: Node & { type: "ImportDeclaration" }, text: string): string {
  const slice = ({ start, end }: Node): string => text.slice(start, end);
  const options = node.attributes.length ? `, { with: { ${node.attributes.map(slice).join(", ")} } }` : "";
  const call = `await import(${slice(node.source)}${options})`;
  const values =
    node.importKind === "type"
      ? []
      : node.specifiers.filter((each) => !("importKind" in each) || each.importKind !== "type");
  const bindings = values.map((each) => {
    if (each.type === "ImportNamespaceSpecifier") return `const ${each.local.name} = ${call};`;
    return `const { ${each.type === "ImportSpecifier" ? slice(each.imported) : "default"}: ${each.local.name} } = ${call};`;
  });
  return node.specifiers.length ? bindings.join(" ") : `${call};`;
}

/** Lets the program go on after each statement that is said to throw, and did. */
function guards({ syntax, lifted, snippet }: Parsed, { caught = [] }: Step): Edit[] {
  const statements: Node[] = [];
  walk(syntax.program, (node) => {
    if (/^(?:Expression|Throw|Return)Statement$|^VariableDeclaration$/.test(node.type)) statements.push(node);
    return caught.length > 0;
  });
  statements.sort((a, b) => a.end - b.end);
  const offsets = caught.map((comment) => lifted.fromOriginal(offsetAt(snippet.code, comment)));
  const subjects = new Set(
    offsets.flatMap((offset) => statements.findLast(({ end }) => end <= offset) ?? []),
  );
  return [...subjects].flatMap(({ start, end }) => [
    { start, text: "try { " },
    { start: end, text: " } catch {}" },
  ]);
}

function bodyOf(example: Parsed, step: Step, nested: boolean, alone: boolean, moves: Edit[]): string {
  const { syntax, lifted, snippet } = example;
  const text = new Edited(lifted.text, moves);
  const edits = syntax.program.body.flatMap((node): Edit[] => {
    const { start, end } = node;
    if (node.type === "ImportDeclaration" && nested) {
      const source = text.text.slice(
        text.fromOriginal(node.source.start - 1) + 1,
        text.fromOriginal(node.source.end),
      );
      return [
        {
          start,
          end,
          text: dynamicImport(node, lifted.text).replaceAll(
            lifted.text.slice(node.source.start, node.source.end),
            source,
          ),
        },
      ];
    }
    if (node.type === "ExportAllDeclaration" && nested) return [{ start, end, text: "" }];
    const isAnswered =
      snippet.interactive && node.type === "ExpressionStatement" && node === syntax.program.body.at(-1);
    if (!isAnswered) return alone ? [] : unexport(node);
    return [
      { start, text: "console.dir(" },
      { start: node.expression.end, text: ")" },
    ];
  });
  const untouched = moves.filter(
    (move) => !edits.some(({ start, end = start }) => start <= move.start && move.start < end),
  );
  return new Edited(lifted.text, [...edits, ...untouched, ...guards(example, step)]).text;
}

/** Whether it calls anything outside its functions. */
function acts({ syntax }: Parsed): boolean {
  let found = false;
  walk(syntax.program, ({ type }) => {
    found ||= /^(?:Call|New|Await|Import|TaggedTemplate)Expression$/.test(type);
    return !found && !/Function/.test(type);
  });
  return found;
}

/** An example that throws. What it declared before that is handed out of the `try` for the later ones. */
function survived(body: string, { snippet, isEarlier }: Step, names: string[]): string {
  const kept = `declaredBy${snippet.id}`;
  const handler = isEarlier ? "catch {}" : 'catch (error) {\n  console.log("Uncaught", String(error));\n}';
  return [
    ...(names.length ? [`const ${kept} = {};`] : []),
    "try {",
    ...names.map((name) => `${kept}.${name} = () => ${name};`),
    body,
    `} ${handler}`,
    ...names.map((name) => `var ${name};\ntry { ${name} = ${kept}.${name}(); } catch {}`),
  ].join("\n");
}

function join(
  examples: Candidate[],
  steps: Step[],
  isModule: boolean,
  moves: Map<Parsed, Edit[]>,
): { text: string; inputs: Download["files"] } {
  const { header, around, files, enclose } = stageOf(steps, {
    isModule,
    process: examples.some(({ declares }) => declares.includes("process")) ? "globalThis.process" : "process",
    acts: (step) => acts(examples[steps.indexOf(step)] as Parsed),
  });
  const parts = [...header];
  const closings: string[] = [];
  const seen = new Set<string>();
  for (const [index, example] of examples.entries()) {
    const step = steps[index] as Step;
    const { declared, used, specifiers } = example.names;
    const mayThrow = Boolean(step.outcome.faults?.length && (step.isEarlier || step.snippet.interactive));
    const later = new Set(examples.slice(index + 1).flatMap(({ uses }) => uses));
    const names = [...declared.keys()].filter(
      (name) => !mayThrow || (later.has(name) && declared.get(name)?.isValue),
    );
    const { before = [], after = [], waits } = around.get(step) ?? {};
    parts.push(...before);
    if (names.some((name) => seen.has(name))) {
      parts.push(`// From here on, names are declared again.\n${isModule ? "await (async " : ";("}() => {`);
      closings.push("})();");
      seen.clear();
    }
    // A static import would run its module ahead of everything else, and the module may print.
    const loadsLate =
      examples.length > 1 && specifiers.some(({ text }) => isLocal(text)) && Boolean(step.outcome.stdout);
    const nested = closings.length > 0 || mayThrow || loadsLate;
    const body = bodyOf(example, step, nested, examples.length === 1, moves.get(example) ?? []);
    const guarded =
      parts.length && /^\s*[[(`+/-]/.test(body.replace(/^(\s*\/\/.*\n)+/, "")) ? `;${body}` : body;
    parts.push(mayThrow ? survived(body, step, names) : guarded, ...after);
    if (waits && enclose) closings.push(enclose);
    for (const name of [...used, ...names]) seen.add(name);
  }
  return { text: `${[parts.join("\n\n"), ...closings.reverse()].join("\n")}\n`, inputs: files };
}

function needsCompiler({ syntax, names }: Parsed): boolean {
  // Node wants full file names, and `import type` for types.
  let needs = names.specifiers.some(({ text }) => isLocal(text)) && names.usedAsValue.size > 0;
  walk(syntax.program, (node, parent) => {
    needs ||= NEEDS_COMPILER.test(node.type);
    const importsValue =
      node.type === "ImportSpecifier" &&
      node.importKind !== "type" &&
      parent?.type === "ImportDeclaration" &&
      parent.importKind !== "type";
    needs ||= importsValue && !names.usedAsValue.has(node.local.name);
    return !needs;
  });
  return needs;
}

export function download(steps: readonly Step[], root: string, folder: string): Download {
  const ran = stepsThatRan(steps);
  const runs = ran.length ? ran : steps.slice(-1);
  const last = (steps.at(-1) as Step).snippet;
  // Every entry of a transcript is kept.
  const kept = needed(
    runs.map((step) => {
      const example = candidateOf(step.snippet);
      const { uses, declares, hasEffects } = example;
      return { step, example, uses, declares, hasEffects: hasEffects || !step.isEarlier };
    }),
  );
  const examples = kept.map(({ example }) => example);
  const saved = new Map(
    steps.flatMap(({ snippet }) =>
      snippet.action === "save" ? [[path.join(folder, snippet.file as string), snippet] as const] : [],
    ),
  );

  const files = new Map([...saved].map(([file, { code }]) => [file, code]));
  const moves = new Map<Parsed, Edit[]>();
  for (const example of examples) {
    const reach = follow(example.snippet, example.names.specifiers, root, folder, saved);
    for (const entry of reach.files) files.set(...entry);
    if (example.snippet.includedFrom === undefined && example.snippet.file === undefined) continue;
    moves.set(
      example,
      [...reach.targets].map(([{ start, end }, target]) => ({
        start,
        end,
        text: JSON.stringify(`./${projectPath(folder, target)}`),
      })),
    );
  }
  const typed = examples.some(({ dialect }) => isTyped(dialect));
  const hasJsx = examples.some(({ names }) => names.hasJsx);
  const isModule = examples.some(needsModule);
  const usesRequire =
    isModule &&
    examples.some(({ names }) => names.used.has("require")) &&
    !examples.some(({ names }) => names.declared.has("require"));
  const prelude = usesRequire
    ? 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);\n\n'
    : "";
  const keptSteps = kept.map(({ step }) => step);
  const { text, inputs } = join(examples, keptSteps, isModule, moves);

  // The files keep their places relative to each other, under the nearest folder that holds them all.
  let top = folder;
  while ([...files.keys()].some((file) => projectPath(top, file).startsWith("../"))) top = path.dirname(top);
  const extension = hasJsx ? "tsx" : typed ? "mts" : isModule ? "mjs" : "cjs";
  const stem = files.has(path.join(folder, `example.${extension}`)) ? "run-example" : "example";
  const name = projectPath(top, path.join(folder, `${stem}.${extension}`));
  const quoted = [name, ...last.args].map(shellWord);
  return {
    files: [
      { name, text: prelude + text },
      ...inputs,
      ...[...files].map(([file, text]) => ({ name: projectPath(top, file), text })),
    ],
    isFixed: !examples.some(({ names }) => names.specifiers.some(({ text }) => isLocal(text))),
    command: withInput(
      `${(typed || hasJsx) && examples.some(needsCompiler) ? "npx tsx" : "node"} ${quoted.join(" ")}`,
      inputs.length ? undefined : inputOf(keptSteps, READS_INPUT),
    ),
  };
}
