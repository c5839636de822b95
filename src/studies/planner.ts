// Runs a planning's rounds within its limits, with the trials on this thread or on workers.
import type { Plan } from "../analysis/findings.js";
import { sumOf } from "../analysis/totals.js";
import type { Terms } from "../batch/options.js";
import type { Kernel } from "../kernel/kernel.js";
import { runInSlices } from "../kernel/slices.js";
import { type Bounds, decompose } from "../planning/benders.js";
import { Router } from "../planning/router.js";
import { BendersState, type Planning } from "../planning/state.js";
import { Steps } from "../planning/steps.js";
import type { Routed, Trial } from "../planning/types.js";
import { isFreelyRouted, type Model } from "../problem/model.js";
import { Crew, type Sweep } from "./crew.js";

export interface PlannerOptions {
  /** Every addition is a whole number of these. */
  step?: number;
  /** The gap to reach. Default 1e-3. */
  tolerance?: number;
  workers?: number;
  /** Milliseconds in all. Like `maxIterations` and `signal`, it stops the planning at a plan that survives. */
  timeLimit?: number;
  /** Rounds in all. */
  maxIterations?: number;
  signal?: AbortSignal;
  /** Hears how many of a round's trials are done, and of the best plan so far. */
  onProgress?: (done: number, total: number, best: Pick<Plan, "value" | "bound" | "gap">) => void;
}

type Asked = Pick<Planning, "circuits" | "costs" | "failures" | "isSurvivable">;

/** The default gap to reach. */
const TOLERANCE = 1e-3;
/** The default for `maxIterations`. */
const MAX_ROUNDS = 10_000;
/** The longest delay that `setTimeout` accepts, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Runs one planning. It cannot be used again. */
export class Planner {
  private readonly began = performance.now();
  private readonly stop = new AbortController();
  private readonly router: Router;
  private readonly crew: Crew;
  private best: Bounds | undefined;
  private rounds = 0;

  constructor(
    kernel: Kernel,
    private readonly model: Model,
    terms: Terms,
    private readonly options: PlannerOptions,
  ) {
    const { signal } = this.stop;
    this.router = new Router(kernel, model, signal);
    this.crew = new Crew({ shape: model.shape, bytes: model.bytes }, terms, { workers: options.workers, signal }, 0);
  }

  async plan(asked: Asked): Promise<Bounds & Pick<Plan, "status">> {
    const { signal, timeLimit = Infinity } = this.options;
    const check = (): unknown => this.interruption();
    const timer = setTimeout(() => this.stop.abort("time-limit"), Math.min(timeLimit, LONGEST_TIMER));
    signal?.addEventListener("abort", check);
    try {
      return await this.search(await this.begin(asked));
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", check);
      await this.crew.close();
    }
  }

  private async begin(asked: Asked): Promise<BendersState> {
    const { capacity, maxRate, shape } = this.model;
    const mayDetour = isFreelyRouted(shape);
    this.interruption();
    const { loads } = await runInSlices(this.router.route({ capacity, down: [], isExact: !mayDetour }));
    const planning: Planning = {
      ...asked,
      capacity,
      demand: sumOf(maxRate),
      mayDetour,
      routeAll: (trials) => this.routeAll(trials),
      isStopped: () => this.interruption() !== undefined,
    };
    return new BendersState(planning, loads);
  }

  private async search(state: BendersState): Promise<Bounds & Pick<Plan, "status">> {
    const { tolerance = TOLERANCE, step } = this.options;
    const linear = await this.follow(decompose(state, tolerance));
    const steps = step === undefined ? undefined : new Steps(state, step);
    const best = steps ? await this.follow(steps.improve(linear.additions, tolerance)) : linear;
    const short = this.exhaustion() ?? (linear.gap <= tolerance ? "rounded" : "stalled");
    return { ...best, status: best.gap <= tolerance ? "optimal" : short };
  }

  /** Returns the last bounds that the limits allow. The first bounds that are yielded count as no round. */
  private async follow(results: AsyncIterable<Bounds>): Promise<Bounds> {
    this.rounds--;
    for await (const bounds of results) {
      this.best = bounds;
      this.rounds++;
      if (this.exhaustion()) break;
    }
    return this.best as Bounds;
  }

  private async *routeAll(trials: Trial[]): AsyncGenerator<[Trial, Routed]> {
    const { value, bound, gap } = this.best as Bounds;
    const sweep: Sweep<Trial, Routed> = {
      name: "trials",
      runHere: (trial) => runInSlices(this.router.route(trial)),
      describe: ({ down }) => (down.length > 0 ? `with links[${down[0]}] down` : "with no link down"),
      isRepeated: true,
    };
    let done = 0;
    try {
      for await (const routed of this.interruption() ? [] : this.crew.run(trials, sweep)) {
        yield routed;
        this.options.onProgress?.(++done, trials.length, { value, bound, gap });
        if (this.interruption()) return;
      }
    } catch (error) {
      if (error !== this.stop.signal.reason) throw error;
    }
  }

  private interruption(): "cancelled" | "time-limit" | undefined {
    const { signal, timeLimit = Infinity } = this.options;
    if (signal?.aborted) this.stop.abort("cancelled");
    if (performance.now() - this.began >= timeLimit) this.stop.abort("time-limit");
    return this.stop.signal.reason;
  }

  private exhaustion(): Plan["status"] | undefined {
    const { maxIterations = MAX_ROUNDS } = this.options;
    return this.interruption() ?? (this.rounds >= maxIterations ? "iteration-limit" : undefined);
  }
}
