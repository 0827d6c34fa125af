// Brings records up to date, or says which are not.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { attempt, projectPath, writeAtomically } from "../../files.ts";
import type { KeptOutcome, ShownFile } from "../evidence.ts";
import { attachmentFolder, strayAttachments, writeAttachments } from "./attachments.ts";
import { judgeScope } from "../judge/judge.ts";
import { recordKey } from "../cache/keys.ts";
import { supplyOf } from "../packages/supply.ts";
import type { ScopeResult } from "../run/pass.ts";
import {
  committed,
  DamagedRecord,
  formatRecord,
  RECORDS_FOLDER,
  readRecord,
  recordFile,
  type ScopeRecord,
} from "./records.ts";
import { type ArticleResult, claimsIn, type ExampleResult } from "../result.ts";
import type { Verifier } from "../verifier.ts";

export interface RecordChange {
  /** The record, relative to the project. */
  file: string;
  /** `left over`: its article is gone, or has nothing to record. */
  state: "missing" | "stale" | "left over";
  /** All that it holds is true. It only says less about the article's claims than it could. */
  isMinor?: boolean;
  /** The article and the first line that the record is wrong about. */
  article?: { file: string; line: number };
  content?: string;
  /** The files that `content` refers to. */
  attachments?: ShownFile[];
}

/** How often a scope is run again to see whether its output varies by itself. */
const RERUNS = 3;

/** Node itself is never missing, though the registry from which a scope takes its packages may be. */
const mayStandIn = ({ family, scope }: ScopeResult["plan"]): boolean =>
  family !== "typescript" || Boolean(supplyOf(scope));

function recordOf({ plan, evidence, basis }: ScopeResult, verifier: Verifier): ScopeRecord {
  // Node looks for a manifest above every file, and each edit of the project's would stale all its records.
  const inputs = Object.entries(committed(basis.inputs)).filter(
    ([name]) => mayStandIn(plan) && !(plan.family === "typescript" && path.basename(name) === "package.json"),
  );
  const label = (code: string): string =>
    [...(code.trim().split("\n", 1)[0] as string)].slice(0, 80).join("");
  return {
    language: plan.family,
    digest: recordKey(plan, verifier.config),
    toolchain: evidence.versions,
    inputs: Object.fromEntries(inputs),
    labels: plan.scope.snippets.map(({ code }) => label(code)),
    outcomes: evidence.outcomes,
  };
}

/**
 * What a page shows of an outcome. Notes may name the toolchain's exact version, which differs between
 * contributors. The values of a record that never stands in fill in no comment.
 */
function shownOf(outcome: KeptOutcome = {}, plan: ScopeResult["plan"]): unknown {
  const { stdout, stderr, faults, exitCode, echo, tables, hovers, values = [] } = outcome;
  const results = !mayStandIn(plan)
    ? []
    : values.map(({ probe, printed, shown }) => [probe, printed ?? shown[0]]);
  const files = outcome.shown?.map(({ digest }) => digest);
  return {
    stdout,
    stderr,
    faults,
    exitCode,
    echo,
    tables,
    hovers,
    results,
    files,
    statements: outcome.results,
  };
}

const attachmentsOf = (records: readonly ScopeRecord[]): ShownFile[] =>
  records.flatMap(({ outcomes }) => outcomes.flatMap(({ shown }) => shown ?? []));

/** The files beside a record that it will not refer to, once `change` is made. */
function leftBeside(root: string, article: string, change?: RecordChange): RecordChange[] {
  const record = recordFile(article);
  if (!fs.existsSync(path.join(root, attachmentFolder(record)))) return [];
  const wanted = change ? (change.attachments ?? []) : attachmentsOf(storedRecord(root, article));
  return strayAttachments(path.join(root, record), wanted).map((name) => ({
    file: `${attachmentFolder(record)}/${name}`,
    state: "left over",
  }));
}

function storedRecord(root: string, article: string): ScopeRecord[] {
  try {
    return readRecord(root, article);
  } catch (error) {
    if (error instanceof DamagedRecord) return [];
    throw error;
  }
}

async function runFresh(
  verifier: Verifier,
  paths: readonly string[],
  quiet = false,
): Promise<{ results: ArticleResult[]; scopes: Map<string, ScopeResult[]> }> {
  const all: ScopeResult[] = [];
  const results = await verifier.verify(paths, { fresh: true, quiet, onScope: (scope) => all.push(scope) });
  return { results, scopes: Map.groupBy(all, ({ plan }) => plan.article.path) };
}

function judged({ outcomes }: ScopeRecord, { plan }: ScopeResult, { config }: Verifier): ExampleResult[] {
  return judgeScope(plan, { outcomes, versions: [], source: "record" }, config.limits);
}

/**
 * A record stands while its code and inputs are the same and its output is what the code prints. Output that
 * differs on every run, such as the time, is as true in the record as now, so that is left alone too.
 */
async function stillStands(
  stored: ScopeRecord,
  scope: ScopeResult,
  fresh: ScopeRecord,
  rerun: (attempt: number) => Promise<ScopeResult | undefined>,
  verifier: Verifier,
): Promise<boolean> {
  if (!isDeepStrictEqual(stored.inputs, fresh.inputs) || stored.outcomes.length !== fresh.outcomes.length)
    return false;
  if (judged(stored, scope, verifier).some(({ status }) => status !== "passed")) return false;
  const showsTheSame = (a?: KeptOutcome, b?: KeptOutcome): boolean =>
    isDeepStrictEqual(shownOf(a, scope.plan), shownOf(b, scope.plan));
  let differing = [...fresh.outcomes.keys()].filter(
    (id) => !showsTheSame(stored.outcomes[id], fresh.outcomes[id]),
  );
  for (let attempt = 0; attempt < RERUNS && differing.length; attempt++) {
    const again = (await rerun(attempt))?.evidence.outcomes ?? fresh.outcomes;
    differing = differing.filter((id) => showsTheSame(again[id], fresh.outcomes[id]));
  }
  return !differing.length;
}

async function changeFor(
  { article }: ArticleResult,
  scopes: ScopeResult[],
  verifier: Verifier,
): Promise<RecordChange | undefined> {
  const file = recordFile(article.file);
  const exists = fs.existsSync(path.join(verifier.root, file));
  const unclaimed = storedRecord(verifier.root, article.file);
  if (!scopes.length) return exists ? { file, state: "left over" } : undefined;

  const reruns: ReturnType<typeof runFresh>[] = [];
  const records: ScopeRecord[] = [];
  let line: number | undefined;
  let thinLine: number | undefined;
  for (const [index, scope] of scopes.entries()) {
    const fresh = recordOf(scope, verifier);
    const at = unclaimed.findIndex(({ digest }) => digest === fresh.digest);
    const [stored] = at < 0 ? [] : unclaimed.splice(at, 1);
    const rerun = async (attempt: number): Promise<ScopeResult | undefined> => {
      reruns[attempt] ??= runFresh(verifier, [article.path], true);
      return (await reruns[attempt]).scopes.get(article.path)?.[index];
    };
    const stands = stored && (await stillStands(stored, scope, fresh, rerun, verifier));
    const isThin =
      stands && claimsIn(judged(stored, scope, verifier)).confirmed < claimsIn(scope.examples).confirmed;
    records.push(stands && !isThin ? stored : fresh);
    if (isThin) thinLine ??= scope.plan.examples[0]?.fence.line;
    if (!stands) line ??= scope.plan.examples[0]?.fence.line;
  }
  const isMinor = line === undefined && !unclaimed.length;
  if (isMinor && thinLine === undefined) return undefined;
  return {
    file,
    state: exists ? "stale" : "missing",
    article: { file: article.file, line: line ?? thinLine ?? 1 },
    ...(isMinor && { isMinor }),
    content: formatRecord(article.file, records),
    attachments: attachmentsOf(records),
  };
}

/** Records whose articles are gone. A file that is not a record is never touched. */
function orphans(root: string): RecordChange[] {
  const folder = path.join(root, RECORDS_FOLDER);
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .sort()
    .flatMap((name): RecordChange[] => {
      const article = projectPath(folder, path.join(folder, name)).replace(/\.(?:json|files)$/, "");
      if (!/\.(?:json|files)$/.test(name) || fs.existsSync(path.join(root, article.replaceAll("__/", "../"))))
        return [];
      const removal: RecordChange = { file: recordFile(article), state: "left over" };
      if (name.endsWith(".files")) return leftBeside(root, article, removal);
      return storedRecord(root, article).length ? [removal] : [];
    });
}

/** Runs the articles afresh and compares. An article with a problem keeps the record that it has. */
export async function compareRecords(
  verifier: Verifier,
  paths: readonly string[],
  withOrphans: boolean,
): Promise<{ results: ArticleResult[]; changes: RecordChange[] }> {
  const { results, scopes } = await runFresh(verifier, paths);
  const changes: RecordChange[] = [];
  for (const result of results.filter(({ problems }) => !problems.length)) {
    const change = await changeFor(result, scopes.get(result.article.path) ?? [], verifier);
    changes.push(...(change ? [change] : []), ...leftBeside(verifier.root, result.article.file, change));
  }
  return { results, changes: [...changes, ...(withOrphans ? orphans(verifier.root) : [])] };
}

export function applyChange(root: string, { file, content, attachments = [] }: RecordChange): void {
  const target = path.join(root, file);
  writeAttachments(target, attachments);
  if (content === undefined) fs.rmSync(target);
  else writeAtomically(target, content);
  // It goes with its last file.
  if (path.dirname(file).endsWith(".files")) attempt(() => fs.rmdirSync(path.dirname(target)));
}
