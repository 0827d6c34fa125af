// What an example printed, threw or was refused for.
import type { Pin } from "../../article/article.ts";
import type { Table } from "../../languages/language.ts";
import type { ExampleResult, ExpectedError } from "../../verify/result.ts";
import { escapeText, tag } from "../html.ts";
import type { Labels } from "../labels.ts";
import { fillLabel } from "../script-labels.ts";
import { terminalLines } from "./terminal.ts";

/** Output of more lines than this is folded down to `SHOWN_WHEN_FOLDED`. */
const LONGEST_UNFOLDED = 24;
const SHOWN_WHEN_FOLDED = 16;

function sample(lines: string[]): string {
  return tag("pre", { tabindex: 0 }, tag("samp", {}, lines.join("\n")));
}

export function textHtml(printed: string, labels: Pick<Labels, "moreLines">): string {
  const lines = terminalLines(printed);
  if (lines.length <= LONGEST_UNFOLDED) return lines.length ? sample(lines) : "";
  const rest = lines.splice(SHOWN_WHEN_FOLDED);
  const summary = tag("summary", {}, escapeText(fillLabel(labels.moreLines, { count: rest.length })));
  return sample(lines) + tag("details", { class: "rp-fold" }, summary, sample(rest));
}

function cellHtml(value: string | number | null, isNumeric: boolean | undefined): string {
  const classes = [isNumeric && "rp-number", value === null && "rp-null"].filter(Boolean).join(" ");
  return tag("td", { class: classes || false }, escapeText(String(value ?? "NULL")));
}

export function tableHtml(
  { columns, rows }: Pick<Table, "columns" | "rows">,
  numeric: boolean[] = columns.map((_, index) => rows.some((row) => typeof row[index] === "number")),
): string {
  const head = columns.map((name, index) =>
    name
      ? tag("th", { scope: "col", class: numeric[index] === true && "rp-number" }, escapeText(name))
      : tag("td", {}),
  );
  const body = rows
    .map((row) => tag("tr", {}, row.map((value, index) => cellHtml(value, numeric[index])).join("")))
    .join("");
  const table = tag("table", {}, tag("thead", {}, tag("tr", {}, ...head)), tag("tbody", {}, body));
  return tag("div", { class: "rp-rows", tabindex: 0 }, table);
}

export function panel(kind: string, heading: string, html: string): string {
  if (!html) return "";
  return tag(
    "div",
    { class: `rp-output rp-${kind}` },
    tag("p", { class: "rp-heading" }, escapeText(heading)),
    html,
  );
}

export function streamHtml(result: ExampleResult, stream: Pin["stream"], labels: Labels): string {
  if (stream === "stderr") return panel("stderr", labels.standardError, textHtml(result.stderr, labels));
  let offset = 0;
  const parts = result.tables.map((table) => {
    const before = result.stdout.slice(offset, table.start);
    offset = table.end;
    // Under `values`, rows are shown below their query.
    return textHtml(before, labels) + (result.results.length ? "" : tableHtml(table));
  });
  return panel("stdout", labels.output, parts.join("") + textHtml(result.stdout.slice(offset), labels));
}

export function valueHtml(value: string, labels: Labels): string {
  return panel("stdout", labels.value, textHtml(value, labels));
}

export function errorsHtml(errors: readonly ExpectedError[], labels: Labels): string {
  const text = errors.map(({ name, message }) =>
    !name || message.startsWith(name) ? message : `${name}: ${message}`,
  );
  const refused = errors[0]?.name === "warning" ? labels.compilerWarning : labels.compilerError;
  const heading = errors[0]?.phase === "compile" ? refused : labels.thrown;
  const html = textHtml(text.join("\n"), labels);
  // A compiler's marks under a line of code are lost if the line wraps.
  const hasMarks = text.some((each) => /^ +\| .*\^/m.test(each));
  return panel("expected", heading, hasMarks ? tag("div", { class: "rp-diagnostic" }, html) : html);
}
