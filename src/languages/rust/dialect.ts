import type { Edit } from "../common/text.ts";
import type { Adapting, Dialect, Templates } from "../compiled/dialect.ts";
import { crash, diagnostics, tests } from "./reports.ts";
import { isOk, isPlace, syntax } from "./syntax.ts";
import { DEFAULT_EDITION, findRust } from "./toolchain.ts";
import { missingName } from "./values.ts";

/** The path works in every edition and in every module. */
const RUNTIME = "::__runpress::";
const OWN_FUNCTION = /^(?:function_item|closure_expression|async_block)$/;

function adapt({ node, code, isStatement, isRun, isLast, later }: Adapting): Edit[] {
  // A comment for a whole module cannot stand where a fragment is put.
  const comments = [...code.slice(0, node.start).matchAll(/^[ \t]*\/\/!/gm)].map(({ 0: text, index }) => ({
    start: index + text.length - 1,
    end: index + text.length,
    text: "",
  }));
  if (!isStatement) return comments;
  const { start, end, text } = node;
  if (isLast && isOk(node)) return [{ start, end, text: "" }];
  const value = node.type === "expression_statement" ? node.named[0] : node;
  // A statement that only names a value for its comment would move it.
  const isLookedAt =
    isRun && value && isPlace(value) && (!text.endsWith(";") || /^\s*\/[/*]/.test(code.slice(end)));
  const returns = node
    .find(/^return_expression$/)
    .filter((each) => !each.named.length && !each.above(OWN_FUNCTION));
  return [
    ...comments,
    ...(isLookedAt ? [{ start, text: "let _ = &" }] : []),
    ...(later === undefined ? returns.map((each) => ({ start: each.end, text: ` ${RUNTIME}OK` })) : []),
    ...(isLast && !text.endsWith(";") && !/^(?:for|while)\b/.test(text) ? [{ start: end, text: ";" }] : []),
  ];
}

const templates: Templates = {
  runtime: () => "extern crate __runpress;",
  unit: (name) => ({ open: `fn ${name}() -> ${RUNTIME}Ending {`, close: `${RUNTIME}OK }` }),
  main: (names) => `fn main() { ${RUNTIME}serve(&[${names.join(", ")}]) }`,
  plainMain: (statements) =>
    statements.some((node) => node.find(/^\?$/).some((mark) => !mark.above(OWN_FUNCTION)))
      ? { open: "fn main() -> Result<(), Box<dyn std::error::Error>> {", close: "    Ok(())\n}" }
      : { open: "fn main() {", close: "}" },
  pause: `${RUNTIME}pause();`,
  shadows: true,
  guard: { open: `${RUNTIME}guard(|| {`, close: `${RUNTIME}OK });` },
  plainGuard: () => ({
    open: "let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {",
    close: "}));",
  }),
  // A closure cannot give a variable its first value.
  isGuardFree: (statements) => !statements.some((node) => node.named[0]?.type === "assignment_expression"),
  begin: (probe) => `${RUNTIME}begin(${probe});`,
  end: (...probes) => `${RUNTIME}end(&[${probes.join(", ")}]);`,
  keep: (values) => `${RUNTIME}keep!(&(${values.length > 1 ? values.map((each) => `&${each}`) : values}));`,
  keepAround: (used) =>
    used
      ? {
          open: `{ ${used.before} match (`,
          close: `) { __value => { ${used.isShown ? `${RUNTIME}keep!(&__value);` : ""} ${used.after} __value } } }`,
        }
      : { open: "match &(", close: `) { __value => ${RUNTIME}keep!(__value) }` },
  adapt,
  indent: "    ",
};

export const dialect: Dialect = {
  label: "Rust",
  extension: "rs",
  syntax,
  templates,
  missingName,
  watchingHides: true,
  find: findRust,
  diagnostics,
  crash,
  tests,
  command({ file, snippet, hasTests, settings, notes }) {
    const site = notes
      .values()
      .find((note) => note.startsWith("edition "))
      ?.slice("edition ".length);
    const edition = snippet.edition ?? settings.rust?.edition ?? site ?? DEFAULT_EDITION;
    return `rustc --edition ${edition}${hasTests ? " --test" : ""} ${file} -o example && ./example`;
  },
};
