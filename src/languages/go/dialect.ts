import { shellWord } from "../common/script.ts";
import type { Edit } from "../common/text.ts";
import type { Adapting, Dialect, Templates } from "../compiled/dialect.ts";
import type { Node } from "../compiled/tree.ts";
import { isUnused, supply } from "./imports.ts";
import { crash, diagnostics, tests } from "./reports.ts";
import { pin, syntax, variablesOf } from "./syntax.ts";
import { companionsOf, findGo, RUNTIME_PACKAGE } from "./toolchain.ts";
import { missingName } from "./values.ts";

/** Built-in functions and conversions whose results must be used. */
const PURE =
  /^(?:len|cap|append|make|new|min|max|real|imag|complex|string|bool|byte|rune|any|u?int\d*|float\d+|\[\].*)$/;

/** Where statements can go that use a node's variables. */
function placesAfter(node: Node): number[] {
  const { parent, type } = node;
  const afterColon = (clause: Node): number[] =>
    clause.children.filter((each) => each.type === ":").map(({ end }) => end);
  if (type === "type_switch_statement")
    return node.named.filter((each) => each.type.endsWith("_case")).flatMap(afterColon);
  if (!parent || /^(?:statement_list|labeled_statement)$/.test(parent.type)) return [node.end];
  if (parent.type === "communication_case") return afterColon(parent);
  const owner = parent.type === "for_clause" ? parent.parent : parent;
  const body = owner?.get("consequence") ?? owner?.get("body");
  return body
    ? [body.start + 1]
    : (owner?.named.filter((each) => each.type.endsWith("_case")).flatMap(afterColon) ?? []);
}

/** A fragment is often cut from a function that returns an error. That error is then a throw. */
function returning({ start, end, named: [list] }: Node): Edit[] {
  const [error, ...others] = list?.named.toReversed() ?? [];
  if (
    !error ||
    others.some(({ type }) => !/literal$|^(?:nil|false)$/.test(type)) ||
    !/^nil$|err/i.test(error.text)
  )
    return [];
  return [
    { start, end: error.start, text: "if err := error(" },
    { start: end, text: "); err != nil { panic(err) }; return" },
  ];
}

/** Go refuses a variable or a value that is not used, and a fragment is often about just that. */
function adapt({ node, code, isStatement, choices, later }: Adapting): Edit[] {
  const isRead = (name: string, { end, parent }: Node): boolean =>
    later !== undefined &&
    new RegExp(`(?<![\\w."])${name}(?![\\w"]|[\\w, ]*(?::?=[^=]|\\+\\+|--))`).test(
      (parent ? code.slice(end, parent.parent?.end) : code.slice(end) + later).replace(
        /\/\/.*|"(?:\\.|[^"\\\n])*"/g,
        "",
      ),
    );
  return node.find().flatMap((each): Edit[] => {
    if (each === node && !isStatement) return [];
    if (each.type === "return_statement")
      return isStatement && !each.above(/^func_literal$/) ? returning(each) : [];
    if (choices.has("strict")) return [];
    const [value] = each.type === "expression_statement" ? each.named : [];
    if (value) {
      const isEffect =
        value.type === "call_expression"
          ? !PURE.test(value.get("function")?.text ?? "")
          : value.text.startsWith("<-");
      return !isEffect || choices.has(`discard ${each.start}`) ? [{ start: each.start, text: "_ = " }] : [];
    }
    const names = variablesOf(each)
      .map(({ text }) => text)
      .filter((name) => !isRead(name, each.get("value") ?? each));
    const uses = names.map((name) => `_ = ${name}`).join("; ");
    return names.length
      ? placesAfter(each).map((start) => ({ start, text: start === each.end ? `; ${uses}` : ` ${uses};` }))
      : [];
  });
}

const templates: Templates = {
  header: "package main",
  supply,
  isUnused,
  runtime: () => `import __runpress "${RUNTIME_PACKAGE}"`,
  unit: (name) => ({ open: `func ${name}() {`, close: "}" }),
  main: (names) => `func main() { __runpress.Serve(${names.join(", ")}) }`,
  plainMain: () => ({ open: "func main() {", close: "}" }),
  pause: "__runpress.Pause()",
  guard: { open: "__runpress.Guard(func() {", close: "});" },
  plainGuard: () => ({ open: "func() { defer func() { recover() }();", close: "}()" }),
  isGuardFree: (statements) =>
    !statements.some((node) => node.find(/^(?:defer|return|goto|labeled)_statement$/).length),
  begin: (probe) => `__runpress.Begin(${probe});`,
  end: (...probes) => `__runpress.End(${probes.join(", ")});`,
  keep: (values) => `__runpress.Keep(${values.join(", ")});`,
  keepAround: (used) =>
    used
      ? {
          open: `__runpress.Pass(__runpress.Do(func() {${used.before}}), `,
          close: `, ${used.isShown}, func() {${used.after}})`,
        }
      : { open: "__runpress.Keep(", close: ")" },
  adapt,
  pinned: (calls) => `func init() {\n${calls.join("\n")}\n}`,
  indent: "\t",
};

export const dialect: Dialect = {
  label: "Go",
  extension: "go",
  syntax,
  templates,
  missingName,
  watchingHides: true,
  find: findGo,
  diagnostics,
  crash,
  tests,
  pin,
  command({ file, saved, hasTests }) {
    const files = [file, ...companionsOf(saved)].map(shellWord).join(" ");
    const needsModule = !saved.has("go.mod") && saved.keys().some((name) => /\/.*\.go$/.test(name));
    return `${needsModule ? "go mod init example && " : ""}go ${hasTests ? "test -v" : "run"} ${files}`;
  },
};
