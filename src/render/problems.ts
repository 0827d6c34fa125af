import type { Problem } from "../article/article.ts";
import { formatProblem } from "../report/problem.ts";
import { escapeText, tag } from "./html.ts";

/** Problems as the terminal reports them. Only `dev` gets as far as a page that has any. */
export function problemsHtml(problems: readonly Problem[], root: string): string {
  if (!problems.length) return "";
  const reports = problems.map((problem) => formatProblem(problem, { root, colour: false }).trim());
  const blocks = reports.map((report) => tag("pre", { tabindex: 0 }, escapeText(report)));
  return tag("div", { class: "rp-problems", role: "alert" }, ...blocks);
}
