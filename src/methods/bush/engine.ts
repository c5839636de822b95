// bush-newton's state, and its stages as calls of the kernels. A stage returns false if the budget interrupts it.
import type { Block } from "../../kernel/block.js";
import type { WasmKernel } from "../../kernel/kernel.js";
import type { PassArguments, PassName } from "../../kernel/pass.js";
import { type Run, runToEnd } from "../../kernel/slices.js";
import { ConjugateGradients } from "../../linear/conjugate-gradients.js";
import { FLOWS } from "../../proof/layout.js";
import type { Job } from "../job.js";
import { Bushes, type Shard, usedArcsOf } from "./bushes.js";
import { Hessian } from "./hessian.js";
import type { Schedule } from "./schedule.js";

/** Nanoseconds to evaluate each arc that a bush may hold. */
const EVALUATION_WORK = 25;
/** Nanoseconds to rebuild it. */
const REBUILD_WORK = 40;
/** Nanoseconds to anchor its sessions, or to thin its flow. */
const LIGHT_WORK = 10;
/** Further rounds of the warm-up cost more than the steps that they save. */
const WARM_UP_ROUNDS = 5;
/** In the warm-up a price follows this power of its link's fullness, and half of it by the last round. */
const FIRST_POWER = 0.6;
/** An arc joins a bush if its detour is within so many τ. */
const REACH_OF_TAU = 3;
/** It may be dearer by this share of the price too. */
const LEAST_REACH = 0.035;
/** Beside its own price, an overload counts at this share of a typical one. */
const OVERLOAD_WEIGHT = 0.25;
/** The steps that one diagonal serves. */
const DIAGONAL_LIFE = 3;
/** After so many products the direction is taken as it is. */
const MOST_PRODUCTS = 300;
/** A step leaves each price this share of itself. */
const LEAST_KEPT = 0.3;
/** It may end on a slope of this share of the first one, reversed. */
const WOLFE_CONSTANT = 0.4;
/** A slope that keeps this share of the first one is unchanged. */
const UNCHANGED = 0.9;
/** After so many trials of the line search, the step is taken as it is. */
const MOST_TRIALS = 40;
/** The next trial is at least this share of the last. */
const LEAST_BACKTRACK = 0.1;
/** It is at most this share. */
const MOST_BACKTRACK = 0.7;
/** A share of the gradient joins the diagonal. A full step divides it by this. */
const EASING = 1.5;
/** A shorter step multiplies it by this. */
const STIFFENING = 3;
/** With less, a price that has far to go overshoots. */
const LEAST_REGULARISATION = 0.04;
/** With more, the prices would hardly move. */
const MOST_REGULARISATION = 1e3;

export class BushEngine {
  readonly bushes: Bushes;
  readonly hessian: Hessian;
  mu = 0;
  private regularisation = 1;
  private readonly bush: Shard;
  private readonly kernel: WasmKernel;
  private readonly net: Net;
  private readonly flows: Block<typeof FLOWS>;
  private readonly linear: ConjugateGradients;

  /** With the `earlier` bushes of the least utilisation, it goes on from those to the least cost. */
  constructor(
    private readonly job: Job,
    private readonly earlier?: Bushes,
  ) {
    const { net } = job.network;
    this.kernel = job.network.kernel as WasmKernel;
    this.net = net.ref;
    const { run, store } = this.kernel;
    this.bushes = earlier ?? new Bushes(job.network);
    this.bush = this.bushes.whole;
    const { destinations, arcCapacity } = this.bush;
    this.flows = store.create(FLOWS, { destinations, arcCapacity });
    // Both routings exist before the first dense factor, whose release would free them.
    job.prover.spare(0, 0, job.prover.spare(0, 0));
    this.hessian = new Hessian(this.kernel, this.bushes, job.budget);
    this.linear = new ConjugateGradients(this.kernel, this.hessian, job.budget);
    if (earlier) run.turnPricesToTolls(this.net, this.bush.ref);
    else run.seedBushPrices(this.net, this.bush.ref);
    run.wantBelow(this.net, 0);
  }

  /** Finds first prices by a few rounds in which all traffic takes its cheapest path, and builds the first bushes. */
  *start(schedule: Schedule): Run<boolean> {
    const { run } = this.kernel;
    const { net, bush } = this;
    const { searchers } = this.job.network;
    if (this.earlier) return (yield* this.search()) && (yield* this.recentre(schedule));
    this.anchor(1, 0, 0);
    for (let round = 0; ; round++) {
      if (!(yield* this.search())) return false;
      if (!(yield* this.pass("loadTrees", REBUILD_WORK, (shard, i) => [net, searchers[i].ref, shard]))) return false;
      this.bushes.sumLoads();
      run.finishEvaluation(net, bush.ref);
      if (round >= WARM_UP_ROUNDS || this.job.budget.interruption()) return yield* this.recentre(schedule);
      run.followBushLoads(net, bush.ref, FIRST_POWER / (1 + round / WARM_UP_ROUNDS));
    }
  }

  *search(): Run<boolean> {
    const { prover } = this.job;
    prover.found.price.set(this.bush.price);
    return (yield* prover.price(prover.found)) > 0;
  }

  /** Certifies a feasible copy of the flows by the last search. Also returns the share of the gap's scale that detours waste. */
  certify(): { gap: number; detour: number } {
    const { run } = this.kernel;
    const { net, bush, bushes, flows } = this;
    const { prover, incumbent } = this.job;
    const detour = run.sumDetour(net, bush.ref) / bush.gapScale;
    const routes = prover.spare(0, 0);
    routes.price.set(bush.price);
    routes.load.set(bush.load);
    run.findKeptShares(net, bush.ref);
    const work = LIGHT_WORK * bush.arcCapacity;
    runToEnd(bushes.pass("fitRates", (shard) => [net, shard, routes.ref], { work }));
    const gap = incumbent.offer(routes, flows);
    if (incumbent.holds(routes)) {
      const starts = [0];
      for (const [i, shard] of bushes.shards.entries()) starts.push(starts[i] + usedArcsOf(shard));
      runToEnd(bushes.pass("writeFlows", (shard, i) => [shard, routes.ref, flows.ref, starts[i]], { work }));
      bushes.addSums(routes.load.fill(0));
    }
    return { gap, detour };
  }

  /** Starts a round from the last search and the present flows. */
  *recentre({ tau, aim, barrier, stability }: Schedule): Run<boolean> {
    const { net, bush } = this;
    const { searchers } = this.job.network;
    this.mu = (barrier * bush.gapScale) / bush.links;
    this.anchor(tau, aim, (barrier * bush.gapScale) / bush.sessions);
    bush.stability = stability;
    this.kernel.run.recentreLinks(net, bush.ref);
    this.hessian.beginRound();
    const reach = REACH_OF_TAU * tau + LEAST_REACH;
    return (
      (yield* this.pass("rebuildBushes", REBUILD_WORK, (shard, i) => [net, searchers[i].ref, shard, tau, reach])) &&
      (yield* this.evaluate())
    );
  }

  /** Writes the Newton system's right side. Returns its error, as a share of the gap's scale. */
  linearise(): number {
    const { bush, hessian } = this;
    return (
      this.kernel.run.lineariseBushes(
        this.net,
        bush.ref,
        hessian.block.ref,
        this.mu,
        this.regularisation,
        OVERLOAD_WEIGHT,
      ) / bush.gapScale
    );
  }

  /** Finds Newton's direction, to that error. */
  *findDirection(error: number, step: number): Run<boolean> {
    if (step % DIAGONAL_LIFE === 0) {
      if (!(yield* this.hessian.estimateDiagonal())) return false;
      this.linearise();
    }
    return (
      (yield* this.hessian.factorIfDue()) && (yield* this.linear.solve(error * this.bush.gapScale, MOST_PRODUCTS)) > 0
    );
  }

  /**
   * Backtracks by secants until the slope at the end of the step has not turned too far. A step that then finds the slope
   * unchanged has stopped short of a kink. It goes on by bisection, so that the next Hessian sees that kink.
   */
  *searchLine(): Run<boolean> {
    const { run } = this.kernel;
    const { bush } = this;
    let step = 1;
    for (let trial = 0, short = 0, long = 0; ; trial++) {
      const slope = run.stepPrices(this.net, bush.ref, this.hessian.block.ref, step, LEAST_KEPT);
      if (!(slope < 0) && trial < MOST_TRIALS) {
        step /= 2;
        continue;
      }
      if (!(yield* this.evaluate())) return false;
      const endSlope = run.slopeAtEnd(this.net, bush.ref, this.mu);
      // Fixed demands have a stiffer proximal term on the prices, which does the same.
      if (trial === 0 && this.job.subproblem.kind === "utility") run.noteKinks(this.net, bush.ref, this.mu);
      const isLong = !(endSlope <= -WOLFE_CONSTANT * slope);
      const isShort = long > 0 && endSlope < UNCHANGED * slope;
      if (!(isLong || isShort) || trial >= MOST_TRIALS) break;
      if (isLong) long = step;
      else short = step;
      if (short > 0) step = (short + long) / 2;
      else step *= Math.max(LEAST_BACKTRACK, Math.min(MOST_BACKTRACK, slope / (slope - endSlope)) || 0);
    }
    const { regularisation } = this;
    this.regularisation =
      step === 1
        ? Math.max(LEAST_REGULARISATION, regularisation / EASING)
        : Math.min(MOST_REGULARISATION, regularisation * STIFFENING);
    return true;
  }

  private anchor(tau: number, aim: number, leastSpend: number): void {
    // The caller's own utilities are functions of this thread.
    const how = {
      work: LIGHT_WORK * this.bush.arcCapacity,
      isLocal: this.job.network.model.shape.utilities !== undefined,
    };
    runToEnd(this.bushes.pass("anchorSessions", (shard) => [this.net, shard, tau, aim, leastSpend], how));
  }

  /** Sets the ratios, rates and loads at the present prices. */
  *evaluate(): Run<boolean> {
    if (!(yield* this.pass("evaluateBushes", EVALUATION_WORK, (shard) => [this.net, shard]))) return false;
    this.bushes.sumLoads();
    this.kernel.run.finishEvaluation(this.net, this.bush.ref);
    return true;
  }

  private pass<Name extends PassName>(
    name: Name,
    workPerArc: number,
    argumentsOf: (shard: Bush, index: number) => readonly [...PassArguments<Name>],
  ): Run<boolean> {
    return this.bushes.pass(name, argumentsOf, { work: workPerArc * this.bush.arcCapacity, budget: this.job.budget });
  }
}
