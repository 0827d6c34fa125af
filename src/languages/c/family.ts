// C and C++ are one dialect with a few differences.
import { shellWord } from "../common/script.ts";
import type { Dialect, Templates } from "../compiled/dialect.ts";
import { type Headers, supplier } from "./headers.ts";
import { crash, diagnostics } from "./reports.ts";
import { syntaxOf } from "./syntax.ts";
import { companionsOf, findCompiler, type Member } from "./toolchain.ts";
import { missingName } from "./values.ts";

function templatesOf({ id }: Member, headers: Headers): Templates {
  const isCpp = id === "cpp";
  const none = isCpp ? "()" : "(void)";
  return {
    supply: supplier(headers),
    // All of the headers of C++ take seconds to compile.
    mayLack: (message, code) => !isCpp || /\bstd\b/.test(message) || /using namespace std\b/.test(code),
    runtime: (isFull, { code }) =>
      `#include <runpress.${isCpp && (isFull || code.includes("sync_with_stdio")) ? "hpp" : "h"}>`,
    // As in `main`, a fragment may return a number, and need not.
    unit: (name) => ({ open: `static int ${name}${none} {`, close: "return 0; }" }),
    main: (names) =>
      `int main${none} { int (*units[])(void) = {${names.join(", ")}}; runpress_serve(units); return 0; }`,
    plainMain: () => ({ open: `int main${none} {`, close: "}" }),
    pause: "runpress_pause();",
    guard: { open: " RUNPRESS_TRY ", close: " RUNPRESS_CATCH " },
    plainGuard: (choices) =>
      isCpp && !choices.has("crashes")
        ? { open: "try {", close: "} catch (...) {}" }
        : { open: "if (0) { /* This would crash. */", close: "}" },
    begin: (probe) => `runpress_begin(${probe});`,
    end: (...probes) => `${probes.map((probe) => `runpress_end(${probe});`).join("")}runpress_forget();`,
    keep: ([value = ""]) => `RUNPRESS_KEEP${!isCpp && /^\w+$/.test(value) ? "_VARIABLE" : ""}(${value});`,
    keepAround: (used) => {
      if (!used)
        return isCpp
          ? { open: "(", close: "), runpress::Keep()" }
          : {
              open: "{ __auto_type runpress_value = ((void)0, ",
              close: "); RUNPRESS_KEEP(runpress_value); }",
            };
      const kept = used.isShown ? "RUNPRESS_KEEP(runpress_value);" : "";
      return {
        open: `({ ${used.before} ${isCpp ? "auto" : "__auto_type"} runpress_value = (`,
        close: `); ${kept} ${used.after} runpress_value; })`,
      };
    },
    adapt: ({ node, isStatement, isLast }) => {
      const isOpen = node.type === "expression_statement" && !node.text.endsWith(";");
      return isStatement && isLast && isOpen ? [{ start: node.end, text: ";" }] : [];
    },
    indent: "    ",
  };
}

export function dialectOf(member: Member, headers: Headers): Dialect {
  const { id, label, commands, standard } = member;
  return {
    label,
    extension: id,
    syntax: syntaxOf(id),
    templates: templatesOf(member, headers),
    missingName,
    // The runtime's header includes standard ones, which a program may have forgotten.
    watchingHides: id === "cpp",
    find: (context) => findCompiler(context, member),
    diagnostics,
    crash,
    command({ file, saved, snippet, settings, notes }) {
      const noted = (name: string): string | undefined =>
        notes
          .values()
          .find((note) => note.startsWith(`${name} `))
          ?.slice(name.length + 1);
      const sanitizers = snippet.expects === "throw" ? "-g -fsanitize=address,undefined" : "";
      const files = [file, ...companionsOf(saved, member)].map(shellWord).join(" ");
      const words = [
        commands[0],
        `-std=${settings[id]?.std ?? noted("std") ?? standard}`,
        sanitizers,
        files,
        noted("flags"),
        id === "c" ? "-lm" : "",
      ];
      return `${words.filter(Boolean).join(" ")} -o example && ./example`;
    },
  };
}
