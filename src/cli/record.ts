import type { Problem } from "../article/article.ts";
import { findSomeArticles } from "../article/find.ts";
import { createReporter } from "../report/reporter.ts";
import { applyChange, compareRecords, type RecordChange } from "../verify/records/recording.ts";
import { parseShard, shardOf } from "../verify/run/shard.ts";
import { Verifier } from "../verify/verifier.ts";
import { parseOptions } from "./options.ts";

function problemOf({ file, state, article, isMinor }: RecordChange): Problem {
  return {
    kind: "mismatch",
    file: article?.file ?? file,
    line: article?.line ?? 1,
    column: 1,
    message: `the record ${file} ${isMinor ? "confirms fewer claims than a run does" : `is ${state}`}`,
    hint: `Run \`runpress record${article ? ` ${article.file}` : ""}\` and commit the change.`,
  };
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseOptions(
    "record",
    args,
    { check: { type: "boolean" }, strict: { type: "boolean" }, shard: { type: "string" } },
    Infinity,
  );
  const shard = values.shard === undefined ? undefined : parseShard(values.shard);
  const root = process.cwd();
  const reporter = createReporter({ root, strict: values.strict });
  const verifier = await Verifier.open({ root, events: reporter.events });
  verifier.keepsLocks = values.check ?? false;
  try {
    const all = findSomeArticles(verifier.root, positionals, verifier.config.exclude);
    const paths = shard ? await shardOf(all, shard, verifier) : all;
    const { results, changes } = await compareRecords(
      verifier,
      paths,
      !positionals.length && (shard?.index ?? 1) === 1,
    );
    const { minor = [], major = [] } = Object.groupBy(changes, ({ isMinor }) =>
      isMinor ? "minor" : "major",
    );
    if (values.check) return reporter.finish(results, major.map(problemOf), minor.map(problemOf));
    for (const change of changes) {
      applyChange(verifier.root, change);
      reporter.events.onNotice?.(`${change.content === undefined ? "removed" : "wrote"} ${change.file}`);
    }
    return reporter.finish(results);
  } finally {
    await verifier.close();
  }
}
