// What Rust's top-level items are, and which statements can be watched.
import type { Role, Syntax, Watchable } from "../compiled/dialect.ts";
import type { Node } from "../compiled/tree.ts";

/** `#[test]` and `#[tokio::test]` */
const TEST = /#\[\s*(?:\w+::)*test\b/;
/** The modules of the standard library that are not imported for their traits. */
const NO_TRAITS =
  /^(?:std|core)::(?:collections|rc|sync|cell|time|path|fs|process|thread|num|marker|pin|mem|ptr|ffi)::/;
const PRINTS = /^e?print(?:ln)?!/;
/** `println!("{:?}", v)` and `println!("{v:#?}")` */
const PRINTS_VALUE = /^println!\(\s*"\{\w*:#?\?\}"/;

/** One role for each name that a `use` brings in, so that a later one can replace just that name. */
function imports(tree: Node, head: string, prefix = ""): Role[] {
  const list = tree.type === "use_list" ? tree : tree.get("list");
  const within = tree.type === "scoped_use_list" ? `${prefix}${tree.get("path")?.text ?? ""}::` : prefix;
  if (list?.named.length) return list.named.flatMap((each) => imports(each, head, within));
  const path = (prefix + tree.text).replace(/::self\b/, "");
  const name = /\w*$/.exec(path)?.[0] ?? "";
  const names = name && name !== "_" ? [name] : [];
  const [open, close] = /^self\b/.test(tree.text) && prefix ? ["{", "}"] : ["", ""];
  const item = { start: tree.start, end: tree.end, before: `${head}${prefix}${open}`, after: `${close};` };
  const isAmbient = !names.length || (/^[A-Z]/.test(name) && !NO_TRAITS.test(path));
  return [{ kind: "import", names, keys: [...names, `use ${path}`], isAmbient, isGlobal: true, item }];
}

/** `Cup` of `&shop::Cup<T>` */
const typeName = (type: Node | undefined): string =>
  type?.find(/^(?:type_identifier|primitive_type)$/)[0]?.text ?? "";

function implementation(node: Node, lead: string): Role[] {
  const [type, trait, body] = ["type", "trait", "body"].map((field) => node.get(field));
  const members = body?.named.filter((member) => member.type !== "attribute_item") ?? [];
  const names = members.map((member) => member.get("name")?.text ?? member.text);
  const owner = typeName(type);
  if (trait || !members.length || node.isBroken) {
    const name = typeName(trait);
    // Two impls of one trait differ in its arguments, or in those of the type.
    const key = `${name}${trait?.get("type_arguments")?.text ?? ""} for ${type?.text}`.replace(/\s/g, "");
    const owners = [owner, name, ...(trait?.find(/^type_identifier$/).map(({ text }) => text) ?? [])];
    const isHook = name === "Drop";
    return [
      {
        kind: "declaration",
        names,
        keys: [key],
        owners,
        isImplicit: true,
        isHook,
        formats: name === "Debug",
      },
    ];
  }
  const before = `${lead}${node.text.slice(0, (body as Node).start - node.start)}{`;
  // `impl Cup<u8>` and `impl Cup<f32>` may each have a method of one name.
  const subject = node.get("type_parameters") ? owner : type?.text;
  return members.map((member, index) => ({
    kind: "declaration",
    names: [names[index] as string],
    keys: [`${subject}::${names[index]}`],
    owners: [owner],
    item: {
      start: members[index - 1]?.end ?? (body as Node).start + 1,
      end: member.end,
      before,
      after: "\n}",
    },
  }));
}

/** Whether a macro expands to items, which belong outside the function, or to statements. */
function makesItems(name: string, above: string): boolean {
  if (/^(?:thread_local|lazy_static|bitflags)$/.test(name)) return true;
  const definition = above.slice(above.lastIndexOf(`macro_rules! ${name} `)).split(/\n\}/)[0] ?? "";
  return /=>\s*[{(](?:\s|\$\(|\/\/.*)*(?:#\[|(?:pub\S* )?(?:fn|struct|enum|impl|trait|const|static|mod|type)\b)/.test(
    definition,
  );
}

/** The variables of a pattern. A name with a capital is a variant or a constant. */
function variablesOf(pattern: Node | undefined): Node[] {
  const names = pattern?.find(/^(?:shorthand_field_)?identifier$/) ?? [];
  return names.filter(({ text, parent }) => /^[^A-Z]/.test(text) && parent?.type !== "scoped_identifier");
}

const namesIn = (node: Node): string[] => node.find(/identifier$/).map(({ text }) => text);

function roles(node: Node, lead: string, above: string): Role[] {
  const { type } = node;
  const name = node.get("name")?.text;
  const hasState = node.find(/^static_item$/).length > 0;
  const macro = type === "expression_statement" ? node.named[0] : node;
  if (type === "inner_attribute_item") return [{ kind: "header" }];
  if (type === "use_declaration" && node.get("argument") && !node.isBroken) {
    const argument = node.get("argument") as Node;
    return imports(argument, lead + node.text.slice(0, argument.start - node.start));
  }
  if (type === "extern_crate_declaration") return [{ kind: "import", isAmbient: true }];
  if (type === "impl_item") return implementation(node, lead);
  if (type === "macro_definition") return [{ kind: "declaration", names: [name ?? ""], keys: [`${name}!`] }];
  if (type === "let_declaration")
    return [{ kind: "statement", names: variablesOf(node.get("pattern")).map(({ text }) => text) }];
  if (macro?.type === "macro_invocation") {
    const called = macro.get("macro")?.text.replace(/.*::/, "") ?? "";
    const given = namesIn(macro).filter((each) => each !== called);
    if (!makesItems(called, above))
      return [{ kind: "statement", names: above.includes(`macro_rules! ${called}`) ? given : [] }];
    const statics = [...macro.text.matchAll(/\bstatic\s+(?:ref\s+)?(\w+)/g)].map(
      ([, each]) => each as string,
    );
    if (statics.length) return [{ kind: "declaration", names: statics, hasState: true }];
    return [{ kind: "declaration", isAmbient: true }];
  }
  if (!type.endsWith("_item")) return [{ kind: "statement" }];
  const attributes =
    lead +
    node
      .find(/^attribute_item$/)
      .map(({ text }) => text)
      .join("");
  const entry = TEST.test(attributes)
    ? "test"
    : type === "function_item" && name === "main"
      ? "main"
      : undefined;
  const inner = type === "foreign_mod_item" ? (node.get("body")?.named ?? []) : [node];
  const names = inner.flatMap((each) => each.get("name")?.text ?? []).filter((each) => each !== "_");
  return [
    {
      kind: "declaration",
      names,
      entry,
      hasState,
      isType: /^(?:struct|enum|union|type|trait|mod)_item$/.test(type),
      isAmbient: lead.includes("macro_use"),
    },
  ];
}

function binds(node: Node): ReturnType<Syntax["binds"]> {
  const pattern = node.type === "closure_parameters" ? node : node.get("pattern");
  if (!pattern) return undefined;
  const owner = /^(?:for_expression|match_arm)$/.test(node.type)
    ? node
    : node.above(
        /^(?:block|function_item|function_signature_item|closure_expression|if_expression|while_expression)$/,
      );
  const start = node.type === "match_arm" ? pattern.end : (node.get("value") ?? node).end;
  return { names: variablesOf(pattern), start, end: owner?.end ?? node.end };
}

/** A variable, a field or an element: reading it again does nothing. */
export const isPlace = (node: Node): boolean =>
  /^(?:identifier|self|field_expression|index_expression|unary_expression)$/.test(node.type) &&
  !node.find(/^(?:call_expression|macro_invocation)$/).length;

/** rustdoc's way to let a fragment use `?`. */
export const isOk = (node: Node): boolean => /^Ok(?:::<.*>)?\(\(\)\)$/s.test(node.text);

function watchable(node: Node, isTop: boolean): Watchable | undefined {
  const { type, start, end, parent } = node;
  if (node.isBroken || (isTop && isOk(node))) return undefined;
  if (type === "let_declaration") {
    const names = variablesOf(node.get("pattern")).map(({ text }) => text);
    const isWhole =
      /^(?:identifier|tuple_pattern)$/.test(node.get("pattern")?.type ?? "") || names.length === 1;
    const results = node.get("value") && names.length && isWhole ? names : undefined;
    return { kind: "statement", start, end, declares: true, results };
  }
  const isStatement = type === "expression_statement";
  const isLast = parent?.type === "block" && parent.named.at(-1) === node && !node.text.endsWith(";");
  const isArm = parent?.type === "match_arm" && node.field === "value" && type !== "block";
  const value = isStatement ? node.named[0] : node;
  if (
    !value ||
    !(isStatement || isTop || isLast || isArm) ||
    /_item$|_declaration$|^(?:label|empty_statement|macro_definition)$/.test(value.type)
  )
    return undefined;
  const isUsed = isLast || isArm;
  if (value.type === "return_expression")
    return value.named[0] && { kind: "statement", start, end, value: value.named[0], isUsed: true };
  if (/^(?:break|continue)_expression$/.test(value.type)) return undefined;
  if (/^(?:for|while)_expression$/.test(value.type)) return { kind: "block", start, end };
  const left = /assignment/.test(value.type) ? value.get("left") : undefined;
  if (left) return { kind: "statement", start, end, results: isPlace(left) ? [left.text] : undefined };
  if (PRINTS.test(value.text) && value.type === "macro_invocation")
    return { kind: "expression", start, end, printsValue: PRINTS_VALUE.test(value.text) };
  const kind = /^(?:(?:if|match|loop)_expression|(?:unsafe_)?block)$/.test(value.type)
    ? "block"
    : "expression";
  return { kind, start, end, value, isUsed };
}

export const syntax: Syntax = {
  grammar: "rust",
  wrapper: ["fn f() {\n", "\n}"],
  prefix: /^attribute_item$/,
  roles,
  binds,
  // `{name}`, `{name:?}` and `{:width$}`
  namesInside: ({ type, text }) =>
    type === "string_content"
      ? text.matchAll(/(?<=\{)[\p{L}_][\p{L}\p{N}_]*|[\p{L}_][\p{L}\p{N}_]*(?=\$)/gu)
      : undefined,
  guards: /^(?:function_item|closure_expression)$/,
  ordered: /^macro_definition$/,
  inspects: /^trait_item$/,
  watchable,
  effects:
    /^(?:fs|io|env|net|process|time|thread|rand|ffi|os|File|Command|Instant|SystemTime|Tcp\w+|Udp\w+|stdin|libc)$/,
};
