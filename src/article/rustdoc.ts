// How rustdoc and mdBook write a Rust block: the words on its fence, and its hidden lines.
import type { Example } from "./article.ts";
import type { Token } from "./info.ts";
import { dropStart, linesOf, sourceOf } from "./source.ts";

/** These say how mdBook's playground treats a block, or how rustdoc links it. */
const INERT =
  /^(?:editable|noplayground|noplaypen|mdbook-runnable|standalone_crate|test_harness|ignore-[\w-]+)$/;
const ERROR_CODE = /^E\d{4}$/;
const EDITION = /^edition(20\d\d)$/;
/** `# let n = 1;` and a lone `#`. An attribute has no space after its `#`, and `##` stands for a `#`. */
const HIDDEN = /^(\s*)#(?: |$|(?=(#)))/;

/** The fence's words as markers of Runpress's own. */
export function fromRustdoc(tokens: readonly Token[]): { tokens: Token[]; markers: Example["markers"] } {
  const words = tokens.flatMap(({ key, value }) => (key && !value ? key : []));
  const has = (word: string): boolean => words.includes(word);
  const code = words.find((word) => ERROR_CODE.test(word));
  // As in rustdoc, the word that does least wins.
  const meanings: [word: string, markers: Example["markers"]][] = [
    ["ignore", { skip: "" }],
    ["compile_fail", { fails: code ?? "" }],
    ["no_run", { noRun: true }],
    ["should_panic", { throws: "" }],
  ];
  const [, markers = {}] = meanings.find(([word]) => has(word)) ?? [];
  const edition = words.map((word) => EDITION.exec(word)?.[1]).findLast(Boolean);
  const isRustdoc = ({ key = "", value }: Token): boolean =>
    !value &&
    (INERT.test(key) ||
      EDITION.test(key) ||
      meanings.some(([word]) => word === key) ||
      (key === code && has("compile_fail")));
  return {
    tokens: tokens.filter((token) => !isRustdoc(token)),
    markers: { ...markers, ...(edition && { edition }) },
  };
}

/** Takes the `# ` off the lines that run and are not shown. */
export function takeHiddenLines(example: Example): void {
  const lines = linesOf(example.code).map((line, index) => {
    const [mark, indent = "", escaped] = HIDDEN.exec(line.text) ?? [];
    if (mark === undefined) return line;
    if (!escaped) example.hiddenLines.push(index + 1);
    return escaped
      ? { ...dropStart(line, 1), text: indent + line.text.slice(mark.length) }
      : dropStart(line, mark.length);
  });
  const code = sourceOf(example.code.file, lines);
  if (code.text === example.code.text) return;
  if (example.markers.file === undefined) example.body ??= example.code.text;
  example.code = code;
}
