import { costsOf } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import type { MinCost } from "../kernel/subproblem.js";
import type { MinCostJob } from "../methods/job.js";
import type { Certified } from "../proof/routes.js";
import { solveMinCost } from "../subproblems/kinds.js";
import type { Context, Request, Result } from "../subproblems/solve.js";

/** Phase I stops at this share of the caller's tolerance, so that phase II has slack capacity to work in. */
export const PHASE_ONE_SHARE = 0.5;
/** Newton's method targets only this share of phase II's slack capacity, since its last steps overshoot their target. */
const AIMED_SLACK = 0.2;

/** A point, with the job whose routings it is among and what its last engine left. */
export interface Routed extends Omit<Result, "reason"> {
  point: Certified;
}

export const routedOf = ({ job, simplex, bushes, isWarm }: Result): Routed => ({
  job,
  simplex,
  bushes,
  isWarm,
  point: job.incumbent.best,
});

/**
 * A known routing fits the capacities times `utilisation`. Phase II may use them up to the `ceiling`, and Newton's method
 * no less than the `floor`.
 */
export type Utilisations = Record<"floor" | "utilisation" | "ceiling", number>;

/** Phase II as a subproblem: those rates, at the least cost. */
export function minCostOf({ network, settings }: Context, demands: Float64Array, limits: Utilisations): MinCost {
  const { floor, utilisation, ceiling } = limits;
  return {
    kind: "min-cost",
    demands,
    costs: costsOf(network),
    utilisation,
    aim: floor + AIMED_SLACK * (ceiling - floor),
    ceiling,
    mostGap: network.model.shape.objective === "least-cost" ? settings.tolerance : Infinity,
  };
}

/** Phase II: the rates of a point, at the least cost. */
export function leastCostRoutes(
  context: Context,
  { point, simplex, bushes, isWarm }: Routed,
  limits: Utilisations,
  onBounds?: Request["onBounds"],
): Run<Result<MinCostJob>> {
  const subproblem = minCostOf(context, point.routes.total.slice(), limits);
  const tolerance = PHASE_ONE_SHARE * context.settings.tolerance;
  return solveMinCost(context, subproblem, point, { tolerance, from: { simplex, bushes, isWarm }, onBounds });
}
