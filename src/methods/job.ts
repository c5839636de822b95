import type { Network } from "../problem/compile.js";
import { valueRoutes } from "../solution/answer.js";
import type { Certified, Prover } from "../solution/prover.js";
import type { Status } from "../solution/types.js";
import type { Budget } from "./budget.js";
import type { Settings } from "./options.js";
import type { WarmPoint } from "./warm-point.js";

/** All that a method is given. */
export interface Job {
  network: Network;
  settings: Settings;
  budget: Budget;
  prover: Prover;
  warm?: WarmPoint;
}

/** Where a method ended, and the status to report if that is short of the tolerance. */
export interface Outcome {
  point: Certified | undefined;
  shortfall: Status;
  /** The point falls short of what was asked, whatever its gap. */
  isCut?: boolean;
}

/** Tells `onIteration` of the best point so far. */
export function report({ network, settings, budget, prover: { best } }: Job): void {
  if (!settings.onIteration || !best) return;
  const { iterations: iteration, elapsed, sweeps } = budget;
  const progress = { iteration, gap: best.gap, ...valueRoutes(network, best.routes), elapsed };
  settings.onIteration(sweeps === undefined ? progress : { ...progress, sweeps });
}

/** The best point so far, tidied unless that would cost it the tolerance. */
export function finish({ prover, settings: { tolerance } }: Job, shortfall: Status): Outcome {
  const { best } = prover;
  if (!best) return { point: undefined, shortfall };
  const tidied = prover.tidy(best, tolerance);
  return { point: tidied.gap <= Math.max(tolerance, best.gap) ? tidied : best, shortfall };
}
