// Every demand in full, within the capacities, at the least Σ cost × load.
import type { Run } from "../kernel/slices.js";
import { linearGap, meetDemands } from "../proof/routes.js";
import type { Context } from "../subproblems/solve.js";
import { answerUtilisation, concurrentFlow } from "./least-utilisation.js";
import { type Outcome, reporter, statusOf } from "./outcome.js";
import { clearDust, FULL, finishRoutes, leastCostRoutes, PHASE_ONE_SHARE, routedOf } from "./routes.js";

export function* leastCost(context: Context): Run<Outcome> {
  const { network, settings } = context;
  const fit = yield* concurrentFlow(context, true);
  const { best: first, value: utilisation, bound: leastUtilisation } = fit.job.incumbent;
  if (utilisation > 1) {
    const outcome = yield* answerUtilisation(context, fit);
    return { ...outcome, status: leastUtilisation > 1 ? "infeasible" : statusOf(context, Infinity) };
  }

  const floor = Math.max(utilisation, 1 - (PHASE_ONE_SHARE * settings.tolerance) / 2);
  const limits = { floor, utilisation: 1, ceiling: 1 };
  const result = yield* leastCostRoutes(context, routedOf(fit), limits, reporter(context, "least-cost"));
  const { incumbent } = result.job;
  const finished = yield* finishRoutes(context, routedOf(result), 1);
  const point = finished ?? incumbent.best;
  const { routes, flows } = point;
  if (!flows) meetDemands(network, routes);
  // Moving a share of a session to its dearer paths adds at most that share to the cost.
  clearDust(network, point, FULL, ((1 - PHASE_ONE_SHARE) * settings.tolerance) / 2);

  const value = incumbent.costOf(routes) * network.units.rate;
  const bound = Math.min(value, incumbent.bound * network.units.rate);
  routes.price.set(incumbent.prices);
  const gap = linearGap({ value, bound });
  const status = statusOf(context, gap, finished !== undefined);
  const isByBushes = (first.flows ?? flows) !== undefined;
  return { objective: "least-cost", status, point: { routes, flows, gap }, value, bound, isByBushes };
}
