// Turns what a compiler or a crash says of generated code into faults at the author's own lines.
import path from "node:path";
import type { Fault, Location, ReportLine } from "../language.ts";
import type { Code } from "./code.ts";
import type { Crash, Diagnostic, Place } from "./dialect.ts";
import { withOwnNames } from "./units.ts";

/** A generated file, and the saved files beside it. */
export interface Sources {
  file: string;
  code: Code;
  saved: ReadonlyMap<string, string>;
}

/** A template's error can list hundreds of candidates. */
const LONGEST_REPORT = 60;
/** `12 |     let b = a;`, `   |         ^` and `12 + use std::fmt;` */
const MARGIN = /^ *(\d*|\+\+\+) ([|+~-](?!-).*)$/;
/** `example.rs:12:5` */
const PLACE = /((?:\.{0,2}\/)?[\w@./+-]+\.\w+):(\d+)(?::(\d+))?/;

const isFile = (place: string, name: string): boolean => place === name || place.endsWith(`/${name}`);

export const isGenerated = (place: Pick<Place, "file">, { file }: Sources): boolean =>
  isFile(place.file, file);

/** Nothing for a place in a library. `exactly` leaves out our own lines too. */
export function locate(place: Place, sources: Sources, exactly = true): Location | undefined {
  if (isGenerated(place, sources)) {
    const origin = sources.code.originOf(place);
    if (!origin || (origin.isNear && exactly)) return undefined;
    return { snippet: origin.snippet, line: origin.line, column: origin.column };
  }
  const file = sources.saved.keys().find((name) => isFile(path.normalize(place.file), name));
  return file === undefined ? undefined : { file, line: place.line, column: place.column ?? 1 };
}

function firstOf(places: readonly Place[], sources: Sources): Pick<Fault, "at" | "length"> {
  const [found] = [true, false].flatMap((exactly) =>
    places.flatMap((place) => {
      const at = locate(place, sources, exactly);
      return at ? { at, length: exactly ? place.length : undefined } : [];
    }),
  );
  return found ?? {};
}

/** The runtime's type of error stands for the one that a reader would write. */
const inOwnWords = (text: string): string =>
  withOwnNames(text).replace(/(?:__)?runpress::Failure|(?<=Result<\(\), )Failure/g, "Box<dyn Error>");

/** The compiler's text, with the author's places for ours and without the lines that it quotes of our code. */
function reportOf(text: string, sources: Sources): ReportLine[] {
  const report: ReportLine[] = [];
  let file = sources.file;
  let isOurs = false;
  for (const line of inOwnWords(text).trimEnd().split("\n")) {
    const [, number, quoted] = MARGIN.exec(line) ?? [];
    const named = quoted === undefined ? PLACE.exec(line) : undefined;
    file = named?.[1] ?? file;
    const place = { file, line: Number(named?.[2] ?? number), column: Number(named?.[3]) || undefined };
    const at = place.line ? locate(place, sources, !named) : undefined;
    if (number || !quoted)
      isOurs = Boolean(quoted && !at && isGenerated(place, sources) && !quoted.startsWith("+"));
    if (isOurs) continue;
    if (quoted !== undefined) {
      const own = isGenerated(place, sources) ? "" : number;
      report.push({ margin: true, before: at ? "" : (own as string), at, after: ` ${quoted}` });
    } else if (named && at) {
      report.push({
        before: line.slice(0, named.index),
        at,
        after: line.slice(named.index + named[0].length),
      });
    } else report.push({ before: line.replace(`./${sources.file}: `, "") });
  }
  return report.length > LONGEST_REPORT ? [...report.slice(0, LONGEST_REPORT), { before: "…" }] : report;
}

/** An error that spans several examples is put in `snippet`, the one that is refused for it. */
export function compileFault(
  { name, message, text, ...error }: Diagnostic,
  sources: Sources,
  snippet?: number,
): Fault {
  const report = reportOf(text, sources);
  const isOwn = (place: Place): boolean =>
    isGenerated(place, sources) && sources.code.originOf(place)?.snippet === snippet;
  const places = [...error.places.filter(isOwn), ...error.places];
  return { phase: "compile", name, message: inOwnWords(message), ...firstOf(places, sources), report };
}

export function crashFault(
  { names, message, places }: Omit<Crash, "start" | "end">,
  sources: Sources,
): Fault {
  return { phase: "runtime", name: names[0], message: inOwnWords(message), ...firstOf(places, sources) };
}

/** Gives the places that a program prints of itself, as a thread's panic does, as lines of their own blocks. */
export function withOwnPlaces(printed: string, sources: Sources): string {
  if (!printed.includes(sources.file)) return withOwnNames(printed);
  return withOwnNames(printed).replace(
    new RegExp(PLACE, "g"),
    (whole, file: string, line: string, column?: string) => {
      const at =
        isGenerated({ file }, sources) &&
        sources.code.originOf({ line: Number(line), column: Number(column) });
      return at ? [file, at.line, ...(column ? [at.column] : [])].join(":") : whole;
    },
  );
}
