// Starts a toolchain as an example would, since one that answers outside the confinement may not start inside it.
import type { Language, Outcome, Scope, Snippet } from "../languages/language.ts";
import { NO_ACCESS } from "../process/sandbox.ts";
import { familyOf } from "../verify/plan.ts";
import type { Verifier } from "../verify/verifier.ts";

const PATIENCE = 60_000;
/** What bubblewrap, the loader, a shell and `env` say of a program that they cannot start. */
const CANNOT_START =
  /^bwrap: |error while loading shared libraries|: (?:command )?not found$|^\S*env: .*No such file/m;

/** A language may refuse a program that is only a comment, but then it has started. */
function whyNotStarted({ faults = [], stopped, exitCode, stderr = "" }: Outcome): string | undefined {
  if (stopped) return `it was stopped at the ${stopped === "timeout" ? "time" : stopped} limit`;
  const fault = faults.find(({ phase, message }) => phase === "unreported" || CANNOT_START.test(message));
  if (fault) return fault.message;
  const isRefused = exitCode === 126 || exitCode === 127 || CANNOT_START.test(stderr);
  return isRefused ? stderr.trim() || `it ended with exit code ${exitCode}` : undefined;
}

/** Runs an example that does nothing. Returns why it could not be started, if it could not. */
export async function tryToolchain(
  { root, engines }: Verifier,
  language: Language,
): Promise<string | undefined> {
  const [open = "", close = ""] = language.comments[0] ?? [];
  const snippet: Snippet = {
    id: 0,
    action: "run",
    language: language.id,
    fence: language.fences[0] ?? language.id,
    code: `${open} ${close}`,
    args: [],
    timeout: PATIENCE,
    probes: [],
  };
  const scope: Scope = { folder: root, settings: {}, access: NO_ACCESS, snippets: [snippet] };
  const engine = await engines.of(familyOf(language));
  engine.prepare?.([scope]);
  const session = await engine.open(scope);
  try {
    return whyNotStarted(await session.perform(snippet));
  } finally {
    await session.close();
  }
}
