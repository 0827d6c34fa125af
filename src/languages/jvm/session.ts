import type { Workspace } from "../../process/workspace.ts";
import type { Outcome, Scope, Session, Snippet } from "../language.ts";
import type { CommonNotes } from "./bundle.ts";
import { DependencyError, type Need } from "./coordinates.ts";
import {
  type Directive,
  declaredNeeds,
  ignoredDirectives,
  OPTION_KEYS,
  PLUGIN_KEYS,
  usingDirectives,
} from "./directives.ts";
import type { Answer } from "./host.ts";
import type { Libraries } from "./libraries.ts";
import type { Lease } from "./pool.ts";
import { performRequest, savedSources } from "./requests.ts";

const FULL_HEAP = /^(?:Java heap space|GC overhead|Metaspace)/;

/** What the site's config and the article's front matter chose for a scope. */
export interface Choices {
  version: string;
  needs: Need[];
  classPath: string[];
  /** For the Scala compiler. */
  options: string[];
  plugins: Need[];
}

/** Notes are stored in records, which people read. */
function withoutBlanks(notes: object): object {
  const isBlank = (value: unknown): boolean => value === false || (Array.isArray(value) && !value.length);
  return Object.fromEntries(Object.entries(notes).filter(([, value]) => !isBlank(value)));
}

/** One scope on one host. */
export class JvmSession implements Session {
  readonly #scope: Scope;
  readonly #lease: Lease;
  readonly #libraries: Libraries;
  readonly #choices: Choices;
  readonly #inputs = new Set<string>();

  constructor(scope: Scope, lease: Lease, libraries: Libraries, choices: Choices) {
    this.#scope = scope;
    this.#lease = lease;
    this.#libraries = libraries;
    this.#choices = choices;
  }

  get workspace(): Workspace {
    return this.#lease.host.workspace;
  }

  async perform(snippet: Snippet): Promise<Outcome> {
    if (snippet.action === "save") {
      this.#lease.host.workspace.save(snippet.file as string, snippet.code);
      return {};
    }
    try {
      const declared = [...savedSources(this.#scope, snippet), snippet].flatMap(declaredNeeds);
      await this.#libraries.add([...this.#choices.needs, ...declared]);
      let answer = await this.#send(snippet, false);
      // Only Groovy's parser can tell a `@Grab` from text that looks like one.
      if (answer.needs?.length) {
        await this.#libraries.add(answer.needs);
        answer = await this.#send(snippet, true);
      }
      return await this.#conclude(snippet, answer);
    } catch (error) {
      if (error instanceof DependencyError) return { faults: [error.fault] };
      throw error;
    }
  }

  async close(): Promise<string[]> {
    await this.#lease.release();
    return [...this.#inputs];
  }

  /** Those of this example, and of the earlier ones that ran. */
  #directives(snippet: Snippet, keys: readonly string[]): Directive[] {
    return this.#scope.snippets
      .filter(
        ({ id, action, language }) =>
          language === "scala" && (id === snippet.id || (id < snippet.id && action === "run")),
      )
      .flatMap((each) => usingDirectives(each, keys));
  }

  async #send(snippet: Snippet, resolved: boolean): Promise<Answer> {
    const { options, plugins, classPath } = this.#choices;
    const asked = this.#directives(snippet, PLUGIN_KEYS).map(({ value, at }) => ({ coordinate: value, at }));
    const jars = new Set(
      await Promise.all([...plugins, ...asked].map((need) => this.#libraries.plugin(need))),
    );
    const option = [
      ...options,
      ...this.#directives(snippet, OPTION_KEYS).map(({ value }) => value),
      ...[...jars].map((jar) => `-Xplugin:${jar}`),
    ];
    const request = performRequest(this.#scope, snippet, {
      library: [...classPath, ...this.#libraries.jars],
      option,
      resolved,
    });
    return this.#lease.host.perform(request, snippet, this.#inputs);
  }

  async #conclude(snippet: Snippet, { needs: _, ...outcome }: Answer): Promise<Outcome> {
    const common: CommonNotes = {
      version: this.#choices.version,
      libraries: this.#libraries.artifacts,
      options: this.#choices.options,
      plugins: this.#choices.plugins.map(({ coordinate }) => coordinate),
    };
    outcome.warnings = ignoredDirectives(snippet);
    outcome.notes =
      snippet.action === "run" ? withoutBlanks({ ...(outcome.notes as object), ...common }) : undefined;
    const thrown = outcome.faults?.find(({ phase }) => phase === "runtime");
    if (thrown?.name === "java.lang.OutOfMemoryError" && FULL_HEAP.test(thrown.message)) {
      if (snippet.expects !== "throw") return { ...outcome, faults: [], stopped: "memory" };
    }
    // An exception that nothing catches ends a program with this code.
    if (thrown && snippet.expects === "exit" && !snippet.interactive) {
      await this.#lease.host.stop();
      return { ...outcome, exitCode: 1 };
    }
    return outcome;
  }
}
