// The greatest sum of concave utilities. The duality bound of assembly/proof proves it.
import type { Run } from "../kernel/slices.js";
import type { Job, WarmPoint } from "../methods/job.js";
import { invalid } from "../problem/checks.js";
import { withPaths } from "../proof/cycles.js";
import { type Certified, copyRoutes, fill, scoreUtility, shrink } from "../proof/routes.js";
import { dropAndRecertify, finish } from "../proof/tidy.js";
import { type Context, type Result, solveSubproblem } from "../subproblems/solve.js";
import { type Outcome, reporter, statusOf } from "./outcome.js";
import { refine } from "./refinement.js";
import { clearDust, FULL, finishRoutes, leastCostRoutes, PHASE_ONE_SHARE, USED_SLACK } from "./routes.js";

export function* maximiseUtility(context: Context, warm?: WarmPoint): Run<Outcome> {
  const { network, settings } = context;
  const request = {
    tolerance: (settings.shortest ? PHASE_ONE_SHARE : 1) * settings.tolerance,
    from: { warm },
    onScore: reporter(context),
  };
  const { job, point: best, isTidy } = yield* solveSubproblem(context, { kind: "utility" }, request);
  const rough = best ?? (yield* roughPoint(job));
  let point = isTidy ? rough : yield* finish(job.prover, rough, job.settings.tolerance);
  let unsettled: number | undefined;
  if (network.model.shape.isSteep && point.gap <= settings.tolerance)
    ({ point, unsettled } = yield* refine(context, job.prover, point));
  const isByBushes = point.flows !== undefined;
  let isWhole = true;
  if (settings.shortest || settings.sparse) ({ point, isWhole } = yield* reroute(context, job, point));
  const { value, bound } = scoreUtility(network, point.routes);
  return { status: statusOf(context, point.gap, isWhole), point, value, bound, unsettled, isByBushes };
}

/** The point's rates on the shortest routes, or on few. What the tolerance leaves is slack capacity for that. */
function* reroute(context: Context, job: Job, start: Certified): Run<{ point: Certified; isWhole: boolean }> {
  const { network, settings, budget } = context;
  const { run } = network.kernel;
  if (budget.interruption()) return { point: start, isWhole: false };
  let result: Result = { job, point: { ...start, routes: copyRoutes(network, start.routes) }, reason: "optimal" };
  if (start.flows) for (const name of ["total", "load"] as const) result.point?.routes[name].set(start.routes[name]);
  const ceiling = 1 + USED_SLACK * Math.max(0, settings.tolerance - start.gap);
  if (settings.shortest) result = yield* leastCostRoutes(context, result, { floor: 1, utilisation: 1, ceiling });
  const isShortest = result.reason === "optimal";
  let best: Certified | undefined;
  // Dropping tiny paths takes links off full, which can leave room for a vertex of fewer paths still.
  for (;;) {
    const finished = yield* finishRoutes(context, result, 1);
    if (finished) clearDust(network, finished, Math.min(ceiling, FULL));
    const point = finished && withBound(job, finished, start);
    if (
      !point ||
      point.gap > Math.max(settings.tolerance, start.gap) ||
      (best && run.pathCount(point.routes.ref) >= run.pathCount(best.routes.ref))
    )
      break;
    best = point;
    const copy = { routes: copyRoutes(network, point.routes), gap: point.gap };
    const dropped = yield* dropAndRecertify(job.prover, copy, settings.tolerance, settings.shortest);
    if (!(dropped.gap <= settings.tolerance) || run.pathCount(copy.routes.ref) === run.pathCount(point.routes.ref))
      break;
    if (!settings.sparse) return { point: dropped, isWhole: isShortest };
    result = { job, point: dropped, reason: "optimal" };
  }
  return { point: best ?? start, isWhole: isShortest && best !== undefined };
}

/** The point scaled to fit, under the bound of `proved`. */
function withBound({ network, prover }: Job, point: Certified, proved: Certified): Certified {
  const { kernel, net } = network;
  const routes = withPaths(prover, point);
  shrink(network, routes);
  const { absoluteGap, spend } = proved.routes;
  const change = kernel.run.sumUtility(net.ref, routes.ref) - kernel.run.sumUtility(net.ref, proved.routes.ref);
  const lost = -Math.min(change, absoluteGap);
  routes.price.set(proved.routes.price);
  routes.spend = spend;
  routes.absoluteGap = absoluteGap + lost;
  return { routes, gap: Math.max(0, proved.gap + (lost && lost / spend)) };
}

/** For engines that ended before they had a point: one search, and even shares of the links. */
function* roughPoint({ network, prover }: Job): Run<Certified> {
  const { net } = network;
  const { run } = network.kernel;
  const { found } = prover;
  found.price.set(net.capacity.map((capacity) => 1 / capacity));
  run.wantBelow(net.ref, Infinity);
  yield* prover.price(found);
  run.shareEvenly(net.ref, found.ref);
  const routes = prover.copyFound();
  fill(network, routes);
  run.matchSpend(net.ref, routes.ref);
  prover.certify(routes);
  const remedy = "Use a unit in which the capacities are near 1.";
  return prover.best ?? invalid("problem", `its utilities are beyond the range of floating point. ${remedy}`);
}
