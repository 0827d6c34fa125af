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

function invalidate({ server, session }: Watch, files: string[]): void {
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
}

/** Vite watches the project, and an example may import from a neighbouring package. */
function watchOutsideInputs({ server, session: { library } }: Watch): void {
  const inputs = [...library.results.values()].flatMap((result) => result.inputs);
  const isOutside = (file: string): boolean =>
    !isInside(library.root, file) && !GENERATED.test(file) && path.basename(file) !== "package.json";
  server.watcher.add([...new Set(inputs)].filter(isOutside));
}

/** Returns a function that reloads the browser, even one that is still loading and would miss the message. */
function reloader(server: DevServer): () => void {
  const send = (): void => server.ws.send({ type: "full-reload" });
  let isOwed = false;
  server.middlewares.use((request, _response, next) => {
    if (request.headers.accept?.includes("text/html")) isOwed = false;
    next();
  });
  server.ws.on("connection", () => isOwed && send());
  return () => {
    isOwed = true;
    send();
  };
}

async function catchUp(watch: Watch, changed: Set<string>): Promise<void> {
  await delay(QUIET_TIME);
  const saved = new Set(changed);
  changed.clear();
  const { files, indirect } = affectedBy(saved, watch.session);
  await watch.session.refresh(files);
  invalidate(watch, files);
  if (indirect.some((file) => !file.endsWith(".mdx"))) await watch.refreshContent();
  watchOutsideInputs(watch);
}

export function watchArticles(watch: Watch): void {
  const { server, session } = watch;
  const changed = new Set<string>();
  const complain = (error: unknown): void => server.config.logger.error(`[runpress] ${messageOf(error)}`);
  let work = session.settled().then(() => watchOutsideInputs(watch), complain);

  // A page is never served from results that a save has made stale.
  server.middlewares.use((_request, _response, next) => {
    work.then(() => session.settled()).then(() => next(), next);
  });
  const reload = reloader(server);
  server.watcher.on("all", (event, file) => {
    if (event.endsWith("Dir") || !matters(file, session)) return;
    if (!changed.size)
      work = work
        .then(() => catchUp(watch, changed))
        .catch(complain)
        .then(reload);
    changed.add(file);
  });
}
