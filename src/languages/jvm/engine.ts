import { refusedSession } from "../common/refused.ts";
import type { Context, Engine, Scope, Session, Toolchain } from "../language.ts";
import { classPathStamp, ownClassPath } from "./class-path.ts";
import { DependencyError, type Need } from "./coordinates.ts";
import { type Choice, chooseVersion, type Dialect } from "./dialect.ts";
import { findJdk, type Jdk } from "./jdk.ts";
import { Libraries } from "./libraries.ts";
import { findMaven, knownClassPath } from "./maven.ts";
import { isSupported, Platform } from "./platform.ts";
import { JvmSession } from "./session.ts";

/** The engines of one run share a platform. The sandbox stands for the run. */
const platforms = new WeakMap<Context["sandbox"], Promise<Platform>>();

function platformOf(context: Context): Promise<Platform> {
  const platform =
    platforms.get(context.sandbox) ?? findJdk(context.root).then((jdk) => new Platform(context, jdk));
  platforms.set(context.sandbox, platform);
  platform.catch(() => platforms.delete(context.sandbox));
  return platform;
}

export class JvmEngine implements Engine {
  readonly #context: Context;
  readonly #dialect: Dialect;

  constructor(context: Context, dialect: Dialect) {
    this.#context = context;
    this.#dialect = dialect;
  }

  async toolchain(scope?: Scope): Promise<Toolchain> {
    const { jdk } = await platformOf(this.#context);
    const { label, distribution } = this.#dialect;
    const { version } = this.#choose(jdk, scope);
    const mustFetch =
      distribution && isSupported(this.#dialect, version) && !knownClassPath(distribution.toolchain(version));
    if (mustFetch) findMaven();
    // A coordinate has a fixed version, so it needs no lock. One that is malformed is refused in `open`.
    const libraries = (scope?.settings.dependencies ?? []).map((each) =>
      each.split(/:+|@/).slice(1, 3).join(" "),
    );
    return {
      versions: [...(distribution ? [`${label} ${version}`] : []), `OpenJDK ${jdk.version}`, ...libraries],
      fingerprint: jdk.fingerprint + classPathStamp(this.#context),
    };
  }

  lookups(scope: Scope): string[] | undefined {
    return this.#context.config.jvm.classPath?.length ? undefined : [scope.folder];
  }

  async open(scope: Scope): Promise<Session> {
    const platform = await platformOf(this.#context);
    const site = this.#context.config.jvm;
    const choice = this.#choose(platform.jdk, scope);
    try {
      const runtime = await platform.runtime(this.#dialect, choice);
      const base = this.#dialect.distribution?.library(choice.version) ?? [];
      const libraries = new Libraries(platform.maven, base, chooseVersion("scala", site, scope).version);
      const needs: Need[] = [
        ...(site.dependencies ?? []).map((coordinate) => ({ coordinate })),
        ...(scope.settings.dependencies ?? []).map((coordinate) => ({
          coordinate,
          at: { setting: coordinate },
        })),
      ];
      const isScala = this.#dialect.distribution?.setting === "scala";
      const all = (key: "scalacOptions" | "scalacPlugins"): string[] =>
        isScala ? [...(site[key] ?? []), ...(scope.settings[key] ?? [])] : [];
      const choices = {
        version: choice.version,
        needs,
        classPath: ownClassPath(this.#context),
        options: all("scalacOptions"),
        plugins: all("scalacPlugins").map((coordinate) => ({ coordinate })),
      };
      const lease = await platform.pool.acquire(runtime, scope.access);
      return new JvmSession(scope, lease, libraries, choices);
    } catch (error) {
      if (error instanceof DependencyError) return refusedSession(this.#context, [error.fault]);
      throw error;
    }
  }

  async close(): Promise<void> {
    const platform = platforms.get(this.#context.sandbox);
    platforms.delete(this.#context.sandbox);
    await (await platform?.catch(() => undefined))?.close();
  }

  #choose(jdk: Jdk, scope?: Scope): Choice {
    const setting = this.#dialect.distribution?.setting;
    return setting ? chooseVersion(setting, this.#context.config.jvm, scope) : { version: jdk.version };
  }
}
