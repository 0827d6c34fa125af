import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { AstroConfig, AstroIntegration, HookParameters } from "astro";
import { CONFIG_FILE } from "../config/load.ts";
import { validate } from "../config/validate.ts";
import { UsageError } from "../errors.ts";
import { ownAssets } from "./astro/dependencies.ts";
import type { Host } from "./astro/host.ts";
import { Library } from "./astro/library.ts";
import { ownFile, PAGE_ROUTE } from "./astro/modules.ts";
import { forgetRenderedMarkdown, joinProcessor } from "./astro/processor.ts";
import { Session } from "./astro/session.ts";
import { stageBuild } from "./astro/staging.ts";
import { watchArticles } from "./astro/watch.ts";
import { type Options, optionsSchema, type UserOptions } from "./options.ts";

type Setup = HookParameters<"astro:config:setup">;

function wantsOwnPages({ root, srcDir, integrations }: AstroConfig): boolean {
  const has = (folder: URL, pattern: string): boolean =>
    fs.globSync(pattern, { cwd: fileURLToPath(folder) }).length > 0;
  const isThemed =
    integrations.some(({ name }) => name === "@astrojs/starlight") || has(srcDir, "content.config.*");
  return !isThemed && (has(root, "content/{posts,docs}") || !has(srcDir, "pages"));
}

async function ownHost(library: Library, options: Options, setup: Setup): Promise<Host> {
  (await import("./astro/own-config.ts")).configureOwnPages(setup);
  const { OwnPages } = await import("./astro/own-pages.ts");
  const host = new OwnPages(library, options, setup.config, setup.command === "build");
  setup.updateConfig({ vite: { plugins: [host.vitePlugin()] } });
  return host;
}

function guestHost(given: UserOptions, { config }: Setup): Host {
  const idle = Object.keys(given).find((key) => key !== "pages");
  if (idle) {
    const message = `runpress(): \`${idle}\` is an option of Runpress's own pages, and this site keeps its own`;
    throw new UsageError(message, "Remove it, or add `pages: true`.");
  }
  const folders = [
    new URL("content", config.root),
    new URL("content", config.srcDir),
    new URL("pages", config.srcDir),
  ];
  return { folders: folders.map((folder) => fileURLToPath(folder)) };
}

async function startSession(options: Options, given: UserOptions, setup: Setup): Promise<Session> {
  const { config, command, updateConfig, injectScript, addWatchFile } = setup;
  const library = await Library.open(fs.realpathSync.native(fileURLToPath(config.root)));
  const hasOwnPages = options.pages ?? wantsOwnPages(config);
  const host = hasOwnPages ? await ownHost(library, options, setup) : guestHost(given, setup);
  const session = new Session(library, host, command === "build");
  addWatchFile(path.join(library.root, CONFIG_FILE));
  const styles = ownFile(`styles/${hasOwnPages ? "examples" : "guest"}.css`);
  injectScript("page-ssr", `import ${JSON.stringify(styles)};`);
  // Not a <script> in a component: Astro loses those when the package is linked from outside the project.
  const script = ownFile(`client/${hasOwnPages ? "site" : "examples"}${path.extname(import.meta.filename)}`);
  injectScript("page", `import ${JSON.stringify(script)};`);
  const server = { watch: { ignored: ["**/.runpress/**"] } };
  const updated = updateConfig({ vite: { plugins: [session.vitePlugin(), ownAssets()], server } });
  join(session, updated);
  return session;
}

function join(session: Session, { markdown }: AstroConfig): void {
  joinProcessor(markdown.processor, session, session.host.steps);
}

/** The Astro integration. It verifies every article, and makes the pages if the project has none. */
export function runpress(given: UserOptions = {}): AstroIntegration {
  let session: Session | undefined;
  let settled: AstroConfig;

  const finish: AstroIntegration = {
    name: "runpress",
    hooks: { "astro:build:done": (built) => session?.host.finish?.(built) },
  };
  let isBuild = false;
  return {
    name: "runpress",
    hooks: {
      "astro:config:setup": async (setup) => {
        const options = validate(optionsSchema, given, "runpress()");
        isBuild = setup.command === "build";
        if (isBuild || setup.command === "dev") session = await startSession(options, given, setup);
        // Without a route, `preview` warns that the project has no pages.
        else if (options.pages ?? wantsOwnPages(setup.config)) setup.injectRoute(PAGE_ROUTE);
      },
      "astro:routes:resolved": ({ routes }) => session?.host.routesResolved?.(routes),
      "astro:config:done": async ({ config }) => {
        if (!session) return;
        settled = config;
        // A later integration may have replaced the processor, or put a plugin before ours.
        join(session, config);
        await session.host.configure?.(config);
        if (isBuild) stageBuild(config, session.library.root, finish);
      },
      "astro:server:setup": ({ server, refreshContent }) => {
        // Astro also starts servers that never listen, to read the content config.
        if (!session || !server.httpServer) return;
        const { library } = session;
        server.httpServer.once("close", () => void library.close());
        const refresh = async (): Promise<void> => {
          forgetRenderedMarkdown(settled.markdown.processor);
          await refreshContent?.({});
        };
        watchArticles({ server, session, refreshContent: refresh });
        session.host.serve?.(server);
      },
    },
  };
}
