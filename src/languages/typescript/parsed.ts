import type { Snippet } from "../language.ts";
import { type Names, namesOf } from "./names.ts";
import { type Dialect, dialectOf, liftingEdits, parse, type Syntax } from "./syntax.ts";
import { Edited } from "./text.ts";

/** A snippet, ready to be placed inside other code. Offsets in `syntax` and `names` are in `lifted.text`. */
export interface Parsed {
  snippet: Snippet;
  dialect: Dialect;
  lifted: Edited;
  syntax: Syntax;
  names: Names;
}

/** Whether it could not be a plain script, which Node takes a file for if it can. */
export function needsModule({ syntax, names, dialect }: Parsed): boolean {
  return !syntax.isScript && (syntax.hasModuleSyntax || names.awaits || names.hasJsx || dialect !== "js");
}

export function parseSnippet(snippet: Snippet): Parsed {
  const dialect = dialectOf(snippet);
  const lifted = new Edited(snippet.code, liftingEdits(snippet, dialect));
  const syntax = parse(lifted.text, dialect);
  return { snippet, dialect, lifted, syntax, names: namesOf(syntax.program) };
}
