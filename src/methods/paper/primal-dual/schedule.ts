// The decisions of the primal-dual scheme. They rest on network-wide sums alone, so agents make them alike.
import { SUM_ROUNDING } from "../../../../assembly/problem/rounding.js";

/** The centring parameter: a step's target complementarity is this share of the present one. */
const CENTRING = 0.3;
/**
 * The target complementarity is kept up to this share of the residuals, so that the barrier does not fall ahead of
 * them.
 */
const RESIDUAL_SHARE = 0.1;
/**
 * The forcing term of inexact Newton. The dual solve may stop once the price-weighted imbalance that it leaves is this
 * share of the present one, or of the target complementarity.
 */
const FORCING = 0.5;
/** The proximal weight ρ starts at this, and never passes it. A greater one means fewer sweeps in a step, and more steps. */
const MOST_PROXIMAL_WEIGHT = 0.3;
/** The factor on the proximal weight ρ while the dual residual is the largest error: the term then slows the flows. */
const PROXIMAL_CUT = 0.5;
/** The factor by which ρ grows back after any other step. A quicker recovery slows networks whose capacities span decades. */
const PROXIMAL_RECOVERY = 1.15;
/** The scheme is stuck after more than this many steps in a row that reach no new least error. */
const PATIENCE = 50;

/** The sums of the same names in `DUALS`, and Σ s U′(s). */
export interface Residuals {
  gapScale: number;
  complementarity: number;
  totalWeight: number;
  primalResidual: number;
  dualResidual: number;
}

export class PrimalDualSchedule {
  /** For the next step: the barrier parameter, the proximal weight, and the error allowed in the dual system. */
  mu = 0;
  rho = MOST_PROXIMAL_WEIGHT;
  allowedError = 0;
  expectedGap = Infinity;
  private lastGapScale = Infinity;
  private leastError = Infinity;
  private leastGap = Infinity;
  private stepsWithoutProgress = 0;

  get isStuck(): boolean {
    return this.stepsWithoutProgress > PATIENCE || !(this.expectedGap > SUM_ROUNDING && this.expectedGap < Infinity);
  }

  takeIn({ gapScale, complementarity, totalWeight, primalResidual, dualResidual }: Residuals): void {
    const residuals = primalResidual + dualResidual;
    // At a high alpha the gap's scale may grow by decades. The barrier grows with it, or it would be gone too soon.
    const growth = Math.max(1, gapScale / this.lastGapScale);
    this.lastGapScale = gapScale;
    const target = Math.max(CENTRING * complementarity, Math.min(growth * complementarity, RESIDUAL_SHARE * residuals));
    this.mu = target / totalWeight;
    this.allowedError = FORCING * Math.max(target, primalResidual);

    const isDualSlow = dualResidual > Math.max(complementarity, primalResidual);
    this.rho = Math.min(MOST_PROXIMAL_WEIGHT, this.rho * (isDualSlow ? PROXIMAL_CUT : PROXIMAL_RECOVERY));

    this.expectedGap = (complementarity + residuals) / gapScale;
    this.watchProgress(complementarity + residuals);
  }

  /** At a high alpha the gap's scale falls by decades at first, so the absolute error counts as well as the gap. */
  private watchProgress(error: number): void {
    this.stepsWithoutProgress++;
    if (!(error < this.leastError || this.expectedGap < this.leastGap)) return;
    this.leastError = Math.min(this.leastError, error);
    this.leastGap = Math.min(this.leastGap, this.expectedGap);
    this.stepsWithoutProgress = 0;
  }
}
