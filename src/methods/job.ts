import { MIN_COST } from "../../assembly/problem/kind.js";
import type { Budget, Status } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import type { LinearObjective } from "../problem/types.js";
import { removeCycles } from "../proof/cycles.js";
import type { Prover } from "../proof/prover.js";
import { type Certified, type Score, valueRoutes } from "../proof/routes.js";
import { tidy } from "../proof/tidy.js";
import type { Progress, Settings } from "./settings.js";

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

/** Of `max-min`: how many levels are settled, and each session's and link's, in the kernel's order. −1 is none. */
export interface Levels {
  count: number;
  ofSession: Int32Array;
  ofLink: Int32Array;
}

/** Where a method ended, and the status to report if that is short of the tolerance. */
export interface Outcome {
  point: Certified | undefined;
  shortfall: Status;
  /** The point falls short of what was asked, whatever its gap. */
  isCut?: boolean;
  /** The objective that the point answers, if it is not the problem's. */
  objective?: LinearObjective;
  levels?: Levels;
  /** The sessions whose rates the gap says too little of. */
  unsettled?: number;
  /** The same method for the next stage, if it can go on from where it ended. */
  resume?: MethodRun;
}

export type MethodRun = (job: Job) => Run<Outcome>;

/** Tells `onIteration` of the best point so far, or of one that the prover does not hold. */
export function report({ network, settings, budget, prover: { best } }: Job, own?: Score & { gap: number }): void {
  // These stages have no feasible cost to tell of.
  if (!own && (network.net.kind === MIN_COST || network.model.shape.objective === "least-cost")) return;
  const state = settings.onIteration && (own ?? (best && { gap: best.gap, ...valueRoutes(network, best.routes) }));
  if (!state) return;
  const { iterations: iteration, elapsed, sweeps } = budget;
  const { gap, value, bound } = state;
  const named = network.model.shape.objective ? { value } : { utility: value };
  settings.onIteration?.({
    iteration,
    gap,
    ...named,
    bound,
    elapsed,
    ...(sweeps !== undefined && { sweeps }),
  } as Progress);
}

/** The best point so far, tidied unless that would cost it the tolerance. */
export function* finish({ prover, settings: { tolerance } }: Job, shortfall: Status): Run<Outcome> {
  const { best } = prover;
  if (!best || best.flows) return { point: best, shortfall };
  const tidied = yield* tidy(prover, best, tolerance);
  if (tidied.gap <= Math.max(tolerance, best.gap)) return { point: tidied, shortfall };
  removeCycles(prover, best.routes);
  return { point: best, shortfall };
}
