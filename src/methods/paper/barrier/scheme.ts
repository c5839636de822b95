// The paper's own scheme: a primal barrier, with its splitting, continuation and line search.
import type { Settings } from "../../settings.js";
import { type Coroutine, combineCommodities, IDLE_PRICE_SHARE, type Scheme, type Site } from "../site.js";
import { BarrierSchedule, isEnough, trialSteps } from "./schedule.js";

/** Up to this ratio of capacities, and with a commodity for each session, the barrier needs no tolls. */
const PLAIN_SPREAD = 300;

export class BarrierScheme implements Scheme {
  schedule!: BarrierSchedule;
  private isCentred = false;
  /** Whether flows pay the tolls of assembly/paper/barrier/tolls.ts. */
  private isTolled = false;

  constructor(
    private readonly site: Site,
    private readonly options: Pick<Settings, "momentum" | "splittingAlpha">,
    /** If given, solves the dual system in place of the sweeps. Returns false if interrupted. */
    private readonly solveDirectly?: () => Coroutine<boolean>,
  ) {}

  get expectedGap(): number {
    return this.isCentred ? this.schedule.centralGap : Infinity;
  }

  get isStuck(): boolean {
    return this.schedule.isStuck;
  }

  get nodePrices(): Float64Array {
    return this.site.arc.potential;
  }

  *start(): Coroutine<boolean> {
    const { site } = this;
    const { arc, net } = site;
    const { run } = site.kernel;
    const extremes = [-1, 1].map((sign) => arc.capacity.reduce((most, own) => Math.max(most, sign * own), -Infinity));
    const [links, minusNarrowest, widest] = yield* site.combine([arc.linkShare * arc.links], extremes);
    const isSpread = widest > PLAIN_SPREAD * -minusNarrowest;
    this.isTolled = isSpread || arc.commodities < site.sessions;
    // Under tolls, all sessions together fit on any link at first.
    const firstRate = this.isTolled ? -minusNarrowest / site.sessions : Infinity;
    const { rate } = arc;
    for (const [f, limit] of net.maxRate.entries()) rate[f] = Math.min(rate[f], limit / 2, firstRate);
    if (isSpread && !(yield* site.flood([arc.widthIn, arc.widthOut], () => run.widenPaths(arc.ref)))) return false;
    const gapScale = yield* this.sumCommodities();
    if (!(gapScale > 0)) return false;
    this.schedule = new BarrierSchedule(links, gapScale, this.options);
    this.setTolls();
    if (this.isTolled) run.lowerFlows(arc.ref);
    run.invertLinks(arc.ref);
    return true;
  }

  *step(): Coroutine<"moved" | "interrupted" | "stalled"> {
    const { site, schedule } = this;
    const { arc, net } = site;
    const { run } = site.kernel;
    if (this.isCentred) schedule.raise(arc.potential);
    this.isCentred = false;
    run.invertSources(net.ref, arc.ref, schedule.t);
    run.splitDual(arc.ref, schedule.splittingAlpha);
    arc.velocity.fill(0);
    if (!(yield* this.solveDirectly?.() ?? site.sweep(schedule.sweeps, schedule.momentum, 1))) return "interrupted";

    run.findDirection(arc.ref);
    const ownDecrement = run.findRateSteps(arc.ref) + arc.linkShare * run.linkDecrement(arc.ref);
    const ownLimit = Math.min(arc.stepLimit, run.rateStepLimit(net.ref, arc.ref));
    const [decrement, shrink] = yield* site.combine([ownDecrement], [1 / ownLimit]);
    const step = yield* this.searchLine(1 / shrink, decrement);
    if (step === undefined) return "stalled";
    run.advanceFlows(arc.ref, step);
    run.invertLinks(arc.ref);
    const gapScale = yield* this.sumCommodities();
    this.setTolls();
    this.isCentred = schedule.isCentred({ decrement, step, gapScale, imbalanceValue: run.sumDoubt(arc.ref) });
    return "moved";
  }

  setPrices(): void {
    this.site.kernel.run.priceByPotential(this.site.arc.ref, this.schedule.t, IDLE_PRICE_SHARE);
  }

  private *searchLine(limit: number, decrement: number): Coroutine<number | undefined> {
    const { kernel, arc, net } = this.site;
    for (const step of trialSteps(limit)) {
      const linkGain = kernel.run.linkBarrierGain(arc.ref, step) + step * arc.pressureGain;
      const own = kernel.run.sourceGain(net.ref, arc.ref, this.schedule.t, step) + arc.linkShare * linkGain;
      const [gain] = yield* this.site.combine([own]);
      if (isEnough(gain, step, decrement)) return step;
    }
    return undefined;
  }

  /** Sums the rates and imbalances by commodity over the network. Returns the gap's scale, Σ s U′(s). */
  private sumCommodities(): Coroutine<number> {
    const { kernel, net, arc } = this.site;
    kernel.run.sumCommodities(net.ref, arc.ref);
    return combineCommodities(this.site, arc.imbalance);
  }

  private setTolls(): void {
    const { kernel, arc } = this.site;
    if (this.isTolled) kernel.run.setTolls(arc.ref, this.schedule.t);
  }
}
