// The decisions of distributed-newton. They rest on network-wide sums alone, so agents can make them too.
import type { SolveOptions } from "./options.js";

const T_GROWTH = 2;
const FIRST_SWEEPS = 32;
const SWEEP_GROWTH = 1.25;
const MAX_SWEEPS = 200_000;
/** An idle link is priced at this share of what the barrier would charge, so that every path has a price. */
export const LEAST_PRESSURE = 1e-3;
const ARMIJO = 0.1;

/** What a Newton step came to. */
export interface StepSums {
  /** The squared Newton decrement. */
  decrement: number;
  step: number;
  /** Σ s U′(s) and Σ imbalance U′(s), after the step. */
  spend: number;
  doubt: number;
}

/** Backtracking from just inside the boundary: the steps to try, longest first. */
export function trialSteps(limit: number): number[] {
  const steps = [Math.min(1, 0.9 * limit)];
  while (steps.length < 12) steps.push(0.6 * steps[steps.length - 1]);
  return steps;
}

/** Armijo's rule, on the Lagrangian at the present w. Its slope is minus the squared decrement, however inexact w is. */
export function isEnough(gain: number, step: number, decrement: number): boolean {
  // So near the centre the full step is safe, and the gain is lost in rounding.
  return step > 0 && (decrement < 0.01 || gain >= ARMIJO * step * decrement);
}

export class BarrierSchedule {
  /** The weight of the utility against the barrier. */
  t: number;
  private sweepsWanted = FIRST_SWEEPS;
  private lastDoubt = Infinity;
  private stepsAtThisT = 0;

  constructor(
    private readonly links: number,
    private spend: number,
    private readonly options: Pick<SolveOptions, "momentum" | "splittingAlpha">,
  ) {
    this.t = links / spend;
  }

  get splittingAlpha(): number {
    return this.options.splittingAlpha ?? 0.55;
  }

  /** Sweeps for the next Newton step. */
  get sweeps(): number {
    return Math.round(this.sweepsWanted);
  }

  /** Enough that a step's sweeps damp the slowest error they can reach. */
  get momentum(): number {
    return this.options.momentum ?? 1 - 4 / this.sweepsWanted;
  }

  /** The gap on the central path is about one 1 / t for each link. */
  private get expectedGap(): number {
    return this.links / (this.t * this.spend);
  }

  /** The certified gap is seldom much better than the expected one, so a check before then is wasted. */
  mayBeWithin(tolerance: number): boolean {
    return this.expectedGap <= 4 * tolerance;
  }

  /** Whether the steps get nowhere, or the barrier is lost in rounding. */
  get isStuck(): boolean {
    return this.stepsAtThisT > 200 || !(this.expectedGap > 1e-13);
  }

  /** Takes in a step. Returns whether the point is now central enough to certify, and to raise t from. */
  isCentred({ decrement, step, spend, doubt }: StepSums): boolean {
    this.spend = spend;
    const balanced = doubt <= 2 * spend * Math.min(0.5, this.expectedGap);
    // An exact step would cut the imbalance by its own length. One that falls well short had too few sweeps.
    const promised = (1 - 0.7 * step) * this.lastDoubt;
    if (!balanced && doubt > promised) this.sweepsWanted = Math.min(MAX_SWEEPS, this.sweepsWanted * SWEEP_GROWTH);
    this.lastDoubt = doubt;
    this.stepsAtThisT++;
    return balanced && step === 1 && decrement <= 0.2 * this.links;
  }

  /** Raises t, and the prices w with it. */
  raise(w: Float64Array): void {
    this.t *= T_GROWTH;
    for (let i = 0; i < w.length; i++) w[i] *= T_GROWTH;
    this.stepsAtThisT = 0;
  }
}
