import type { Budget, Status } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import type { Prover } from "../proof/prover.js";
import { type Certified, valueRoutes } from "../proof/routes.js";
import { tidy } from "../proof/tidy.js";
import type { Settings } from "./settings.js";

/** Paths and prices in the present problem's order and units. The paths are valid, but may cross links that are down. */
export type WarmPoint = Record<"price" | "pathRate" | "pathRange" | "firstHop" | "hop", ArrayLike<number>>;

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

export type MethodRun = (job: Job) => Run<Outcome>;

/** Tells `onIteration` of the best point so far. */
export function report({ network, settings, budget, prover: { best } }: Job): void {
  if (!settings.onIteration || !best) return;
  const { iterations: iteration, elapsed, sweeps } = budget;
  const progress = { iteration, gap: best.gap, ...valueRoutes(network, best.routes), elapsed };
  settings.onIteration(sweeps === undefined ? progress : { ...progress, sweeps });
}

/** The best point so far, tidied unless that would cost it the tolerance. */
export function* finish({ prover, settings: { tolerance } }: Job, shortfall: Status): Run<Outcome> {
  const { best } = prover;
  if (!best || best.flows) return { point: best, shortfall };
  const tidied = yield* tidy(prover, best, tolerance);
  return { point: tidied.gap <= Math.max(tolerance, best.gap) ? tidied : best, shortfall };
}
