// Rows may be pasted from any database's shell, with its own rules, bars and count.
import type { Table } from "../../languages/language.ts";
import { escapeRegExp } from "../../process/scrub.ts";

export type Rows = Pick<Table, "columns" | "rows">;
type Cell = Table["rows"][number][number];

/** `+----+----+` */
const RULE = /^[\s\-+=|:\u2500-\u257f]*[-=\u2500\u2550][\s\-+=|:\u2500-\u257f]*$/;
/** `(2 rows)`, `2 rows in set (0.00 sec)`, `no rows` */
const COUNT = /^\(?(\d+|no) rows?(?: in set| selected| returned)?\.?\)?(?: \([\d.]+ \w+\))?$/i;
const BAR = "[|\u2502]";

/** `NULL` may be left blank only between bars, where its place shows. */
function cellPattern(cell: Cell, hasBars: boolean): string {
  if (cell === null) return `(?:NULL|null|\\(null\\)${hasBars ? "|" : ""})`;
  const text = escapeRegExp(String(cell));
  const truth = cell === "t" ? "|true" : cell === "f" ? "|false" : "";
  if (/^null$/i.test(text)) return `'${text}'`;
  return typeof cell === "number" ? text : `(?:${text}|'${text.replaceAll("'", "''")}'${truth})`;
}

/** One line may list several rows, with commas between them. */
function fitsLine(line: string, rows: readonly Cell[][]): boolean {
  const hasBars = new RegExp(BAR).test(line) || (!line && rows[0]?.length === 1);
  const gap = hasBars ? `\\s*${BAR}\\s*` : "(?:,\\s*|\\s+)";
  const cells = rows.map((row) => row.map((cell) => cellPattern(cell, hasBars)).join(gap)).join(",\\s*");
  return cells.length < 50_000 && new RegExp(`^(?:${cells}|${BAR}\\s*${cells}\\s*${BAR})$`).test(line);
}

/** The rows and the counts, without the rules between them. */
const linesOf = (text: string): string[] =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => !RULE.test(line));

const countIn = (line = ""): number | undefined => {
  const count = COUNT.exec(line)?.[1];
  return count === undefined ? undefined : Number(count) || 0;
};

/** Whether the text shows all these tables, each with or without its heading and its count. */
export function fitsRows(text: string, tables: readonly Rows[]): boolean {
  const lines = linesOf(text.trim());
  const [only] = tables.length === 1 && lines.length === 1 ? tables : [];
  if (
    only &&
    (countIn(lines[0]) === only.rows.length || (only.rows.length && fitsLine(lines[0] as string, only.rows)))
  )
    return true;
  const take = (row: Cell[]): boolean =>
    lines.length > 0 && fitsLine(lines[0] as string, [row]) && lines.splice(0, 1).length > 0;
  const isShown = ({ columns, rows }: Rows): boolean => {
    while (lines[0] === "") lines.shift();
    // Without a heading, the first row may look like one.
    if (rows[0]?.join() !== columns.join() || lines.length > rows.length) take(columns);
    return rows.every(take) && (countIn(lines[0]) === undefined || countIn(lines.shift()) === rows.length);
  };
  return tables.length > 0 && tables.every(isShown) && !lines.some(Boolean);
}

/** Whether it has the words of all the tables or of the last, wherever its cells end, and no wrong count. */
export function nearlyRows(text: string, tables: readonly Rows[]): boolean {
  const wordsOf = (all: readonly string[]): string =>
    all
      .join(" ")
      .split(/[\s|,\u2502]+/)
      .filter((word) => !/^(?:null|)$/i.test(word))
      .join(" ");
  const lines = linesOf(text);
  const count = lines.map(countIn).findLast((each) => each !== undefined);
  const written = wordsOf(lines.filter((line) => countIn(line) === undefined));
  const fits = (shown: readonly Rows[], headed: boolean): boolean =>
    wordsOf(shown.flatMap(({ columns, rows }) => [headed ? columns : [], ...rows].flat().map(String))) ===
    written;
  const isCounted = tables.length > 0 && (count ?? tables.at(-1)?.rows.length) === tables.at(-1)?.rows.length;
  return isCounted && [tables, tables.slice(-1)].some((shown) => fits(shown, true) || fits(shown, false));
}
