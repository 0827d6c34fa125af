// What the top-level pieces of C and C++ are, and which statements can be watched.
import type { Role, Syntax, Watchable } from "../compiled/dialect.ts";
import type { Node } from "../compiled/tree.ts";

const TYPE = /^(?:struct|class|union|enum)_specifier$/;
const NAME =
  /^(?:\w*identifier|operator_name|operator_cast|destructor_name|template_(?:function|type)|primitive_type)$/;
/** Their result is a count or a stream, which no comment is about. */
const PRINTS =
  /^(?:(?:std::)?(?:f?printf|f?puts|putchar|perror|print|println|free|assert)\s*\(|(?:std::)?w?(?:cout|cerr|clog)\s*<<)/;
/** How a declaration starts, for one that the parser did not understand. */
const DECLARES = /^(?:template|struct|class|union|enum|namespace|typedef|concept|extern|inline|consteval)\b/;

const inner = (node: Node): Node | undefined =>
  node.get("declarator") ?? (node.type.endsWith("declarator") ? node.named.at(-1) : undefined);

/** The names that a declarator declares: `p` of `*p[3] = {}`. */
function declared(node: Node | undefined): Node[] {
  if (node?.type === "structured_binding_declarator") return node.named;
  return !node ? [] : NAME.test(node.type) ? [node] : declared(inner(node));
}

const declaredBy = (node: Node): Node[] => node.all("declarator").flatMap(declared);

/** The part that has the parameters, if this declares a function and not a pointer to one. */
function functionOf(node: Node | undefined): Node | undefined {
  if (!node || node.type === "init_declarator") return undefined;
  return node.type === "function_declarator" && NAME.test(inner(node)?.type ?? "")
    ? node
    : functionOf(inner(node));
}

/** `std::thread t(worker);` looks like a prototype. A real one has no parameters, or one that is more than a name. */
function isPrototype(node: Node): boolean {
  const parameters = functionOf(node.get("declarator"))?.get("parameters")?.named;
  const isTyped = (each: Node): boolean =>
    declaredBy(each).length > 0 ||
    each.find(
      /^(?:primitive_type|type_qualifier|sized_type_specifier|abstract_(?:pointer|reference)_declarator)$/,
    ).length > 0;
  return (
    parameters !== undefined &&
    (!parameters.length || parameters.some(isTyped) || node.get("type")?.text === "void")
  );
}

/** The types and enumerators that a piece defines. */
function typesOf(node: Node): string[] {
  const type = TYPE.test(node.type) ? node : node.get("type");
  if (!type || !TYPE.test(type.type) || (type !== node && !type.get("body"))) return [];
  const isOpen = type.type === "enum_specifier" && !/^enum\s+(?:class|struct)\b/.test(type.text);
  const enumerators = isOpen ? type.find(/^enumerator$/).map((each) => each.get("name")) : [];
  return [type.get("name"), ...enumerators].flatMap((name) => name?.text ?? []);
}

const hasStatic = (node: Node): boolean =>
  node
    .find(/^(?:field_)?declaration$/)
    .some(
      (each) =>
        /^(?:inline\s+)?(?:static|thread_local)\b(?!\s+const)/.test(each.text) &&
        !functionOf(each.get("declarator")),
    );

const typesIn = (node: Node | undefined): string[] =>
  node?.find(/^(?:type|namespace)_identifier$/).map(({ text }) => text) ?? [];

/** Before a semicolon, the grammar reads `void f() {}` as a variable with an empty list. */
function emptyFunctionOf(node: Node): Node | undefined {
  const declarator = node.get("declarator");
  return declarator?.get("value")?.type === "initializer_list" ? functionOf(inner(declarator)) : undefined;
}

function functionRole(node: Node, head: string, overloads: boolean): Role {
  const declarator = functionOf(node.get("declarator")) ?? emptyFunctionOf(node);
  const hasBody = node.type === "function_definition" || emptyFunctionOf(node) !== undefined;
  const name = declaredBy(node)[0];
  const parameters = declarator?.get("parameters");
  // Overloads differ in the types of their parameters, and not in their names.
  const types = parameters?.named.map((each) => {
    const text = each.text.replace(/=.*/s, "");
    return declaredBy(each).reduce(
      (rest, { text: own }) => rest.replace(new RegExp(`\\b${own.replace(/\W/g, "")}\\b`), ""),
      text,
    );
  });
  const qualifiers = declarator?.text.slice((parameters?.end ?? 0) - declarator.start);
  const signature = overloads
    ? `${head}(${types?.join().replace(/^void$/, "")})${qualifiers}`.replace(/\bclass\b/g, "typename")
    : "";
  const keys = [`${hasBody ? "" : "prototype of "}${name?.text}${signature.replace(/\s/g, "")}`];
  const own =
    name?.text
      .replace(/<.*>(?=$|::)/s, "")
      .split("::")
      .at(-1) ?? "";
  const common = { kind: "declaration", keys, names: [own], hasState: hasStatic(node) } as const;
  if (own.startsWith("operator"))
    return {
      ...common,
      names: [],
      owners: [...typesIn(name), ...typesIn(parameters)],
      isImplicit: true,
      formats: own.endsWith("<<"),
    };
  if (name?.type === "qualified_identifier")
    return { ...common, names: [own], owners: typesIn(name), isImplicit: true };
  return {
    ...common,
    names: [own],
    entry: own === "main" && hasBody ? "main" : undefined,
  };
}

function typeRole(node: Node, head: string): Role {
  const name = node.get("name");
  const hasState = hasStatic(node);
  // `template <> struct std::hash<Cup>`
  if (name && name.type !== "type_identifier")
    return {
      kind: "declaration",
      keys: [head + name.text],
      owners: typesIn(name).reverse(),
      isImplicit: true,
      hasState,
    };
  const names = typesOf(node);
  const keys = node.get("body") ? names.map((each) => `type ${each}`) : [`declaration of ${name?.text}`];
  return {
    kind: "declaration",
    names,
    keys: names.length ? keys : undefined,
    isType: true,
    hasState,
    formats: node.text.includes("operator<<"),
  };
}

/** A namespace, an `extern "C"` block or an `#if` declares all that is in it. */
function containerRole(node: Node, overloads: boolean): Role {
  const members = (node.get("body") ?? node).named.filter(
    ({ field }) => field !== "name" && field !== "condition",
  );
  const inside = members.map((member) => roleOf(member, overloads));
  const names = inside.flatMap((role) => role.names ?? []);
  const hasState = inside.some((role) => role.hasState || role.kind === "variable");
  const [name] = node.type === "namespace_definition" ? (node.get("name")?.text.split("::") ?? []) : [];
  if (name)
    return { kind: "declaration", names: [name], keys: [node.text], hasState, isAmbient: name === "std" };
  if (node.type.startsWith("preproc") && inside.some(({ kind }) => kind === "statement"))
    return { kind: "statement", names };
  const kind =
    inside.some((role) => role.kind === "import") && inside.every((role) => !role.keys)
      ? "import"
      : "declaration";
  return {
    kind,
    names,
    keys: [node.text],
    hasState,
    isAmbient: kind === "import" || !names.length,
    entry: inside.find(({ entry }) => entry)?.entry,
  };
}

function roleOf(node: Node, overloads: boolean, head = ""): Role {
  const { type, text } = node;
  const name = node.get("name")?.text ?? "";
  if (TYPE.test(type)) return typeRole(node, head);
  // The grammar does not know `__has_include(<optional>)`.
  if (node.isBroken && /^#\s*if/.test(text) && !text.includes(";"))
    return { kind: "import", isAmbient: true };
  if (/^(?:preproc_(?:if|el)\w*|namespace_definition|linkage_specification)$/.test(type))
    return containerRole(node, overloads);
  switch (type) {
    case "preproc_include":
      return { kind: "import", isAmbient: true };
    case "preproc_def":
    case "preproc_function_def":
      // `_GNU_SOURCE` and `NDEBUG` have to come before the headers.
      return /^(?:_[A-Z_]|NDEBUG$)|_IMPLEMENTATION$/.test(name)
        ? { kind: "import", isAmbient: true }
        : { kind: "declaration", names: [name], isMacro: true };
    case "preproc_call":
      if (/^#\s*undef\b/.test(text))
        return { kind: "declaration", names: text.match(/(?<=undef\s+)\w+/) ?? [], isMacro: true };
      return /^#\s*pragma\s+(?:omp|GCC unroll)/.test(text)
        ? { kind: "statement" }
        : { kind: "declaration", isAmbient: !/^#\s*error/.test(text) };
    case "using_declaration":
      return /^using\s+(?:namespace|enum)\b/.test(text)
        ? { kind: "declaration", isAmbient: true }
        : { kind: "declaration", names: [/(\w*)\W*$/.exec(text)?.[1] ?? ""], keys: [text] };
    case "alias_declaration":
    case "concept_definition":
    case "namespace_alias_definition":
      return { kind: "declaration", names: [name], keys: [`type ${name}`] };
    case "type_definition": {
      const names = [...new Set([...declaredBy(node).map((each) => each.text), ...typesOf(node)])];
      // `typedef struct node node;` comes before the struct, and does not replace it.
      return {
        kind: "declaration",
        names,
        keys: names.map(
          (each) => `${node.get("type")?.get("body") || overloads ? "type" : "typedef"} ${each}`,
        ),
      };
    }
    case "template_declaration": {
      const subject = node.named.at(-1) as Node;
      return {
        ...roleOf(subject, overloads, text.slice(0, subject.start - node.start)),
        kind: "declaration",
      };
    }
    case "function_definition":
      return functionRole(node, head, overloads);
    case "declaration": {
      if (isPrototype(node) || emptyFunctionOf(node) || (head && functionOf(node.get("declarator"))))
        return functionRole(node, head, overloads);
      const own = declaredBy(node);
      const names = [...own.map((each) => each.text), ...typesOf(node)];
      // `int Cup::count = 0;`
      if (own[0]?.type === "qualified_identifier")
        return { kind: "declaration", owners: typesIn(own[0]), keys: names, isImplicit: true };
      if (/^(?:inline|constinit|extern)\b/.test(text))
        return {
          kind: "declaration",
          names,
          hasState: true,
          keys: text.startsWith("extern") ? [text] : names,
        };
      return { kind: "variable", names, isGlobal: /^(?:static|const|constexpr)\b/.test(text) };
    }
    default:
      return {
        kind: DECLARES.test(text) || /^(?:template_instantiation)$/.test(type) ? "declaration" : "statement",
        isAmbient: DECLARES.test(text),
      };
  }
}

function binds(node: Node): ReturnType<Syntax["binds"]> {
  if (node.type === "preproc_function_def")
    return { names: node.get("parameters")?.named ?? [], start: node.start, end: node.end };
  if (node.type === "for_range_loop")
    return { names: declaredBy(node), start: node.get("body")?.start ?? node.end, end: node.end };
  if (node.type === "lambda_capture_initializer")
    return { names: node.all("left"), start: node.end, end: node.parent?.parent?.end ?? node.end };
  if (node.type.endsWith("type_parameter_declaration"))
    return { names: node.named.slice(0, 1), start: node.end, end: node.parent?.parent?.end ?? node.end };
  const isMember = node.parent?.type === "field_declaration_list";
  if (!/^(?:\w+_)?declaration$/.test(node.type) && !isMember) return undefined;
  const owner = node.above(
    /^(?:compound_statement|function_definition|lambda_expression|template_declaration|requires_expression|catch_clause|(?:for|if|switch|while)_statement|(?:field_)?declaration_list)$/,
  );
  const names = declaredBy(node);
  return {
    names,
    start: isMember ? (owner?.start ?? 0) : (names[0]?.end ?? node.end),
    end: owner?.end ?? node.end,
  };
}

/** Reading it again does nothing. */
const isPlace = (node: Node): boolean => !node.find(/^(?:call|update|assignment)_expression$/).length;

function watchable(node: Node, isTop: boolean, overloads: boolean): Watchable | undefined {
  const { type, start, end, parent, text } = node;
  const [first] = node.named;
  const isInBlock = isTop || /^(?:compound|case)_statement$/.test(parent?.type ?? "");
  if (node.isBroken && !text.endsWith(";")) return undefined;
  if (type === "declaration" && isInBlock) {
    // `a * b;` is a product more often than it is a pointer that nothing uses.
    if (/^[a-z]\w* [*&] \w+;?$/.test(text) && node.get("type")?.type === "type_identifier")
      return { kind: "expression", start, end, value: { start, end: end - Number(text.endsWith(";")) } };
    const names = declaredBy(node).map((each) => each.text);
    const hasValue =
      names.length === 1 &&
      !isPrototype(node) &&
      (node.get("declarator")?.type === "init_declarator" || functionOf(node.get("declarator")));
    return { kind: "statement", start, end, declares: true, results: hasValue ? names : undefined };
  }
  if (type === "expression_statement" && first) {
    // Only a variable's own name says that it is an array of C.
    if (first.type === "identifier" && !overloads && !node.isBroken && !/^[A-Z_]/.test(text))
      return { kind: "expression", start, end, results: [first.text] };
    const value = { start, end: end - Number(text.endsWith(";")) };
    const target = /^(?:assignment|update)_expression$/.test(first.type)
      ? (first.get("left") ?? first.get("argument"))
      : undefined;
    if (target && !node.isBroken && first.type === "assignment_expression")
      // In C++, `m[k]` may be a call of the author's own.
      return {
        kind: "statement",
        start,
        end,
        ...(isPlace(target) && !overloads ? { results: [target.text] } : { value }),
      };
    return { kind: "expression", start, end, value: PRINTS.test(text) ? undefined : value };
  }
  // Handing on an object of C++ would copy or move it.
  if (
    type === "return_statement" &&
    first &&
    (!overloads || /^(?:binary_expression|number_literal)$/.test(first.type))
  )
    return { kind: "statement", start, end, value: first, isUsed: true };
  const isBlock = /^(?:(?:for|if|while|do|switch|try|compound)_statement|for_range_loop)$/.test(type);
  return isBlock && isInBlock ? { kind: "block", start, end } : undefined;
}

export function syntaxOf(grammar: "c" | "cpp"): Syntax {
  const overloads = grammar === "cpp";
  return {
    grammar,
    wrapper: ["void f() {\n", "\n;}"],
    roles: (node) => [roleOf(node, overloads)],
    binds,
    namesInside: ({ type, text }) =>
      type === "preproc_arg"
        ? text.matchAll(/\b[A-Za-z_]\w*/g)
        : type === "primitive_type"
          ? text.matchAll(/\w+_t$/g)
          : undefined,
    guards: /^(?:function_definition|lambda_expression|try_statement)$/,
    ordered: /./,
    watchable: (node, isTop) => watchable(node, isTop, overloads),
  };
}
