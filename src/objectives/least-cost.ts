// Every demand in full, within the capacities, at the least Σ cost × load.
import type { Run } from "../kernel/slices.js";
import { linearGap } from "../proof/routes.js";
import type { Context } from "../subproblems/solve.js";
import { answerUtilisation, concurrentFlow } from "./least-utilisation.js";
import { type Outcome, reporter, statusOf } from "./outcome.js";
import { FULL, postsolve } from "./postsolve.js";
import { leastCostRoutes, PHASE_ONE_SHARE, routedOf } from "./routes.js";

export function* leastCost(context: Context): Run<Outcome> {
  const { network, settings } = context;

  // Phase I: any routing that fits. If there is none, the answer is the least utilisation.
  const phaseOne = yield* concurrentFlow(context, { endsAtFit: true });
  const fit = phaseOne.job.incumbent;
  if (fit.value > 1) {
    const outcome = yield* answerUtilisation(context, phaseOne);
    return { ...outcome, status: fit.bound > 1 ? "infeasible" : statusOf(context, Infinity) };
  }

  // Phase II: the least cost. Newton's method may aim a little under the capacities, but not under phase I's routing.
  const floor = Math.max(fit.value, 1 - (PHASE_ONE_SHARE * settings.tolerance) / 2);
  const limits = { floor, utilisation: 1, ceiling: 1 };
  const phaseTwo = yield* leastCostRoutes(context, routedOf(phaseOne), limits, reporter(context, "least-cost"));
  const { incumbent } = phaseTwo.job;

  // Moving a share of a session to its dearer paths adds at most that share to the cost.
  const smallShare = ((1 - PHASE_ONE_SHARE) * settings.tolerance) / 2;
  const { point, isCompleted } = yield* postsolve(context, routedOf(phaseTwo), {
    utilisation: 1,
    ceiling: FULL,
    smallShare,
  });
  const { routes, flows } = point;

  const value = incumbent.costOf(routes) * network.units.rate;
  const bound = Math.min(value, incumbent.bounds.bound);
  routes.price.set(incumbent.prices);
  const gap = linearGap({ value, bound });
  const status = statusOf(context, gap, isCompleted);
  const isByBushes = (fit.best.flows ?? flows) !== undefined;
  return { objective: "least-cost", status, point: { routes, flows, gap }, value, bound, isByBushes };
}
