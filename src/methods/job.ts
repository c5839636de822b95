// What every engine is given, and what it gives back.
import type { Budget, Status } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import type { Subproblem } from "../kernel/subproblem.js";
import type { Prover } from "../proof/prover.js";
import type { Certified, Score } from "../proof/routes.js";
import type { Settings } from "./settings.js";

/** Paths and prices in the present problem's order and units. The paths are valid, but may cross links that are down. */
export type WarmPoint = Record<"price" | "pathRate" | "pathRange" | "firstHop" | "hop", ArrayLike<number>>;

/** Why an engine ended. A limit of the budget ends the subproblem; after any other reason, another engine may go on. */
export type Termination =
  | Exclude<Status, "infeasible">
  /** A relaxation's optimum passes a capacity. */
  | "overloaded"
  /** It still makes progress, but another engine would make more. */
  | "tailing-off"
  /** Within its tolerance it cannot tell whether the demands fit, or what they cost at the very capacities. */
  | "undecided"
  /** It ran out of memory. */
  | "too-large";

/** How far a subproblem has come. Under `max-min` it has the levels that are settled. */
export type Standing = Score & { gap: number; levels?: number };

export interface Job<Asked extends Subproblem = Subproblem> {
  /** As posed for the subproblem. */
  network: Network;
  subproblem: Asked;
  settings: Settings;
  budget: Budget;
  prover: Prover;
  /** Tells `onIteration` and the log of a score, by default that of the prover's best point. Absent if no one listens. */
  report?: (score?: Standing) => void;
  /** Whether another engine would go on, if this one ended for that reason. */
  hasSuccessor(reason: Termination): boolean;
}

export interface Ending {
  reason: Termination;
  /** The best point so far, if there is one. */
  point: Certified | undefined;
  /** Whether a utility's point has been made fit to install. */
  isTidy?: boolean;
}

/** The ending at a point, for an engine that can go no further. */
export function endAt({ settings, budget, prover }: Job, point = prover.best, isTidy = false): Ending {
  const isOptimal = point !== undefined && point.gap <= settings.tolerance;
  return { point, isTidy, reason: isOptimal ? "optimal" : (budget.exhaustion() ?? "stalled") };
}
