// What the runners of both databases tell Runpress, besides rows.
import fs from "node:fs";
import path from "node:path";
import { findSubjects, type Site } from "../common/subjects.ts";
import type { Probe, Snippet, Thrown } from "../language.ts";
import type { Statement, Token } from "./statements.ts";

export interface Settings {
  /** Where files are looked up after the working folder. */
  folders: string[];
  /** The limit on an example's output. */
  output: number;
}

export interface Channel {
  print(text: string): void;
  send(event: string, fields?: object): void;
}

/** Finds a saved file, or one beside the article or in the project, and reports where it looked. */
export function findFile(name: string, { folders }: Settings, channel: Channel): string {
  for (const folder of [".", ...folders]) {
    const file = path.resolve(folder, name);
    if (folder !== ".") channel.send("input", { files: [file] });
    if (fs.existsSync(file)) return file;
  }
  throw new Error(`cannot open "${name}"`);
}

/** The probes of each statement. Those that are no comments are reported. */
export function placeProbes(
  snippet: Snippet,
  statements: Statement[],
  comments: Token[],
  channel: Channel,
): Map<Statement, Probe[]> {
  // A `=>` may stand inside its statement, so each of the statement's tokens ends a site.
  const sites = (snippet.probes.length ? statements : []).flatMap((statement) =>
    statement.tokens.map((token): Site & { statement: Statement } => ({
      start: statement.start,
      end: token.start + token.text.length,
      kind: token === statement.tokens.at(-1) ? "expression" : "other",
      statement,
    })),
  );
  const { watched, notComments } = findSubjects(snippet, {
    comments: comments.map(({ start }) => start),
    sites,
  });
  for (const probe of notComments) channel.send("text", { probe });
  const placed = new Map<Statement, Probe[]>();
  for (const { probe, site } of watched)
    placed.set(site.statement, [...(placed.get(site.statement) ?? []), probe]);
  return placed;
}

/** Reports a statement's error to the probes that say it throws. Returns whether the example goes on. */
export function reportThrown(probes: readonly Probe[], thrown: Thrown, channel: Channel): boolean {
  const goesOn = probes.some(({ throws }) => throws === "catch");
  for (const { id } of probes.filter(({ throws }) => throws))
    channel.send("value", { probe: id, thrown, rethrown: !goesOn || undefined });
  return goesOn;
}
