// Results that differ from run to run.
import type { Language } from "../../languages/language.ts";
import type { Part, Plan } from "../plan.ts";
import { ANY_TEXT } from "./pin.ts";

/** `new Date()`, `datetime.now()`, `date.today()`, `System.currentTimeMillis()` */
const READS_CLOCK =
  /new Date\(\)|[.:/](?:now|Now|utcnow|today|currentTimeMillis)\b|\btime\.time\(|\bcurrent_(?:date|time)|^\s*(?:\$ )?date\b/im;
/** The name that a line assigns to, as in `const year =` or `(def year`. */
const ASSIGNED = /(\w+)(?:: *[\w<>[\]]+)? *:?=[^=>]|\(def (\S+)/;
/** A number, a date, a name or a UUID. */
const TOKEN = /([\p{L}\p{N}_]+(?:[-.:+][\p{L}\p{N}_]+)*)/u;

/** Whether the code up to this line of the part may take its result from the clock. Runs in a row agree on the year. */
export function readsClock({ parts }: Plan, part: Part, from: number, to: number): boolean {
  const own = part.source.text.split("\n").slice(0, to);
  const lines = [...parts.slice(0, part.snippet.id).flatMap(({ source }) => source.text.split("\n")), ...own];
  const names = new Set<string | undefined>();
  const reads = (line: string): boolean =>
    READS_CLOCK.test(line) || (line.match(/[\w$-]+/g) ?? []).some((word) => names.has(word));
  for (const line of lines) if (reads(line)) names.add(ASSIGNED.exec(line)?.slice(1).find(Boolean));
  return own.slice(from - 1).some(reads);
}

/** The first text, with a wildcard for each part in which the others differ from it. */
export function withVaryingHidden([first = "", ...others]: readonly string[]): string {
  // An author's quotes need not be the language's.
  const requoted = (text: string): string => (first.includes('"') ? text : text.replaceAll('"', "'"));
  const [lines, rest] = [first.split("\n"), others.map((text) => requoted(text).split("\n"))];
  if (rest.some(({ length }) => length !== lines.length)) {
    const same = lines.findIndex((line, index) => rest.some((each) => each[index] !== line));
    return same > 0 ? [...lines.slice(0, same), "..."].join("\n") : lines.map(() => ANY_TEXT).join("\n");
  }
  return lines
    .map((line, index) => {
      const [own, ...again] = [line, ...rest.map((each) => each[index] as string)].map((each) =>
        each.split(TOKEN),
      ) as [string[], ...string[][]];
      const differs = (at: number): boolean => again.some((tokens) => tokens.at(at) !== own.at(at));
      if (again.every(({ length }) => length === own.length))
        return own.map((token, at) => (differs(at) ? ANY_TEXT : token)).join("");
      const start = own.findIndex((_, at) => differs(at));
      const end = own.findLastIndex((_, at) => differs(at - own.length));
      return start < 0
        ? line + ANY_TEXT
        : own.slice(0, start).join("") + ANY_TEXT + own.slice(Math.max(start, end) + 1).join("");
    })
    .join("\n");
}

/** Two runs may take the same time by chance, so in a project no timing is kept. */
export function withoutTimings(text: string, { scope }: Plan, { transcript }: Language): string {
  return scope.settings.project && transcript?.timings ? text.replace(transcript.timings, ANY_TEXT) : text;
}
