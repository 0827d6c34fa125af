// One pass over some articles: for each scope, finds its evidence in the cache, in a record or by running it.
import pLimit, { type LimitFunction } from "p-limit";
import type { Example, Problem } from "../../article/article.ts";
import { MissingToolchain, messageOf, UsageError } from "../../errors.ts";
import type { Context, Engine, Toolchain } from "../../languages/language.ts";
import type { Engines } from "./engines.ts";
import { fenceOf } from "../judge/faults.ts";
import { type Basis, Contract } from "../cache/contract.ts";
import type { Evidence, KeptOutcome } from "../evidence.ts";
import { judgeScope } from "../judge/judge.ts";
import { cacheKey, recordKey } from "../cache/keys.ts";
import type { Plan } from "../plan.ts";
import { readRecord } from "../records/records.ts";
import type { ExampleResult } from "../result.ts";
import { type Ran, runScope } from "./run.ts";
import type { Cache } from "../cache/store.ts";

export interface ScopeResult {
  plan: Plan;
  evidence: Evidence;
  basis: Basis;
  examples: ExampleResult[];
}

interface CacheEntry {
  outcomes: KeptOutcome[];
  basis: Basis;
  /** A pass without confinement says nothing about one with it. */
  confined: boolean;
}

/** A scope that has to be run. */
interface Job {
  plan: Plan;
  engine: Engine;
  toolchain: Toolchain;
  key: string;
}

const NO_EVIDENCE: Evidence = { outcomes: [], versions: [], source: "run" };

export class Pass {
  readonly contract: Contract;
  readonly #context: Context;
  readonly #engines: Engines;
  readonly #store: Cache;
  readonly #fresh: boolean;
  readonly #queue: LimitFunction;
  #abandoned = false;

  constructor(context: Context, engines: Engines, store: Cache, fresh: boolean) {
    this.#context = context;
    this.#engines = engines;
    this.#store = store;
    this.#fresh = fresh;
    this.#queue = pLimit(context.config.concurrency);
    this.contract = new Contract(context, store);
  }

  /** Settles what needs no run, and starts the rest as one batch. There is a promise for each plan. */
  async start(plans: readonly Plan[]): Promise<Promise<ScopeResult>[]> {
    const looked: (ScopeResult | Job)[] = [];
    for (const plan of plans) looked.push(await this.#lookUp(plan));
    const jobs = looked.filter((each) => "engine" in each);
    if (jobs.length) this.#context.sandbox.announce();
    for (const [engine, own] of Map.groupBy(jobs, (job) => job.engine))
      engine.prepare?.(own.map(({ plan }) => plan.scope));
    return looked.map((each) =>
      "engine" in each ? this.#queue(() => this.#run(each)) : Promise.resolve(each),
    );
  }

  /** Scopes that have not started yet never will. */
  abandon(): void {
    this.#abandoned = true;
  }

  #result(plan: Plan, evidence: Evidence, basis: Basis = { inputs: {} }): ScopeResult {
    return { plan, evidence, basis, examples: judgeScope(plan, evidence, this.#context.config.limits) };
  }

  async #lookUp(plan: Plan): Promise<ScopeResult | Job> {
    if (!plan.parts.length) return this.#result(plan, NO_EVIDENCE);
    const { config, root, sandbox } = this.#context;
    let engine: Engine;
    let toolchain: Toolchain;
    let { scope } = plan;
    try {
      engine = await this.#engines.of(plan.family);
      toolchain = await engine.toolchain(scope);
      if (await this.contract.canSeal(scope, engine))
        scope = { ...scope, access: { ...scope.access, sealed: true } };
    } catch (error) {
      return this.#withoutToolchain(plan, error);
    }
    // What is watched depends on the fences below an example too.
    const watched = plan.parts.map(({ snippet, example }) => [snippet.probes.length, !example.nextBlock]);
    const key = cacheKey(plan, config, root, toolchain) + JSON.stringify(watched);
    const entry = this.#fresh ? undefined : this.#store.get<CacheEntry>(key);
    if (entry && entry.confined === sandbox.confinement.confined && this.contract.holds(entry.basis, scope)) {
      const evidence: Evidence = { outcomes: entry.outcomes, versions: toolchain.versions, source: "cache" };
      const result = this.#result(plan, evidence, entry.basis);
      if (!result.examples.some(({ wantsRepeats }) => wantsRepeats)) return result;
    }
    return { plan: { ...plan, scope }, engine, toolchain, key };
  }

  async #run({ plan, engine, toolchain, key }: Job): Promise<ScopeResult> {
    if (this.#abandoned) return this.#result(plan, NO_EVIDENCE);
    let ran: Ran;
    try {
      ran = await runScope(plan, engine, this.#context);
    } catch (error) {
      return this.#withoutToolchain(plan, error);
    }
    const { outcomes } = ran;
    const { basis, settled } = this.contract.basisOf(plan, ran);
    const result = this.#result(plan, { outcomes, versions: toolchain.versions, source: "run" }, basis);
    if (result.examples.every(({ status }) => status === "passed") && settled) {
      const entry: CacheEntry = {
        outcomes,
        basis,
        confined: this.#context.sandbox.confinement.confined,
      };
      this.#store.set(key, entry);
    } else {
      this.#store.delete(key);
    }
    return result;
  }

  /** The language itself failed. If it is merely not installed, a record may stand in. */
  #withoutToolchain(plan: Plan, error: unknown): ScopeResult {
    if (!(error instanceof MissingToolchain)) {
      if (error instanceof UsageError) throw error;
      const message = `the ${plan.family} toolchain failed: ${messageOf(error)}`;
      return this.#failed(plan, { message, hint: "`runpress doctor` shows the state of each toolchain." });
    }
    let hint = error.hint;
    let message = error.message;
    try {
      const records = this.#fresh ? [] : readRecord(this.#context.root, plan.article.file);
      const digest = recordKey(plan, this.#context.config);
      const record = records.find(
        (each) =>
          each.digest === digest &&
          each.outcomes.length === plan.parts.length &&
          this.contract.inputs.hold(each.inputs),
      );
      if (record)
        return this.#result(
          plan,
          { outcomes: record.outcomes, versions: record.toolchain, source: "record" },
          { inputs: record.inputs },
        );
      if (records.length) message += ", and this example has changed since it was recorded";
    } catch (refusal) {
      if (!(refusal instanceof UsageError)) throw refusal;
      message += `, and ${refusal.message}`;
      hint = [refusal.hint, hint].filter(Boolean).join(" ");
    }
    return this.#failed(plan, { message, hint });
  }

  #failed(plan: Plan, problem: Pick<Problem, "message" | "hint">): ScopeResult {
    const result = this.#result(plan, NO_EVIDENCE);
    const first = result.examples[0] as ExampleResult;
    first.status = "failed";
    first.problems.push({
      kind: "toolchain",
      ...fenceOf(plan, plan.examples[0] as Example),
      ...problem,
      missing: true,
    });
    return result;
  }
}
