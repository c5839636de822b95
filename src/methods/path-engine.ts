// path-newton's state, and its stages as calls of the kernels.
import type { Block } from "../kernel/block.js";
import { INTERIOR } from "../kernel/layouts.js";
import type { WasmKernels } from "../kernel/wasm-kernels.js";
import type { Routes } from "../solution/prover.js";
import type { Run } from "./budget.js";
import { createDenseSystem, type DenseSystem, refuseLargeSystem } from "./dense-system.js";
import type { Job } from "./job.js";
import type { Manner } from "./manners.js";
import { type WarmPoint, writeWarmPoint } from "./warm-point.js";

const WARM_UP_ROUNDS = 6;
/** The warm-up goes on while this share of the spending goes to links not yet used, as in a fat tree. */
const NOVELTY = 0.03;
/** The products' sum at a cold start, as a share of the spend. */
const FIRST_GAP = 0.11;
/** After a step, no product is left under this share of its aim if holding back one of its factors can help it. */
const LEAST_PRODUCT = 0.14;
const MAX_SEARCHES = 8;

export class PathEngine {
  pool: Routes;
  /** The mean complementary product, for each unit of emphasis. */
  mu = 0;
  /** What the sessions would save on the paths that are about to join the pool. */
  private saving = 0;
  private excess = 0;
  private searches = 1;
  private mostPaths = 0;
  private readonly state: Block<typeof INTERIOR>;
  private readonly run: WasmKernels;
  private readonly net: Net;
  private system!: DenseSystem;
  private systemMark = 0;

  constructor(
    private readonly job: Job,
    readonly manner: Manner,
  ) {
    const { kernel, net } = job.network;
    const { links, sessions } = net;
    this.run = kernel.run as WasmKernels;
    this.net = net.ref;
    this.pool = job.prover.spare(sessions, 4 * sessions);
    this.state = kernel.store.create(INTERIOR, {
      links,
      sessions,
      pathRoom: this.pool.pathRoom,
      stemRoom: Math.min(this.pool.hopRoom, 1e5),
    });
    this.run.clearPaths(this.pool.ref);
    this.run.seedPrices(this.net, this.state.ref, this.pool.ref);
  }

  /** Finds the first paths and prices by a few rounds of price-driven routing. */
  *startCold(): Run<void> {
    const { run, net, state } = this;
    const { prover, budget } = this.job;
    for (let round = 1, novelty = 0; round <= WARM_UP_ROUNDS || novelty > NOVELTY; round++) {
      prover.search(this.pool);
      const next = prover.successor(this.pool);
      novelty =
        (round < WARM_UP_ROUNDS ? 0 : 0.5 * novelty) +
        0.5 * run.warmUpRound(net, state.ref, this.pool.ref, prover.found.ref, next.ref, round);
      this.pool = next;
      if (budget.canPause) yield;
      if (budget.interruption()) break;
    }
    const spend = run.settleWarmUp(net, state.ref, this.pool.ref);
    run.weighProducts(net, state.ref, this.pool.ref);
    this.mu = (FIRST_GAP * spend) / state.mass;
    this.makeRoom(this.pool, this.pool);
    run.enterCold(net, state.ref, this.pool.ref, this.mu);
  }

  /** Takes up an earlier solution, as far as it fits this problem, and returns its certified gap here. */
  loadWarm(warm: WarmPoint): number {
    const { run, net } = this;
    const { prover, network } = this.job;
    writeWarmPoint(network, warm, prover.reserve(this.pool, warm.pathRate.length, warm.hop.length));
    run.wantMissing(net, this.pool.ref);
    prover.search(this.pool);
    const next = prover.successor(this.pool);
    run.addMissing(net, this.pool.ref, prover.found.ref, next.ref);
    run.copyPrices(this.pool.ref, next.ref);
    this.pool = next;
    prover.shrink(next);
    return prover.certify(next);
  }

  /** Moves the loaded point into the interior, the further the more its gap says that the optimum has moved. */
  startWarm(gap: number): void {
    const { run, net, state } = this;
    const { prover } = this.job;
    const loaded = this.pool;
    // The work goes on in a copy, so that the loaded point stays as it was certified.
    this.pool = prover.successor(loaded);
    run.weighProducts(net, state.ref, loaded.ref);
    this.mu = (0.055 * gap ** 0.65 * loaded.spend) / state.mass;
    this.makeRoom(this.pool, loaded);
    run.enterWarm(net, state.ref, loaded.ref, this.pool.ref, this.mu);
  }

  /** Searches for cheaper paths, and returns the certified gap of the present point. */
  price(): number {
    const { run, net, state, pool } = this;
    const { prover, settings } = this.job;
    run.measurePool(net, state.ref, pool.ref, this.manner.entry * this.mu, 0.06 * settings.tolerance);
    prover.search(pool);
    this.saving = run.sumSaving(net, state.ref);
    run.fitPool(net, state.ref, pool.ref);
    const gap = prover.certify(pool);
    this.excess = pool.excess;
    return gap;
  }

  /**
   * Takes in the paths of the last search and, if `pruning`, lets go of spent ones. One search gives a session one
   * path, so while the lack of paths is what holds the gap up, ever more searches follow.
   * Returns whether the pool is still growing for a reason.
   */
  renew(pruning: boolean): boolean {
    const { run, net, state } = this;
    const { prover, budget } = this.job;
    const { found } = prover;
    const isLagging = this.saving > this.mu * state.mass;
    this.searches = isLagging ? Math.min(MAX_SEARCHES, 2 * this.searches) : 1;
    this.admit(pruning ? this.manner.light : 0);
    for (let k = 1; k < this.searches && !budget.interruption(); k++) {
      if (run.deterFound(net, state.ref, found.ref, k === 1) === 0) break;
      prover.search(found);
      this.admit(0);
    }
    const paths = run.pathCount(this.pool.ref);
    const isGrowing = paths > this.mostPaths && (isLagging || this.manner.light === 0);
    this.mostPaths = Math.max(this.mostPaths, paths);
    return isGrowing;
  }

  /** Builds the Newton system, for the caller to factor. It lives until `advance` or `discard`. */
  assemble(): DenseSystem {
    const { run, state, pool, manner } = this;
    const { kernel } = this.job.network;
    // Leaving links out costs iterations, so few are left out where the factoring is cheap beside the passes over paths.
    const isCheap = state.links ** 3 < 1e4 * run.hopCount(pool.ref);
    const rows = run.linearise(
      this.net,
      state.ref,
      pool.ref,
      isCheap ? Math.min(0.05, manner.coupling) : manner.coupling,
    );
    refuseLargeSystem(rows, "one for each congested link");
    this.mu = state.products / state.mass;
    this.systemMark = kernel.store.mark();
    this.system = createDenseSystem(kernel, rows);
    run.assembleNormal(state.ref, pool.ref, this.system.ref, manner.damping);
    return this.system;
  }

  /**
   * Finds the direction towards products of 0, and from it returns Mehrotra's barrier target: held back while the
   * pool lacks paths that matter, or the certified gap lags behind.
   */
  predict(): number {
    const { mu, state } = this;
    const { fall, savingShare, gapShare } = this.manner;
    this.aim(0, 0);
    const affine = this.muAfter(state.primalLimit, state.dualLimit);
    const lag = (savingShare * this.saving + gapShare * this.excess) / state.mass;
    return Math.min(mu, Math.max(affine * (affine / mu), fall * mu, lag));
  }

  correct(target: number): void {
    // After a short predictor, its second-order term describes a point far out of reach.
    this.aim(target, 0.75 * Math.min(this.state.primalLimit, this.state.dualLimit));
  }

  /** Steps almost to the boundary, the primal and the dual unknowns each as far as they can. */
  advance(target: number): void {
    const { state, manner } = this;
    const primal = manner.reach * state.primalLimit;
    const dual = manner.reach * state.dualLimit;
    const least = LEAST_PRODUCT * Math.min(this.mu, Math.max(this.muAfter(primal, dual), target));
    this.mu = this.run.advanceInterior(state.ref, this.pool.ref, primal, dual, least) / state.mass;
    this.discard();
  }

  discard(): void {
    this.job.network.kernel.store.release(this.systemMark);
  }

  /** Moves on to a new pool, so that the certified routing stays as it is. */
  private admit(light: number): void {
    const { prover } = this.job;
    const next = prover.successor(this.pool);
    this.makeRoom(next, prover.found);
    this.run.renewPool(this.net, this.state.ref, this.pool.ref, prover.found.ref, next.ref, this.mu, light);
    this.pool = next;
  }

  private aim(target: number, secondOrder: number): void {
    const { run, net, state, pool, system } = this;
    run.writeRightSide(net, state.ref, pool.ref, system.ref, target, secondOrder);
    run.solveFactored(system.ref);
    run.readDirection(net, state.ref, pool.ref, system.ref);
    run.surveyDirection(state.ref, pool.ref, system.rows, this.manner.passing);
  }

  private muAfter(primal: number, dual: number): number {
    const { products, mass, primalSlope, dualSlope, cross } = this.state;
    return Math.max(0, products + primal * primalSlope + dual * dualSlope + primal * dual * cross) / mass;
  }

  /** Grows the state to hold the paths of `pool`, and the stems of those that are `joining`. */
  private makeRoom({ pathRoom }: Routes, joining: Routes): void {
    const { run, state } = this;
    const { store } = this.job.network.kernel;
    const stems = run.stemCount(state.ref) + run.hopCount(joining.ref);
    if (pathRoom > state.pathRoom) store.grow(INTERIOR, state, { pathRoom });
    if (stems > state.stemRoom) store.grow(INTERIOR, state, { stemRoom: stems + Math.min(stems >> 1, 1e6) });
  }
}
