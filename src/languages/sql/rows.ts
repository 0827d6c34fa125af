// Rows as text, in the output modes of the sqlite3 shell.
import type { Observation, Table } from "../language.ts";

export interface Cell {
  kind: "null" | "number" | "text" | "blob";
  /** As SQLite writes it: `1.0` for a real, `X'00FF'` for a blob. */
  text: string;
}

export interface Rows {
  columns: string[];
  cells: Cell[][];
}

export interface Style {
  mode?: Mode;
  headers?: boolean;
  separator?: string;
  nullValue?: string;
}

const WIDE =
  /[\p{Emoji_Presentation}\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\u3000-\u303f\uff01-\uff60]/gu;

export function widthOf(text: string): number {
  return [...text.replace(/\p{Mark}/gu, "").replace(WIDE, "  ")].length;
}

export function pad(text: string, width: number, centred = false): string {
  const spare = width - widthOf(text);
  const left = centred ? Math.floor(spare / 2) : 0;
  return " ".repeat(left) + text + " ".repeat(spare - left);
}

export function literal({ kind, text }: Cell): string {
  return kind === "text" ? `'${text.replaceAll("'", "''")}'` : text;
}

function texts({ cells }: Rows, { nullValue = "" }: Style): string[][] {
  return cells.map((row) => row.map(({ kind, text }) => (kind === "null" ? nullValue : text)));
}

/** Cells padded to their columns. A row with several lines in a cell becomes several rows. */
function grid(
  rows: Rows,
  style: Style,
  centred: boolean,
): { head: string[]; body: string[][]; widths: number[] } {
  const lines = texts(rows, style).flatMap((row) => {
    const parts = row.map((text) => text.split("\n"));
    const height = Math.max(...parts.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) => parts.map((each) => each[line] ?? ""));
  });
  const names = rows.columns.map((name) => name.replace(/\s*\n\s*/g, " "));
  const widths = names.map((name, n) =>
    lines.reduce((most, row) => Math.max(most, widthOf(row[n] ?? "")), widthOf(name)),
  );
  return {
    head: names.map((name, n) => pad(name, widths[n] ?? 0, centred)),
    body: lines.map((row) => row.map((text, n) => pad(text, widths[n] ?? 0))),
    widths,
  };
}

function column(rows: Rows, style: Style): string[] {
  const { head, body, widths } = grid(rows, style, false);
  const header = style.headers === false ? [] : [head, widths.map((width) => "-".repeat(width))];
  return [...header, ...body].map((row) => row.join("  ").trimEnd());
}

/** Each rule is its left corner, its line, its crossing and its right corner. */
function framed(
  bar: string,
  middle: string,
  top?: string,
  bottom?: string,
): (rows: Rows, style: Style) => string[] {
  return (rows, style) => {
    const { head, body, widths } = grid(rows, style, true);
    const line = (row: string[]): string => `${bar} ${row.join(` ${bar} `)} ${bar}`;
    const rule = (parts?: string): string[] =>
      parts
        ? [
            parts.charAt(0) +
              widths.map((width) => parts.charAt(1).repeat(width + 2)).join(parts[2]) +
              parts[3],
          ]
        : [];
    return [...rule(top), line(head), ...rule(middle), ...body.map(line), ...rule(bottom)];
  };
}

function separated(
  usual: string,
  quote: (text: string) => string = String,
): (rows: Rows, style: Style) => string[] {
  return (rows, style) =>
    [...(style.headers ? [rows.columns] : []), ...texts(rows, style)].map((row) =>
      row.map(quote).join(style.separator ?? usual),
    );
}

function line(rows: Rows, style: Style): string[] {
  const width = Math.max(5, ...rows.columns.map(({ length }) => length));
  const records = texts(rows, style).map((row) =>
    row.map((text, n) => `${rows.columns[n]?.padStart(width)} = ${text}`).join("\n"),
  );
  return [records.join("\n\n")];
}

function json({ columns, cells }: Rows): string[] {
  const value = ({ kind, text }: Cell): string =>
    ({ null: "null", number: text })[kind as string] ?? JSON.stringify(text);
  const objects = cells.map(
    (row) => `{${row.map((cell, n) => `${JSON.stringify(columns[n])}:${value(cell)}`).join(",")}}`,
  );
  return [`[${objects.join(",\n")}]`];
}

const MODES = {
  column,
  line,
  json,
  list: separated("|"),
  tabs: separated("\t"),
  csv: separated(",", (text) => (/[^!#-&(-+\--~]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)),
  quote: ({ cells }: Rows) => cells.map((row) => row.map(literal).join(",")),
  table: framed("|", "+-++", "+-++", "+-++"),
  markdown: framed("|", "|-||"),
  box: framed("│", "├─┼┤", "┌─┬┐", "└─┴┘"),
};

export type Mode = keyof typeof MODES;
export const MODE_NAMES = Object.keys(MODES) as Mode[];

export function formatRows(rows: Rows, style: Style): string {
  return `${MODES[style.mode ?? "list"](rows, style).join("\n")}\n`;
}

/** The answer to `EXPLAIN QUERY PLAN` as a tree. Its own rows hold ids that mean nothing to a reader. */
export function formatPlan({ cells }: Rows): string {
  const branch = (parent: string, indent: string): string[] =>
    cells
      .filter((row) => row[1]?.text === parent)
      .flatMap(([id, , , detail], index, siblings) => {
        const last = index === siblings.length - 1;
        return [
          `${indent}${last ? "`" : "|"}--${detail?.text}`,
          ...branch(id?.text ?? "", indent + (last ? "   " : "|  ")),
        ];
      });
  return `${["QUERY PLAN", ...branch("0", "")].join("\n")}\n`;
}

/** What a claim about a query is compared with. */
export function observationOf(rows: Rows): Pick<Observation, "shown" | "rows"> {
  const text = rows.cells.map((row) => row.map((cell) => cell.text).join("|")).join(", ");
  return {
    shown: [rows.cells.length ? text : "no rows"],
    rows: { columns: rows.columns, rows: tableValues(rows) },
  };
}

/** A column stays text if JavaScript would write one of its numbers differently: `1.0`, or a large integer. */
export function tableValues({ columns, cells }: Rows): Table["rows"] {
  const survives = (cell?: Cell): boolean =>
    cell?.kind !== "number" || String(Number(cell.text)) === cell.text;
  const exact = columns.map((_, index) => cells.every((row) => survives(row[index])));
  return cells.map((row) =>
    row.map(({ kind, text }, index) => {
      if (kind === "null") return null;
      return kind === "number" && exact[index] ? Number(text) : text;
    }),
  );
}

/** The rows of a query in prose. */
export function asProse({ cells }: Rows): string {
  if (!cells.length) throw new Error("this query has no rows, so there is no value to show");
  return `${cells.flatMap((row) => row.map(({ text }) => text)).join(", ")}\n`;
}
