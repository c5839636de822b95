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
import { runMethod } from "../solver/run.js";
import { intactOf, startOf } from "./change.js";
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
  private crew: Crew | undefined;
  private best: Bounds | undefined;
  private rounds = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly model: Model,
    private readonly terms: Terms,
    private readonly options: PlannerOptions,
  ) {}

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
      await this.crew?.close();
    }
  }

  private async begin(asked: Asked): Promise<BendersState> {
    const { kernel, model, terms, options } = this;
    const { capacity, maxRate, shape } = model;
    const { signal } = this.stop;
    const mayDetour = isFreelyRouted(shape);
    this.interruption();
    const settings = { tolerance: TOLERANCE, shortest: false, signal };
    const answer = await runInSlices(runMethod(kernel, { model, settings, began: this.began, canPause: true }));
    const intact = intactOf(model, answer);
    const router = new Router(kernel, model, startOf(intact), signal);
    const crew = new Crew(intact, terms, { workers: options.workers, signal }, 0);
    this.crew = crew;
    const planning: Planning = {
      ...asked,
      capacity,
      demand: sumOf(maxRate),
      mayDetour,
      routeAll: (trials) => this.routeAll(trials, router, crew),
      isStopped: () => this.interruption() !== undefined,
    };
    return new BendersState(planning, answer.load);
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

  private async *routeAll(trials: Trial[], router: Router, crew: Crew): AsyncGenerator<[Trial, Routed]> {
    const { value, bound, gap } = this.best as Bounds;
    const sweep: Sweep<Trial, Routed> = {
      name: "trials",
      runHere: (trial) => runInSlices(router.route(trial)),
      describe: ({ down }) => (down.length > 0 ? `with links[${down[0]}] down` : "with no link down"),
      isRepeated: true,
    };
    let done = 0;
    try {
      for await (const routed of this.interruption() ? [] : crew.run(trials, sweep)) {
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
