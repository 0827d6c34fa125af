/** Strings and comments, in which brackets do not count. One that is still open matches to the end. */
const C_TEXT =
  /"""[\s\S]*?(?:"""|(?<open>$))|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\/.*|\/\*[\s\S]*?\*\//g;
export const LISP_TEXT = /\\.|"(?:\\[\s\S]|[^"\\])*(?:"|(?<open>$))|;.*/g;

/**
 * Whether a transcript's entry leaves a bracket or a string open. Articles are read where there may be no
 * JVM, so the language's parser cannot be asked; a wrong guess ends in that parser's error, never in a pass.
 */
export function leavesOpen(code: string, text: RegExp = C_TEXT): boolean {
  if ([...code.matchAll(text)].some(({ groups }) => groups?.open !== undefined)) return true;
  const bare = code.replace(text, "");
  return (bare.match(/[([{]/g)?.length ?? 0) > (bare.match(/[)\]}]/g)?.length ?? 0);
}
