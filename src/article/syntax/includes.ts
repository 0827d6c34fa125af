// The includes of other generators. Runpress does not follow them, so the code that they name is never checked.

/** The spellings that their generator also replaces inside a fence. */
const ANYWHERE = [
  // mdBook: {{#include a.rs:2}}
  /\{\{\s*#(?:include|rustdoc_include|playground)\s[^{}\n]+\}\}/,
  // MkDocs' snippets: --8<-- "a.py", or a list of files between two lines of --8<--
  /(?<=^[ \t>]{0,40})-+8<-+(?:[ \t]+["'].*|[ \t]*\n(?:[ \t>]*\S+\n){1,100}?[ \t>]*-+8<-+$)/,
  // markdown-include and mdx_include: {!a.py!}, {!> ../a.py!}
  /(?<=^[ \t>*+-]{0,40})\{![>+-]? ?[\w./-]{1,200}\.\w[^{}\n]{0,200}!\}/,
  // Quarto: {{< include _a.qmd >}}
  /\{\{<\s*(?:include|embed)\s[^{}\n]+>\}\}/,
  // VitePress: <!--@include: ./a.md-->
  /<!--\s*@include:/,
];
const IN_PROSE = [
  // VitePress: <<< @/snippets/a.js
  /(?<=^[ \t>*+-]{0,40})<<<[ \t]+[@.\w/]\S*/,
  // VuePress: @[code js](./a.js)
  /(?<=^[ \t>*+-]{0,40})@\[code[^\]\n]*\]\(/,
  // FastAPI's manual: {* ../a.py hl[2] *}
  /(?<=^[ \t>*+-]{0,40})\{\* \S+\.\w+ [^{}\n]*\*\}/,
  // DocFX: [!code-python[](a.py)], [!INCLUDE [a](a.md)]
  /\[!(?:code(?:-\w+)?|INCLUDE|include) ?\[/,
  // MyST, between colons.
  /(?<=^[ \t>*+-]{0,40}):{3,} ?\{(?:literal)?include\}/,
];
const IN_FENCE = [
  // MyST: ```{literalinclude} a.py, and the same inside ```{eval-rst}
  /^(?:`{3,}|~{3,}) ?\{(?:literal)?include\}|(?<=^[ \t>*+-]{0,40})\.\. (?:literal)?include:: /,
  // The options by which a cell loads its code: Quarto's `#| file: a.py` and MyST's `:load: a.py`
  /(?<=^[ \t>*+-]{0,40})(?:(?:#|\/\/|--)\| ?file|:load): +\S+\.\w+["']?$/,
];

const anyOf = (patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"), "gm");

export const INCLUDE_IN_PROSE: RegExp = anyOf([...ANYWHERE, ...IN_PROSE]);
export const INCLUDE_IN_FENCE: RegExp = anyOf([...ANYWHERE, ...IN_FENCE]);
