// The decisions of the barrier scheme. They rest on network-wide sums alone, so agents make them alike.
import type { Settings } from "../../settings.js";
import { LEAST_GAP } from "../site.js";

/** A greater rise leaves the point so far off centre that the sweeps, which carry over, no longer suffice. */
const T_GROWTH = 2;
/** A step starts with few sweeps, since early systems are easy. */
const FIRST_SWEEPS = 32;
/** Their number grows slowly, since it never falls again. */
const SWEEP_GROWTH = 1.25;
/** A step of more sweeps would take too long to be of use. */
const MAX_SWEEPS = 200_000;
/** With this, the error that momentum carries along decays by e² within one step's sweeps. */
const MOMENTUM_DECAY = 4;
/** Just above the paper's bound of 0.5, towards which the sweeps get faster. */
const SPLITTING_ALPHA = 0.55;
/** Backtracking starts at this fraction of the way to the boundary. */
const TO_BOUNDARY = 0.9;
/** Each trial step is this share of the last. */
const BACKTRACK = 0.6;
/** If so many trial steps gain too little, the scheme has stalled. */
const TRIALS = 12;
/** Under this squared decrement the full step is safe, and its gain is lost in rounding. */
const QUADRATIC_REGION = 0.01;
/** So many steps at one t show it to be out of reach. */
const MAX_STEPS_AT_T = 200;
/** A central point has an imbalance worth no more than this many times the gap on the central path. */
const BALANCED = 2;
/** It also has no more than this squared decrement for each link. */
const CENTRAL = 0.2;
/** Under tolls, that decrement is allowed for this share of the commodities too. */
const TOLLED_CENTRAL = 0.2;
/** An exact step would cut the imbalance by its own length. One that cuts less than this share had too few sweeps. */
const PROMISED = 0.7;
/** The share of the promised gain that a step must bring. */
const ARMIJO = 0.1;

/** What a Newton step came to. */
export interface StepSums {
  /** The squared Newton decrement. */
  decrement: number;
  step: number;
  /** Σ s U′(s) and Σ imbalance × U′, after the step. */
  gapScale: number;
  doubt: number;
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
  private lastDoubt = Infinity;
  private stepsAtThisT = 0;

  constructor(
    private readonly links: number,
    private gapScale: number,
    private readonly options: Pick<Settings, "momentum" | "splittingAlpha">,
    private readonly arc: Pick<Arc, "isTolled" | "commodities">,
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

  /** Enough that a step's sweeps damp the slowest error they can reach. */
  get momentum(): number {
    return this.options.momentum ?? 1 - MOMENTUM_DECAY / this.sweepsWanted;
  }

  /** The gap on the central path is about one 1 / t for each link. */
  get centralGap(): number {
    return this.links / (this.t * this.gapScale);
  }

  /** Whether the steps get nowhere, or the barrier is lost in rounding. */
  get isStuck(): boolean {
    return this.stepsAtThisT > MAX_STEPS_AT_T || !(this.centralGap > LEAST_GAP);
  }

  /** Takes in a step. Returns whether the point is now central enough to certify, and to raise t from. */
  isCentred({ decrement, step, gapScale, doubt }: StepSums): boolean {
    this.gapScale = gapScale;
    const balanced = doubt <= gapScale * Math.min(1, BALANCED * this.centralGap);
    const promised = (1 - PROMISED * step) * this.lastDoubt;
    if (!balanced && doubt > promised) this.sweepsWanted = Math.min(MAX_SWEEPS, this.sweepsWanted * SWEEP_GROWTH);
    this.lastDoubt = doubt;
    this.stepsAtThisT++;
    return (
      balanced &&
      step === 1 &&
      decrement <= CENTRAL * this.links * (this.arc.isTolled ? TOLLED_CENTRAL * this.arc.commodities : 1)
    );
  }

  /** Raises t, and the prices w with it. */
  raise(w: Float64Array): void {
    this.t *= T_GROWTH;
    for (let i = 0; i < w.length; i++) w[i] *= T_GROWTH;
    this.stepsAtThisT = 0;
  }
}
