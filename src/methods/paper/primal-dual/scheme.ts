// The paper's Newton step with primal-dual scaling, a proximal term and local steps. docs/methods.md has the reasons.
import type { Block } from "../../../kernel/block.js";
import { DUALS } from "../layout.js";
import { type Coroutine, combineCommodities, FAR, type Scheme, type Site } from "../site.js";
import { PrimalDualSchedule } from "./schedule.js";

export type DualsBlock = Block<typeof DUALS>;

/** Finds Δw, in the arc block's `potential`. */
export interface DualSolver {
  /** The `coupling` argument of `lineariseFlows` that this solver needs. */
  readonly coupling: number;
  /**
   * Starts from Δw = 0, and may stop once the price-weighted imbalance that a step would leave is `allowed`. False if
   * interrupted.
   */
  solve(duals: DualsBlock, allowed: number): Coroutine<boolean>;
}

/** The most sweeps for one dual system. The next Newton step repairs the error that is left. */
export const MOST_SWEEPS = 3000;

export class PrimalDualScheme implements Scheme {
  readonly duals: DualsBlock;
  private readonly schedule = new PrimalDualSchedule();
  /** The number of links in the whole network. */
  private links = 0;

  constructor(
    private readonly site: Site,
    private readonly solver: DualSolver,
  ) {
    const { nodes, links, sessions, width } = site.arc;
    this.duals = site.kernel.store.create(DUALS, { nodes, links, sessions, width });
  }

  get expectedGap(): number {
    return this.schedule.expectedGap;
  }

  get isStuck(): boolean {
    return this.schedule.isStuck;
  }

  get nodePrices(): Float64Array {
    return this.duals.nodePrice;
  }

  *start(): Coroutine<boolean> {
    const { site, duals } = this;
    const { arc, net } = site;
    const { run } = site.kernel;
    [this.links] = yield* site.combine([arc.linkShare * arc.links]);
    arc.price.set(arc.capacity.map((capacity) => 1 / capacity));
    duals.nodePrice.set(arc.free.map((isFree) => isFree * FAR));
    if (!(yield* site.flood([duals.nodePrice], () => run.shortenDistances(arc.ref, duals.ref)))) return false;
    const share = Math.min(1, this.links / site.sessions);
    const guessed = yield* this.levelFor(run.guessRates(net.ref, arc.ref, duals.ref, share));
    if (!(guessed > 0)) return false;
    const level = Math.max(guessed, yield* this.levelFor(run.buyRates(net.ref, arc.ref, duals.ref, guessed)));
    run.startPrices(net.ref, arc.ref, duals.ref, level);
    const gapScale = yield* this.setScales();
    run.startFlows(arc.ref, duals.ref, level);
    yield* this.measure(gapScale);
    return true;
  }

  *step(): Coroutine<"moved" | "interrupted" | "stalled"> {
    const { site, solver, duals } = this;
    const { run } = site.kernel;
    const net = site.net.ref;
    const arc = site.arc.ref;
    const { mu, rho, allowedError } = this.schedule;
    run.lineariseSources(net, arc, duals.ref, mu);
    run.lineariseFlows(arc, duals.ref, mu, rho, solver.coupling);
    site.arc.potential.fill(0);
    if (!(yield* solver.solve(duals, allowedError))) return "interrupted";
    run.findRateSteps(arc);
    run.findFlowSteps(arc, duals.ref);
    run.moveSources(net, arc, duals.ref, mu);
    run.moveFlows(arc, duals.ref, mu);
    yield* this.measure(yield* this.setScales());
    return "moved";
  }

  setPrices(): void {
    // The prices are unknowns of this scheme, so they are never out of date.
  }

  /** Each link's first capacity × price: an even share of Σ s U′(s), given this site's part of that sum. */
  private *levelFor(ownGapScale: number): Coroutine<number> {
    const [gapScale] = yield* this.site.combine([ownGapScale]);
    return gapScale / this.links;
  }

  /** Updates the barrier weights and the nodes' price and flow scales. Returns the gap's scale, Σ s U′(s). */
  private *setScales(): Coroutine<number> {
    const { kernel, arc, sessions } = this.site;
    kernel.run.sumOffers(arc.ref, this.duals.ref);
    const gapScale = yield* combineCommodities(this.site, this.duals.commodityRatePerPrice);
    kernel.run.setScales(arc.ref, this.duals.ref, gapScale, this.links, sessions);
    return gapScale;
  }

  private *measure(gapScale: number): Coroutine<void> {
    const { site, duals } = this;
    site.kernel.run.measureFlows(site.arc.ref, duals.ref);
    site.kernel.run.measureSources(site.net.ref, site.arc.ref, duals.ref);
    const own = [duals.complementarity, duals.totalWeight, duals.primalResidual, duals.dualResidual];
    const [complementarity, totalWeight, primalResidual, dualResidual] = yield* site.combine(own);
    this.schedule.takeIn({ gapScale, complementarity, totalWeight, primalResidual, dualResidual });
  }
}
