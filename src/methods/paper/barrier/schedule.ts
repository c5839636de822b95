// The decisions of the barrier scheme. They rest on network-wide sums alone, so agents make them alike.
import { SUM_ROUNDING } from "../../../../assembly/problem/rounding.js";
import type { Settings } from "../../settings.js";

/**
 * The factor by which the barrier parameter t rises. A greater rise leaves the point so far off centre that the sweeps,
 * which carry over, no longer suffice.
 */
const T_GROWTH = 2;
/** The sweeps in each Newton step at the start. They are few, since the early dual systems are easy. */
const FIRST_SWEEPS = 32;
/**
 * The factor on the sweeps per Newton step, when a step had too few. It is small, since the count never falls again.
 */
const SWEEP_GROWTH = 1.25;
/** The most sweeps in one Newton step. A longer step would take too long to be of use. */
const MAX_SWEEPS = 200_000;
/**
 * The default momentum is 1 − this / (sweeps per step). The error that it carries along then decays by e² within one
 * step.
 */
const MOMENTUM_DECAY = 4;
/**
 * The default α of the matrix splitting. It is just above the paper's bound of 0.5, towards which the sweeps get
 * faster.
 */
const SPLITTING_ALPHA = 0.55;
/** Backtracking starts at this fraction of the way to the boundary. */
const TO_BOUNDARY = 0.9;
/** The line search multiplies a rejected step length by this. */
const BACKTRACK = 0.6;
/** The most step lengths that the line search tries. If all of them gain too little, the scheme has stalled. */
const TRIALS = 12;
/**
 * Under this squared Newton decrement, Armijo's test is skipped: the full step is safe, and its gain is lost in
 * rounding.
 */
const QUADRATIC_REGION = 0.01;
/** The scheme is stuck after more than this many Newton steps at one value of t. */
const MAX_STEPS_AT_T = 200;
/**
 * A point counts as central only if its flow imbalance, in units of utility, is at most this many times the gap on the
 * central path.
 */
const CENTRAL_IMBALANCE = 2;
/** A point counts as central only if its squared Newton decrement is at most this much per link. */
const CENTRAL_DECREMENT = 0.4;
/**
 * With an exact dual solve, a step of length a removes the fraction a of the imbalance. A step that removes less than
 * this share of that had too few sweeps.
 */
const LEAST_IMBALANCE_CUT = 0.7;
/** Armijo's constant: the share of the predicted gain that a step must bring. */
const ARMIJO = 0.1;

/** The network-wide results of one Newton step. */
export interface StepSums {
  /** The squared Newton decrement. */
  decrement: number;
  step: number;
  /** Σ s U′(s), after the step. */
  gapScale: number;
  /** Σ imbalance × U′, after the step: the flow imbalance in units of utility. */
  imbalanceValue: number;
}

/** Backtracking from just inside the boundary: the steps to try, longest first. */
export function trialSteps(limit: number): number[] {
  const steps = [Math.min(1, TO_BOUNDARY * limit)];
  while (steps.length < TRIALS) steps.push(BACKTRACK * steps[steps.length - 1]);
  return steps;
}

/** Armijo's rule, on the Lagrangian at the present w. Its slope is minus the squared decrement, however inexact w is. */
export function isEnough(gain: number, step: number, decrement: number): boolean {
  return step > 0 && (decrement < QUADRATIC_REGION || gain >= ARMIJO * step * decrement);
}

export class BarrierSchedule {
  /** The weight of the utility against the barrier. */
  t: number;
  private sweepsWanted = FIRST_SWEEPS;
  private lastImbalanceValue = Infinity;
  private stepsAtThisT = 0;

  constructor(
    private readonly links: number,
    private gapScale: number,
    private readonly options: Pick<Settings, "momentum" | "splittingAlpha">,
  ) {
    this.t = links / gapScale;
  }

  get splittingAlpha(): number {
    return this.options.splittingAlpha ?? SPLITTING_ALPHA;
  }

  /** Sweeps for the next Newton step. */
  get sweeps(): number {
    return Math.round(this.sweepsWanted);
  }

  /** The sweeps' momentum. By default it is enough that one step's sweeps damp the slowest error they can reach. */
  get momentum(): number {
    return this.options.momentum ?? 1 - MOMENTUM_DECAY / this.sweepsWanted;
  }

  /** The gap on the central path is about one 1 / t for each link. */
  get centralGap(): number {
    return this.links / (this.t * this.gapScale);
  }

  /** Whether the steps get nowhere, or the barrier is lost in rounding. */
  get isStuck(): boolean {
    return this.stepsAtThisT > MAX_STEPS_AT_T || !(this.centralGap > SUM_ROUNDING);
  }

  /** Takes in a step. Returns whether the point is now central enough to certify, and to raise t from. */
  isCentred({ decrement, step, gapScale, imbalanceValue }: StepSums): boolean {
    this.gapScale = gapScale;
    const balanced = imbalanceValue <= gapScale * Math.min(1, CENTRAL_IMBALANCE * this.centralGap);
    const promised = (1 - LEAST_IMBALANCE_CUT * step) * this.lastImbalanceValue;
    if (!balanced && imbalanceValue > promised)
      this.sweepsWanted = Math.min(MAX_SWEEPS, this.sweepsWanted * SWEEP_GROWTH);
    this.lastImbalanceValue = imbalanceValue;
    this.stepsAtThisT++;
    return balanced && step === 1 && decrement <= CENTRAL_DECREMENT * this.links;
  }

  /** Raises t, and the prices w with it. */
  raise(w: Float64Array): void {
    this.t *= T_GROWTH;
    for (let i = 0; i < w.length; i++) w[i] *= T_GROWTH;
    this.stepsAtThisT = 0;
  }
}
