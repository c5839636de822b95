// The decisions of the primal-dual scheme. They rest on network-wide sums alone, so agents make them alike.
import { LEAST_GAP } from "../site.js";

/** The centring parameter: a step's target complementarity is this share of the present one. */
const CENTRING = 0.3;
/**
 * The target complementarity is kept up to this share of the residuals, so that the barrier does not fall ahead of
 * them.
 */
const RESIDUAL_SHARE = 0.1;
/**
 * The dual solve may stop once the price-weighted imbalance that it leaves is this share of the target complementarity.
 */
const ERROR_OF_TARGET = 0.6;
/** The dual solve may also stop once the price-weighted imbalance that it leaves is this share of the present one. */
const ERROR_OF_IMBALANCE = 0.3;
/** The proximal weight ρ starts at this. A greater one means fewer sweeps in a step, and more steps. */
const FIRST_PROXIMAL_WEIGHT = 0.3;
/** The proximal weight ρ falls as this power of the relative complementarity. */
const PROXIMAL_POWER = 0.25;
/**
 * The proximal term is taken to slow the flows if the dual residual is the largest error, and a step leaves more than
 * this share of it.
 */
const SLOW_DUAL_SHARE = 0.5;
/** The factor on the proximal weight ρ after a step in which the proximal term slowed the flows. */
const PROXIMAL_CUT = 0.5;
/**
 * The factor by which a cut proximal weight ρ grows back, after a step in which the proximal term did not slow the
 * flows.
 */
const PROXIMAL_RECOVERY = 1.15;
/** A step makes progress if it brings the errors under this share of their least so far. */
const PROGRESS_SHARE = 0.9;
/** The scheme is stuck after more than this many steps in a row without progress. */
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
  rho = 0;
  allowedError = 0;
  expectedGap = Infinity;
  private proximalShare = 1;
  private lastDualResidual = Infinity;
  private lastGapScale = Infinity;
  private leastError = Infinity;
  private leastGap = Infinity;
  private stepsWithoutProgress = 0;

  get isStuck(): boolean {
    return this.stepsWithoutProgress > PATIENCE || !(this.expectedGap > LEAST_GAP && this.expectedGap < Infinity);
  }

  takeIn({ gapScale, complementarity, totalWeight, primalResidual, dualResidual }: Residuals): void {
    const residuals = primalResidual + dualResidual;
    // At a high alpha the gap's scale may grow by decades. The barrier grows with it, or it would be gone too soon.
    const growth = Math.max(1, gapScale / this.lastGapScale);
    this.lastGapScale = gapScale;
    const target = Math.max(CENTRING * complementarity, Math.min(growth * complementarity, RESIDUAL_SHARE * residuals));
    this.mu = target / totalWeight;
    this.allowedError = Math.max(ERROR_OF_TARGET * target, ERROR_OF_IMBALANCE * primalResidual);

    const isDualSlow =
      dualResidual > Math.max(complementarity, primalResidual, SLOW_DUAL_SHARE * this.lastDualResidual);
    this.lastDualResidual = dualResidual;
    this.proximalShare = Math.min(1, this.proximalShare * (isDualSlow ? PROXIMAL_CUT : PROXIMAL_RECOVERY));
    this.rho = this.proximalShare * FIRST_PROXIMAL_WEIGHT * Math.min(1, complementarity / gapScale) ** PROXIMAL_POWER;

    this.expectedGap = (complementarity + residuals) / gapScale;
    this.watchProgress(complementarity + residuals);
  }

  /** At a high alpha the gap's scale falls by decades at first, so the absolute error counts as well as the gap. */
  private watchProgress(error: number): void {
    this.stepsWithoutProgress++;
    if (!(error < PROGRESS_SHARE * this.leastError || this.expectedGap < PROGRESS_SHARE * this.leastGap)) return;
    this.leastError = Math.min(this.leastError, error);
    this.leastGap = Math.min(this.leastGap, this.expectedGap);
    this.stepsWithoutProgress = 0;
  }
}
