// What Go's top-level declarations are, and which statements can be watched.
import type { Dialect, Role, Syntax, Watchable } from "../compiled/dialect.ts";
import type { Node } from "../compiled/tree.ts";

/** The names that `go test` looks for. */
const TEST = /^(?:Test|Benchmark|Fuzz|Example)(?!\p{Ll})/u;
/** Methods that the standard library calls if a type has them. */
const FORMATS = /^(?:String|Error|GoString|Format)$/;
const HOOKS = /^(?:(?:Unm|M)arshal\w+|Unwrap|Is|As|LogValue|WriteTo|ReadFrom|IsZero)$/;
/** Their results are a count and an error, which no comment is about. */
const PRINTS = /^(?:fmt\.F?[pP]rint\w*|log\.\w+|print|println|panic|close|delete|clear)$/;

/** `rand` of `math/rand/v2`, and `yaml` of `gopkg.in/yaml.v3` */
export const packageName = (path: string): string =>
  /\w*$/.exec(path.replace(/[/.]v\d+$|[-.]go$/, ""))?.[0] ?? "";

/** The variables that a node declares. */
export function variablesOf(node: Node): Node[] {
  const isShort = node.children.some(({ type }) => type === ":=");
  const names = isShort ? ((node.get("left") ?? node.get("alias"))?.named ?? []) : [];
  const specs =
    node.type === "var_declaration"
      ? (node.named[0]?.type === "var_spec_list" ? node.named[0] : node).named
      : [];
  return [...names, ...specs.flatMap((spec) => spec.all("name"))].filter(({ text }) => text !== "_");
}

const texts = (nodes: readonly Node[]): string[] => nodes.map(({ text }) => text);

function importRole(spec: Node): Role {
  const path = spec.get("path")?.text.slice(1, -1) ?? "";
  const name = spec.get("name")?.text ?? packageName(path);
  const names = name === "_" || name === "." ? [] : [name];
  const item = { start: spec.start, end: spec.end, before: "import ", after: "" };
  return {
    kind: "import",
    names,
    keys: [...names, `import ${name} ${path}`],
    isAmbient: !names.length,
    item,
  };
}

function functionRole(node: Node, name: string): Role {
  if (name === "init") return { kind: "declaration", isHook: true };
  const parameters = node.get("parameters")?.text ?? "";
  const isTest =
    TEST.test(name) &&
    (name.startsWith("Example")
      ? parameters === "()" && !node.get("result")
      : parameters.includes("testing."));
  return {
    kind: "declaration",
    names: [name],
    entry: name === "main" ? "main" : isTest ? "test" : undefined,
  };
}

function roles(node: Node): Role[] {
  const name = node.get("name")?.text ?? "";
  switch (node.type) {
    case "package_clause":
      return [{ kind: "header" }];
    case "import_declaration":
      return node.find(/^import_spec$/).length
        ? node.find(/^import_spec$/).map(importRole)
        : [{ kind: "import" }];
    case "function_declaration":
      return [functionRole(node, name)];
    case "method_declaration": {
      const owner = node.get("receiver")?.find(/^type_identifier$/)[0]?.text ?? "";
      const [formats, keys] = [FORMATS.test(name), [`${owner}.${name}`]];
      const isHook = formats || HOOKS.test(name);
      return [
        { kind: "declaration", names: [name], keys, owners: [owner], formats, isHook, isImplicit: isHook },
      ];
    }
    case "type_declaration":
    case "const_declaration":
      return [
        {
          kind: "declaration",
          isType: node.type === "type_declaration",
          names: texts(node.named.flatMap((spec) => spec.all("name"))).filter((each) => each !== "_"),
        },
      ];
    case "var_declaration": {
      const kind = node.lineAbove.startsWith("//go:embed") ? "declaration" : "variable";
      return [{ kind, names: texts(variablesOf(node)), isGlobal: true }];
    }
    default:
      return [
        { kind: "statement", names: node.type === "short_var_declaration" ? texts(variablesOf(node)) : [] },
      ];
  }
}

function binds(node: Node): ReturnType<Syntax["binds"]> {
  const names = /(?:parameter_declaration|^(?:const|type)_spec)$/.test(node.type)
    ? node.all("name")
    : variablesOf(node);
  if (node.type === "type_switch_statement")
    return { names, start: node.get("value")?.end ?? node.start, end: node.end };
  const owner = node.above(
    /^(?:block|func_literal|function_type|method_elem|(?:function|method)_declaration|(?:if|for|\w+_switch)_statement|\w+_case)$/,
  );
  return names.length ? { names, start: node.end, end: owner?.end ?? node.end } : undefined;
}

function watchable(node: Node, isTop: boolean): Watchable | undefined {
  const { type, start, end, parent } = node;
  if (node.isBroken || !(isTop || parent?.type === "statement_list")) return undefined;
  const [first] = node.named;
  if (type === "expression_statement" && first) {
    const prints = first.type === "call_expression" && PRINTS.test(first.get("function")?.text ?? "");
    return { kind: "expression", start, end, value: prints ? undefined : first };
  }
  if (type === "return_statement")
    return first?.named.length === 1 && node.above(/^func(?:_literal|tion_declaration)$|^method/)
      ? { kind: "statement", start, end, value: first, isUsed: true }
      : undefined;
  if (/var_declaration$/.test(type)) {
    const names = texts(variablesOf(node));
    return { kind: "statement", start, end, declares: true, results: names.length ? names : undefined };
  }
  if (/^(?:assignment|inc|dec)_statement$/.test(type) && first) {
    const targets = (first.type === "expression_list" ? first.named : [first]).filter(
      ({ text }) => text !== "_",
    );
    const isPlain = targets.length && !first.find(/^call_expression$/).length;
    return { kind: "statement", start, end, results: isPlain ? texts(targets) : undefined };
  }
  // A function may end with one of these instead of `return`, so nothing can be put after it.
  const mayTerminate = parent?.named.at(-1) === node && node.find(/^return_statement$/).length > 0;
  const isBlock = /^(?:block|(?:for|if|select|\w+_switch)_statement)$/.test(type);
  return isBlock && !mayTerminate ? { kind: "block", start, end } : undefined;
}

export const syntax: Syntax = {
  grammar: "go",
  wrapper: ["", "\n"],
  endsAtLine: true,
  roles,
  binds,
  guards: /^(?:(?:function|method)_declaration|func_literal)$/,
  inspects: /^type_(?:assertion_expression|switch_statement)$/,
  watchable,
  effects:
    /^(?:os|io|ioutil|bufio|net|http|exec|time|rand|log|syscall|sql|filepath|Scan\w*|Sprint\w*|Fprint\w*|Errorf|Marshal\w*|Unmarshal|Is|As)$/,
};

/** As `go test` finds it: the last run of comment lines in an `Example` function, if it starts with the label. */
export const pin: Dialect["pin"] = (node, comments, code) => {
  if (node.type !== "function_declaration" || !node.get("name")?.text.startsWith("Example")) return undefined;
  const inside = comments.filter(({ start, end }) => node.start < start && end < node.end);
  const isApart = (index: number): boolean =>
    !/^\n[ \t]*$/.test(code.slice(inside[index - 1]?.end ?? 0, inside[index]?.start));
  const first = inside.findLast((_, index) => isApart(index));
  const label = first && /^\/\/\s*(unordered )?output:/i.exec(code.slice(first.start, first.end));
  if (!label || !functionRole(node, "Example").entry) return undefined;
  return {
    start: first.start + label[0].length,
    end: inside.at(-1)?.end ?? first.end,
    unordered: Boolean(label[1]),
  };
};
