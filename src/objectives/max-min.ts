// Max-min fairness: the least rate / weight is as great as can be, then the next.
import type { Run } from "../kernel/slices.js";
import { type Levels, markFullLinks } from "../methods/simplex/max-min.js";
import { type Certified, shrink } from "../proof/routes.js";
import { type Context, solveSubproblem } from "../subproblems/solve.js";
import { type Outcome, reporter, statusOf } from "./outcome.js";
import { clearDust, finishRoutes, leastCostRoutes } from "./routes.js";

/** Clearing dust may take this share of the tolerance. */
const DUST_SHARE = 0.1;

export function* maxMin(context: Context): Run<Outcome> {
  const { network, settings } = context;
  const fair = yield* solveSubproblem(context, { kind: "max-min" }, { onScore: reporter(context, "max-min") });
  const levels = fair.levels as Levels;
  const proof = fair.point as Certified;
  const { objectiveValue: value, objectiveBound: bound } = proof.routes;
  const prices = proof.routes.price.slice();
  const isDue = settings.shortest && fair.reason === "optimal";
  const result = isDue ? yield* leastCostRoutes(context, fair, { floor: 1, utilisation: 1, ceiling: 1 }) : fair;
  const finished = yield* finishRoutes(context, result, 1);
  const point = finished ?? (result.point as Certified);
  const { routes } = point;
  // The levels' own vertex is exact. Rerouting it leaves dust, and fitting the loads without that costs the rates a little.
  if (isDue) clearDust(network, point, 1 + DUST_SHARE * settings.tolerance);
  shrink(network, routes);
  routes.price.set(prices);
  if (result.reason === "optimal") markFullLinks(levels, routes.load, network.net.capacity, levels.count - 1);

  // Thousands of pivots leave the loads a little off, and fitting them costs the rates that much.
  const gap = proof.gap + levels.rates.reduce((most, rate, f) => Math.max(most, 1 - routes.total[f] / rate || 0), 0);
  const status = statusOf(context, gap, finished !== undefined && result.reason === "optimal");
  return { objective: "max-min", status, point: { routes, gap }, value, bound, levels, isByBushes: false };
}
