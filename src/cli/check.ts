import { findArticles } from "../article/find.ts";
import { createReporter } from "../report/reporter.ts";
import { Verifier } from "../verify/verifier.ts";
import { parseOptions } from "./options.ts";

export async function run(args: string[]): Promise<number> {
  const flag = { type: "boolean" } as const;
  const { values, positionals } = parseOptions("check", args, { json: flag, fresh: flag }, Infinity);
  const root = process.cwd();
  const reporter = createReporter({ root, json: values.json });
  const verifier = await Verifier.open({ root, events: reporter.events });
  try {
    const paths = findArticles(verifier.root, positionals, verifier.config.exclude);
    return reporter.finish(await verifier.verify(paths, { fresh: values.fresh }));
  } finally {
    await verifier.close();
  }
}
