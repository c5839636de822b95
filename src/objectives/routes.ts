import { costsOf } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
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

export const routedOf = ({ job, simplex, bushes }: Result): Routed => ({
  job,
  simplex,
  bushes,
  point: job.incumbent.best,
});

/**
 * Phase II: the rates of a point, at the least cost. The point fits the capacities times `utilisation`. The result may
 * use them up to the `ceiling`, and Newton's method no less than the `floor`.
 */
export function leastCostRoutes(
  context: Context,
  { point, simplex, bushes }: Routed,
  limits: { floor: number; utilisation: number; ceiling: number },
  onBounds?: Request["onBounds"],
): Run<Result<MinCostJob>> {
  const { floor, utilisation, ceiling } = limits;
  const subproblem = {
    kind: "min-cost",
    demands: point.routes.total.slice(),
    costs: costsOf(context.network),
    utilisation,
    aim: floor + AIMED_SLACK * (ceiling - floor),
    ceiling,
    mostGap: context.network.model.shape.objective === "least-cost" ? context.settings.tolerance : Infinity,
  } as const;
  const tolerance = PHASE_ONE_SHARE * context.settings.tolerance;
  return solveMinCost(context, subproblem, point, { tolerance, from: { simplex, bushes }, onBounds });
}
