// Reads and applies a diff as articles write them: with or without hunk headers, and with `...` for what is left out.
// Libraries for patches need the headers and their line counts, which nobody writes by hand.

export interface PatchLine {
  /** `gap` is a header or `...`, after which the diff goes on at another place. */
  kind: "context" | "added" | "removed" | "gap";
  text: string;
  /** How many characters of the line come before `text`. */
  margin: number;
  /** For a hunk header: the line of the old file at which the hunk starts. */
  start?: number;
}

/** A line of the patched file: an old one by its index, or a new one by its index in the diff. */
export type Patched = { old: number } | { added: number };

export interface Refusal {
  /** An index into the diff's lines. */
  line: number;
  message: string;
  hint: string;
}

/** `diff --git a/x b/x`, `index 1a..2b`, `@@ -1,2 +1,3 @@` */
const HEADER = /^(?:diff |index \w+\.\.|@@|\\ No newline|(?:new|old) (?:file )?mode )/;
/** `...`, `# …`, `// ... the rest`, `// --snip--` */
const LEFT_OUT = /^\s*(?:(?:--\s*)?(?:\.\.\.|…)\s*$|(?:\/\/|#|\{?\/\*|<!--)\s*(?:\.\.\.|…|-*\s*snip\b))/;

export function readPatch(diff: string): PatchLine[] {
  const all = diff.split("\n");
  const namesFiles = (at: number): boolean =>
    Boolean(all[at]?.startsWith("--- ") && all[at + 1]?.startsWith("+++ "));
  const isGap = (line: string, at: number): boolean =>
    HEADER.test(line) || LEFT_OUT.test(line) || namesFiles(at) || namesFiles(at - 1);
  const lines = all.filter((line, at) => !isGap(line, at));
  // A diff written by hand may leave its unchanged lines unindented, or put a space after each sign.
  const hasMargin = lines.every((line) => /^(?:[-+ ]|$)/.test(line));
  const isPadded =
    !all.some((line) => HEADER.test(line)) &&
    lines.every((line) => /^(?:[-+ ] |[-+ ]?$)/.test(line)) &&
    lines.some((line) => /^. (?: {2})*\S/.test(line));
  const isApart = !hasMargin && lines.every((line) => !/^[-+]./.test(line) || /^. (?: {2})*\S/.test(line));
  return all.map((line, at) => {
    const start = /^@@ -(\d+)(,0)?/.exec(line);
    if (isGap(line, at))
      return {
        kind: "gap",
        text: line,
        margin: 0,
        ...(start && { start: Number(start[1]) + Number(Boolean(start[2])) }),
      };
    const kind = line.startsWith("+") ? "added" : line.startsWith("-") ? "removed" : "context";
    const margin = kind === "context" && !hasMargin ? 0 : isPadded || isApart ? 2 : 1;
    return { kind, text: line.slice(margin), margin };
  });
}

/** The indices of the diff's lines between each two gaps. */
function hunksOf(patch: readonly PatchLine[]): number[][] {
  const hunks: number[][] = [[]];
  for (const [index, { kind }] of patch.entries()) {
    if (kind === "gap") hunks.push([]);
    else hunks.at(-1)?.push(index);
  }
  const isBlank = (index?: number): boolean =>
    patch[index ?? -1]?.kind === "context" && !patch[index ?? -1]?.text.trim();
  for (const hunk of hunks) {
    while (isBlank(hunk[0])) hunk.shift();
    while (isBlank(hunk.at(-1))) hunk.pop();
  }
  return hunks.filter(({ length }) => length);
}

/** Where a hunk of new lines alone goes: where its header says, before all that is left out, or else at the end. */
function placeOfNew(
  hunk: number[],
  patch: readonly PatchLine[],
  lines: readonly string[],
  from: number,
): number | Refusal {
  const first = hunk[0] as number;
  const start = (patch[first - 1]?.start ?? 0) - 1;
  if (start >= from) return Math.min(start, lines.length);
  const [before, after] = [patch.slice(0, first), patch.slice((hunk.at(-1) as number) + 1)].map((part) =>
    part.some(({ kind, text }) => (kind === "gap" ? LEFT_OUT.test(text) : kind !== "context" || text.trim())),
  );
  if (after && !before) return 0;
  const leavesBlock =
    before && /^\s/.test(patch[first]?.text ?? "") && lines.slice(from).some((line) => /^\S/.test(line));
  if (!after && !leavesBlock) return lines.length;
  return {
    line: first,
    message: "it is not clear where these lines go",
    hint: "Show an unchanged line right above or below them.",
  };
}

/** Where the hunk's old lines are in the file, from line `from` on. It has to be at one place only. */
function placeOf(
  hunk: number[],
  patch: readonly PatchLine[],
  lines: readonly string[],
  from: number,
): number | Refusal {
  const old = hunk.filter((index) => patch[index]?.kind !== "added");
  if (!old.length) return placeOfNew(hunk, patch, lines, from);
  const start = (patch[(hunk[0] as number) - 1]?.start ?? 0) - 1;
  const matched = (at: number): number => {
    const count = old.findIndex(
      (index, step) => patch[index]?.text.trimEnd() !== lines[at + step]?.trimEnd(),
    );
    return count < 0 ? old.length : count;
  };
  const counts = lines.map((_, at) => (at < from ? 0 : matched(at)));
  const places = [...counts.keys()].filter((at) => counts[at] === old.length);
  if (places.includes(start)) return start;
  const changes = hunk.some((index) => patch[index]?.kind !== "context");
  if (places.length === 1 || (places.length && !changes)) return places[0] as number;
  if (places.length) {
    const message = `these lines stand at ${places.length} places in the file, so it is not clear which to change`;
    return {
      line: old[0] as number,
      message,
      hint: "Show one more unchanged line above or below the change.",
    };
  }
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  const there = most ? lines[counts.indexOf(most) + most] : undefined;
  const line = old[most] as number;
  const near = there ?? lines.find((each) => each.trim() && each.trim() === patch[line]?.text.trim());
  return {
    line,
    message: near === undefined ? "the file has no such line here" : `the file has \`${near}\` here`,
    hint: "Make the diff's unchanged and removed lines match the file as it stands, indentation included. Write `...` for lines that you leave out.",
  };
}

export function applyPatch(lines: readonly string[], patch: readonly PatchLine[]): Patched[] | Refusal {
  const result: Patched[] = [];
  let next = 0;
  const keepUpTo = (end: number): void => {
    while (next < end) result.push({ old: next++ });
  };
  if (!patch.some(({ kind }) => kind === "added" || kind === "removed"))
    return {
      line: 0,
      message: "it changes nothing",
      hint: "Start new lines with `+` and removed lines with `-`.",
    };
  for (const hunk of hunksOf(patch)) {
    const place = placeOf(hunk, patch, lines, next);
    if (typeof place !== "number") return place;
    keepUpTo(place);
    for (const index of hunk) {
      if (patch[index]?.kind === "added") result.push({ added: index });
      else if (patch[index]?.kind === "removed") next++;
      else keepUpTo(next + 1);
    }
  }
  keepUpTo(lines.length);
  return result;
}
