// path-newton's state, and its stages as calls of the kernels.

import type { WasmKernels } from "../../../build/bindings.js";
import type { Block } from "../../kernel/block.js";
import type { Run } from "../../kernel/slices.js";
import { Cholesky, refuseLargeSystem } from "../../linear/cholesky.js";
import { SYSTEM } from "../../linear/layout.js";
import type { LinearSolver, SystemBlock } from "../../linear/types.js";
import { type Routes, reserve, shrink } from "../../proof/routes.js";
import type { Job, WarmPoint } from "../job.js";
import { INTERIOR } from "./layout.js";
import type { StepPolicy } from "./step-policy.js";
import { writeWarmPoint } from "./warm-point.js";

/** Further rounds cost more than the Newton steps that they save. assembly/path/start.ts has the same number. */
const WARM_UP_ROUNDS = 6;
/** The warm-up goes on while this share of the spending goes to links not yet used, as in a fat tree. */
const NOVELTY = 0.03;
/** The complementarity at a cold start, as a share of the spend. */
const FIRST_GAP = 0.11;
/** After a step, no product is left under this share of its aim if holding back one of its factors can help it. */
const LEAST_PRODUCT = 0.14;
/** The most rounds of pricing in one iteration. Past this, the paths that they find are too alike to help. */
const MAX_SEARCHES = 8;
/** A warm start's complementarity is WARM_LIFT × gap^WARM_POWER of the spend: a fit over changed weights and failures. */
const [WARM_LIFT, WARM_POWER] = [0.055, 0.65];
/** A path that would save less than this share of the tolerance is not worth a column. */
const MARGIN = 0.06;
/** Factoring is cheap while links³ is under this many times the hops. Links are then left out only at this coupling. */
const [CHEAP_FACTOR, CHEAP_COUPLING] = [1e4, 0.05];
/** The share of the predictor's second-order term that the corrector trusts, after a full step. */
const SECOND_ORDER = 0.75;
/** The prefix tree starts at no more than this, and grows by no more than that beyond its need. */
const [FIRST_PREFIXES, SPARE_PREFIXES] = [1e5, 1e6];

export class PathEngine {
  /** The restricted master: the paths generated so far. */
  master: Routes;
  /** The mean complementary product, for each unit of barrier weight. */
  mu = 0;
  /** What the sessions would save on the paths that are about to join the master. */
  private saving = 0;
  private absoluteGap = 0;
  private searches = 1;
  private mostPaths = 0;
  private readonly state: Block<typeof INTERIOR>;
  private readonly run: WasmKernels;
  private readonly net: Net;
  private readonly system: SystemBlock;
  private readonly linear: LinearSolver;

  constructor(
    private readonly job: Job,
    readonly policy: StepPolicy,
  ) {
    const { kernel, net } = job.network;
    const { links, sessions } = net;
    this.run = kernel.run as WasmKernels;
    this.net = net.ref;
    this.master = job.prover.spare(sessions, 4 * sessions);
    this.state = kernel.store.create(INTERIOR, {
      links,
      sessions,
      pathCapacity: this.master.pathCapacity,
      prefixCapacity: Math.min(this.master.hopCapacity, FIRST_PREFIXES),
    });
    this.system = kernel.store.create(SYSTEM, { rowCapacity: links });
    const assemble = (dense: Dense): undefined =>
      void this.run.assembleNormal(this.state.ref, this.master.ref, dense, policy.dualRegularisation);
    this.linear = new Cholesky(kernel, { block: this.system, assemble }, job.budget);
    this.run.clearPaths(this.master.ref);
    this.run.seedPrices(this.net, this.state.ref, this.master.ref);
  }

  /** Finds the first paths and prices by a few rounds of price-driven routing. */
  *startCold(): Run<boolean> {
    const { run, net, state } = this;
    const { prover, budget } = this.job;
    for (let round = 1, novelty = 0; round <= WARM_UP_ROUNDS || novelty > NOVELTY; round++) {
      if (!(yield* prover.price(this.master))) return false;
      const next = prover.successor(this.master);
      const latest = run.warmUpRound(net, state.ref, this.master.ref, prover.found.ref, next.ref, round);
      // A running mean, so that one round without news does not end it.
      novelty = ((round < WARM_UP_ROUNDS ? 0 : novelty) + latest) / 2;
      this.master = next;
      if (budget.canPause) yield;
      if (budget.interruption()) break;
    }
    const spend = run.settleWarmUp(net, state.ref, this.master.ref);
    run.setBarrierWeights(net, state.ref, this.master.ref);
    this.mu = (FIRST_GAP * spend) / state.weightSum;
    this.reserve(this.master, this.master);
    run.enterCold(net, state.ref, this.master.ref, this.mu);
    return true;
  }

  /** Takes up an earlier solution, as far as it fits this problem, and returns its certified gap here. */
  *loadWarm(warm: WarmPoint): Run<number> {
    const { run, net } = this;
    const { prover, network } = this.job;
    writeWarmPoint(network, warm, reserve(network, this.master, warm.pathRate.length, warm.hop.length));
    run.wantMissing(net, this.master.ref);
    yield* prover.price(this.master);
    const next = prover.successor(this.master);
    run.addMissing(net, this.master.ref, prover.found.ref, next.ref);
    run.copyPrices(this.master.ref, next.ref);
    this.master = next;
    shrink(network, next);
    return prover.certify(next);
  }

  /** Moves the loaded point into the interior, the further the more its gap says that the optimum has moved. */
  startWarm(gap: number): void {
    const { run, net, state } = this;
    const { prover } = this.job;
    const loaded = this.master;
    // The work goes on in a copy, so that the loaded point stays as it was certified.
    this.master = prover.successor(loaded);
    run.setBarrierWeights(net, state.ref, loaded.ref);
    this.mu = (WARM_LIFT * gap ** WARM_POWER * loaded.spend) / state.weightSum;
    this.reserve(this.master, loaded);
    run.enterWarm(net, state.ref, loaded.ref, this.master.ref, this.mu);
  }

  /** Searches for cheaper paths, and returns the certified gap of the present point. */
  *price(): Run<number> {
    const { run, net, state, master } = this;
    const { prover, settings } = this.job;
    run.measureMaster(net, state.ref, master.ref, this.policy.entry * this.mu, MARGIN * settings.tolerance);
    if (!(yield* prover.price(master))) return Infinity;
    this.saving = run.sumSaving(net, state.ref);
    run.fitMaster(net, state.ref, master.ref);
    const gap = prover.certify(master);
    this.absoluteGap = master.absoluteGap;
    return gap;
  }

  /**
   * Takes in the paths of the last search and, if `pruning`, lets go of spent ones. One search gives a session one
   * path, so while the lack of paths is what holds the gap up, ever more searches follow.
   * Returns whether the master is still growing for a reason.
   */
  *generateColumns(pruning: boolean): Run<boolean> {
    const { run, net, state } = this;
    const { prover, budget } = this.job;
    const { found } = prover;
    const isLagging = this.saving > this.mu * state.weightSum;
    this.searches = isLagging ? Math.min(MAX_SEARCHES, 2 * this.searches) : 1;
    this.admit(pruning ? this.policy.light : 0);
    for (let k = 1; k < this.searches && !budget.interruption(); k++) {
      if (run.deterFound(net, state.ref, found.ref, k === 1) === 0) break;
      if (!(yield* prover.price(found))) break;
      this.admit(0);
    }
    const paths = run.pathCount(this.master.ref);
    const isGrowing = paths > this.mostPaths && (isLagging || this.policy.light === 0);
    this.mostPaths = Math.max(this.mostPaths, paths);
    return isGrowing;
  }

  /** Builds the Newton system, which lives until `advance` or `discard`. Returns false if the budget interrupts it. */
  linearise(): Run<boolean> {
    const { run, state, master, policy } = this;
    // Leaving links out costs iterations, so few are left out where the factoring is cheap beside the passes over paths.
    const isCheap = state.links * state.links * state.links < CHEAP_FACTOR * run.hopCount(master.ref);
    const rows = run.linearise(
      this.net,
      state.ref,
      master.ref,
      isCheap ? Math.min(CHEAP_COUPLING, policy.coupling) : policy.coupling,
    );
    refuseLargeSystem(rows, "one for each congested link");
    this.mu = state.complementarity / state.weightSum;
    this.system.rows = rows;
    return this.linear.prepare();
  }

  /**
   * Finds the direction towards products of 0, and from it returns Mehrotra's barrier target: held back while the
   * master lacks paths that matter, or the certified gap lags behind.
   */
  predict(): number {
    const { mu, state } = this;
    const { fall, savingShare, gapShare } = this.policy;
    this.aim(0, 0);
    const affine = this.muAfter(state.primalLimit, state.dualLimit);
    const lag = (savingShare * this.saving + gapShare * this.absoluteGap) / state.weightSum;
    return Math.min(mu, Math.max(affine * (affine / mu), fall * mu, lag));
  }

  correct(target: number): void {
    // After a short predictor, its second-order term describes a point far out of reach.
    this.aim(target, SECOND_ORDER * Math.min(this.state.primalLimit, this.state.dualLimit));
  }

  /** Steps almost to the boundary, the primal and the dual unknowns each as far as they can. */
  advance(target: number): void {
    const { state, policy } = this;
    const primal = policy.fractionToBoundary * state.primalLimit;
    const dual = policy.fractionToBoundary * state.dualLimit;
    const least = LEAST_PRODUCT * Math.min(this.mu, Math.max(this.muAfter(primal, dual), target));
    this.mu = this.run.advanceInterior(state.ref, this.master.ref, primal, dual, least) / state.weightSum;
    this.discard();
  }

  discard(): void {
    this.linear.release();
  }

  /** Moves on to a new master, so that the certified routing stays as it is. */
  private admit(light: number): void {
    const { prover } = this.job;
    const next = prover.successor(this.master);
    this.reserve(next, prover.found);
    this.run.updateColumns(this.net, this.state.ref, this.master.ref, prover.found.ref, next.ref, this.mu, light);
    this.master = next;
  }

  private aim(target: number, secondOrder: number): void {
    const { run, net, state, master, system } = this;
    run.writeRightSide(net, state.ref, master.ref, system.ref, target, secondOrder);
    this.linear.solve();
    run.readDirection(net, state.ref, master.ref, system.ref);
    run.surveyDirection(state.ref, master.ref, system.rows, this.policy.passing);
  }

  private muAfter(primal: number, dual: number): number {
    const { complementarity, weightSum, primalSlope, dualSlope, cross } = this.state;
    return Math.max(0, complementarity + primal * primalSlope + dual * dualSlope + primal * dual * cross) / weightSum;
  }

  /** Grows the state to hold the paths of `master`, and the prefixes of those that are `joining`. */
  private reserve({ pathCapacity }: Routes, joining: Routes): void {
    const { run, state } = this;
    const { store } = this.job.network.kernel;
    const prefixes = run.prefixCount(state.ref) + run.hopCount(joining.ref);
    if (pathCapacity > state.pathCapacity) store.grow(INTERIOR, state, { pathCapacity });
    if (prefixes > state.prefixCapacity)
      store.grow(INTERIOR, state, { prefixCapacity: prefixes + Math.min(prefixes >> 1, SPARE_PREFIXES) });
  }
}
