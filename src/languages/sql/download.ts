import { MUTED, scriptDownload } from "../common/script.ts";
import { offsetAt } from "../common/text.ts";
import type { Download, Step } from "../language.ts";
import { isIncomplete, splitStatements } from "./statements.ts";

/** A block stops at its first error, and the shell would go on. An earlier block's error is left out too. */
function codeThatRan({ snippet: { code }, outcome, isEarlier }: Step): string {
  const at = outcome.faults?.[0]?.at;
  if (!at || !("snippet" in at) || !at.line) return code;
  const offset = offsetAt(code, { line: at.line, column: at.column ?? 1 });
  const failed = splitStatements(code).statements.findLast(({ start }) => start <= offset);
  // These change the database although they fail.
  const hasEffects = /\b(?:or|conflict)\s+(?:fail|rollback)\b/i.test(failed?.text ?? "");
  return failed ? code.slice(0, failed.start + (isEarlier && !hasEffects ? 0 : failed.text.length)) : code;
}

export function download(steps: readonly Step[]): Download {
  const layout = steps.at(-1)?.snippet.interactive ? "" : "-header -column -nullvalue NULL ";
  return scriptDownload(steps, {
    extension: "sql",
    command: (file) => `sqlite3 ${layout}< ${file}`,
    mute: [`-- ${MUTED}\n.output /dev/null`, ".output"],
    render(step) {
      const code = codeThatRan(step);
      return isIncomplete(code) ? `${code}\n;` : code;
    },
  });
}
