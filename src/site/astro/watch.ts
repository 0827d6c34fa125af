// `dev`: verifies what a saved file affects, then reloads the browser.
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { isArticleName } from "../../article/find.ts";
import { messageOf } from "../../errors.ts";
import { isInside, projectPath } from "../../files.ts";
import type { DevServer } from "./host.ts";
import type { Session } from "./session.ts";

/** An editor may save in several steps, and the watcher drops a second change within 50 ms of the first. */
const QUIET_TIME = 60;
const GENERATED = /(^|\/)(\.runpress|\.astro|\.git|node_modules)(\/|$)/;

export interface Watch {
  server: DevServer;
  session: Session;
  /** Has Astro render its content collections again. */
  refreshContent(): Promise<void>;
}

/** The articles to verify again, and among them those whose own file is as it was. */
function affectedBy(
  changed: ReadonlySet<string>,
  { library, host }: Session,
): { files: string[]; indirect: string[] } {
  for (const file of changed) library.results.delete(file);
  const hasRecordChanged = [...changed].some((file) => isInside(path.join(library.root, "records"), file));
  const indirect = [...library.results.values()]
    .filter(
      ({ inputs, problems }) =>
        inputs.some((input) => changed.has(input)) || (hasRecordChanged && problems.length),
    )
    .map(({ article }) => article.path);
  const unknown = library.find(host.folders).filter((file) => !library.results.has(file));
  return { files: [...unknown, ...indirect], indirect };
}

function matters(file: string, { library, host }: Session): boolean {
  if (GENERATED.test(projectPath(library.root, file))) return false;
  const watched = [
    ...host.folders,
    ...["public", "examples", "records"].map((name) => path.join(library.root, name)),
  ];
  const isInput = (): boolean => library.results.values().some(({ inputs }) => inputs.includes(file));
  return (
    library.results.has(file) ||
    (watched.some((folder) => isInside(folder, file)) && (!!host.update || isArticleName(file))) ||
    isInput()
  );
}

function reload({ server, session }: Watch, files: string[]): void {
  const ids = [
    ...files.map((file) => file.replaceAll(path.sep, "/")),
    ...(session.host.derivedModules?.() ?? []),
  ];
  for (const { moduleGraph } of Object.values(server.environments)) {
    for (const id of ids) {
      const modules = [moduleGraph.getModuleById(id), ...(moduleGraph.getModulesByFile(id) ?? [])];
      for (const module of modules) if (module) moduleGraph.invalidateModule(module);
    }
  }
  server.environments.client.hot.send({ type: "full-reload" });
}

/** Vite watches the project, and an example may import from a neighbouring package. */
function watchOutsideInputs({ server, session: { library } }: Watch): void {
  const inputs = [...library.results.values()].flatMap((result) => result.inputs);
  const isOutside = (file: string): boolean =>
    !isInside(library.root, file) && !GENERATED.test(file) && path.basename(file) !== "package.json";
  server.watcher.add([...new Set(inputs)].filter(isOutside));
}

export function watchArticles(watch: Watch): void {
  const { server, session } = watch;
  const changed = new Set<string>();
  const complain = (error: unknown): void => server.config.logger.error(`[runpress] ${messageOf(error)}`);

  const catchUp = async (): Promise<void> => {
    let affected = { files: [] as string[], indirect: [] as string[] };
    await session.update(async (refresh) => {
      await delay(QUIET_TIME);
      const saved = new Set(changed);
      changed.clear();
      affected = affectedBy(saved, session);
      await refresh(affected.files);
      reload(watch, affected.files);
    });
    watchOutsideInputs(watch);
    // This renders Markdown, which waits for the update, so it cannot be part of it.
    if (affected.indirect.some((file) => !file.endsWith(".mdx"))) await watch.refreshContent();
  };
  server.watcher.on("all", (event, file) => {
    if (event.endsWith("Dir") || !matters(file, session)) return;
    const isFirst = !changed.size;
    changed.add(file);
    if (isFirst) catchUp().catch(complain);
  });

  // A page is never served from results that a save has made stale.
  server.middlewares.use((_request, _response, next) => void session.settled().then(() => next(), next));
  session.settled().then(() => watchOutsideInputs(watch), complain);
}
