import { askTool } from "../../process/executables.ts";
import { findOnce, importFolders, type Interpreter } from "../common/interpreter.ts";
import type { Context, Engine, Scope, Session } from "../language.ts";
import { findProgram } from "../common/program.ts";
import { ShellSession } from "./session.ts";
import { toolsFor } from "./tools.ts";

async function findBash({ root }: Context): Promise<Interpreter> {
  const bash = await findProgram("bash", root, "Install bash. On Debian or Ubuntu: `apt-get install bash`.");
  const { stdout } = await askTool(bash.command, ["--version"], root);
  return { ...bash, version: `Bash ${/\d+\.\d+\.\d+/.exec(stdout)?.[0] ?? "of unknown version"}` };
}

/** Node looks upwards for packages, so the project's are linked above those of the article. */
function withModules(scope: Scope, modules: string | undefined): Scope {
  const { readable = [], path = [], env = {}, links } = scope.access.tools ?? {};
  const tools = { readable, path, env, links: { ...links, "../node_modules": modules as string } };
  return modules ? { ...scope, access: { ...scope.access, tools } } : scope;
}

export function shellEngine(context: Context): Engine {
  let lastTurn: Promise<unknown> = Promise.resolve();
  /** Without a loopback of their own, scopes with servers run one after another. */
  const inTurn = async (session: Session): Promise<Session> => {
    const [previous, { promise, resolve }] = [lastTurn, Promise.withResolvers<void>()];
    lastTurn = promise;
    await previous;
    return {
      workspace: session.workspace,
      perform: (snippet) => session.perform(snippet),
      close: () => session.close().finally(resolve),
    };
  };
  return {
    async toolchain(scope) {
      const { version } = await findOnce(context, findBash);
      return { versions: [version], fingerprint: scope && (await toolsFor(context, scope)).fingerprint };
    },
    async lookups(scope) {
      return (await toolsFor(context, scope)).usesProject() ? undefined : importFolders(context, scope);
    },
    async open(scope) {
      const bash = await findOnce(context, findBash);
      const tools = await toolsFor(context, scope);
      const launch = { ...tools.launch, readable: [...bash.readable, ...(tools.launch.readable ?? [])] };
      const session = new ShellSession(context, withModules(scope, tools.modules), bash.command, {
        ...tools,
        launch,
      });
      const sharesPorts = scope.access.network || !context.sandbox.confinement.confined;
      return sharesPorts && scope.snippets.some(({ background }) => background) ? inTurn(session) : session;
    },
  };
}
