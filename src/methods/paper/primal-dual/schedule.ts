// The decisions of the primal-dual scheme. They rest on network-wide sums alone, so agents make them alike.
import { LEAST_GAP } from "../site.js";

/** A step aims at this share of the complementarity. */
const CENTRING = 0.3;
/** It aims no lower than this share of the residuals, so that the barrier does not fall ahead of them. */
const RESIDUAL_SHARE = 0.1;
/** The dual system is solved until the imbalance that it leaves is worth this share of the aim. */
const ERROR_OF_AIM = 0.6;
/** Or this share of the present imbalance, if that is more. */
const ERROR_OF_IMBALANCE = 0.3;
/** The proximal weight ρ starts at this. A greater one means fewer sweeps in a step, and more steps. */
const FIRST_PROXIMAL_WEIGHT = 0.3;
/** It falls as this power of the complementarity. */
const PROXIMAL_POWER = 0.25;
/** The proximal term holds the flows back if the dual residual is the largest error, and keeps this share in a step. */
const SLOW_DUAL_SHARE = 0.5;
/** ρ is then cut to this share. */
const PROXIMAL_CUT = 0.5;
/** After any other step it grows back by this factor. */
const PROXIMAL_RECOVERY = 1.15;
/** A step makes progress if it brings the errors under this share of their least so far. */
const PROGRESS_SHARE = 0.9;
/** So many steps in a row without progress are a stall. */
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
  private idleSteps = 0;

  get isStuck(): boolean {
    return this.idleSteps > PATIENCE || !(this.expectedGap > LEAST_GAP && this.expectedGap < Infinity);
  }

  takeIn({ gapScale, complementarity, totalWeight, primalResidual, dualResidual }: Residuals): void {
    const residuals = primalResidual + dualResidual;
    // At a high alpha the gap's scale may grow by decades. The barrier grows with it, or it would be gone too soon.
    const growth = Math.max(1, gapScale / this.lastGapScale);
    this.lastGapScale = gapScale;
    const aim = Math.max(CENTRING * complementarity, Math.min(growth * complementarity, RESIDUAL_SHARE * residuals));
    this.mu = aim / totalWeight;
    this.allowedError = Math.max(ERROR_OF_AIM * aim, ERROR_OF_IMBALANCE * primalResidual);

    const isHeldBack =
      dualResidual > Math.max(complementarity, primalResidual, SLOW_DUAL_SHARE * this.lastDualResidual);
    this.lastDualResidual = dualResidual;
    this.proximalShare = Math.min(1, this.proximalShare * (isHeldBack ? PROXIMAL_CUT : PROXIMAL_RECOVERY));
    this.rho = this.proximalShare * FIRST_PROXIMAL_WEIGHT * Math.min(1, complementarity / gapScale) ** PROXIMAL_POWER;

    this.expectedGap = (complementarity + residuals) / gapScale;
    this.watchProgress(complementarity + residuals);
  }

  /** At a high alpha the gap's scale falls by decades at first, so the absolute error counts as well as the gap. */
  private watchProgress(error: number): void {
    this.idleSteps++;
    if (!(error < PROGRESS_SHARE * this.leastError || this.expectedGap < PROGRESS_SHARE * this.leastGap)) return;
    this.leastError = Math.min(this.leastError, error);
    this.leastGap = Math.min(this.leastGap, this.expectedGap);
    this.idleSteps = 0;
  }
}
