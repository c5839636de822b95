// The greatest sum of concave utilities. The duality bound of assembly/proof proves it.
import type { Run } from "../kernel/slices.js";
import type { Job } from "../methods/job.js";
import { withPaths } from "../proof/cycles.js";
import { dropAndRecertify, postsolveUtility, USED_SLACK } from "../proof/postsolve.js";
import { type Certified, copyRoutes, fill, scoreUtility, shrink } from "../proof/routes.js";
import { solveUtility } from "../subproblems/kinds.js";
import type { Context } from "../subproblems/solve.js";
import { type Outcome, reporter, statusOf } from "./outcome.js";
import { FULL, postsolve } from "./postsolve.js";
import { refine } from "./refinement.js";
import { leastCostRoutes, PHASE_ONE_SHARE, type Routed, routedOf } from "./routes.js";

export function* maximiseUtility(context: Context): Run<Outcome> {
  const { network, settings, warm } = context;
  const request = {
    tolerance: (settings.shortest ? PHASE_ONE_SHARE : 1) * settings.tolerance,
    from: { warm },
    onBounds: reporter(context),
  };
  const { job, isWarm } = yield* solveUtility(context, undefined, request);
  const { incumbent } = job;
  if (!incumbent.point) yield* offerRoughPoint(job);
  let point = incumbent.isPostsolved
    ? incumbent.best
    : yield* postsolveUtility(job.prover, incumbent.best, incumbent.tolerance);
  let unsettled: number | undefined;
  if (network.model.shape.isSteep && point.gap <= settings.tolerance)
    ({ point, unsettled } = yield* refine(context, job.prover, point));
  const isByBushes = point.flows !== undefined;
  let isCompleted = true;
  if (settings.shortest || settings.sparse) ({ point, isCompleted } = yield* reroute(context, { job, point, isWarm }));
  const { value, bound } = scoreUtility(network, point.routes);
  return { status: statusOf(context, point.gap, isCompleted), point, value, bound, unsettled, isByBushes };
}

/** The point's rates on the shortest routes, or on few. What the tolerance leaves is slack capacity for that. */
function* reroute(
  context: Context,
  { job, point: start, isWarm }: Routed,
): Run<{ point: Certified; isCompleted: boolean }> {
  const { network, settings, budget } = context;
  const { run } = network.kernel;
  if (budget.interruption()) return { point: start, isCompleted: false };
  let routed: Routed = { job, isWarm, point: { ...start, routes: copyRoutes(network, start.routes) } };
  if (start.flows) for (const name of ["total", "load"] as const) routed.point.routes[name].set(start.routes[name]);
  const ceiling = 1 + USED_SLACK * Math.max(0, settings.tolerance - start.gap);
  const shortened = settings.shortest
    ? yield* leastCostRoutes(context, routed, { floor: 1, utilisation: 1, ceiling })
    : undefined;
  if (shortened) routed = routedOf(shortened);
  const isShortest = !shortened || shortened.reason === "optimal";
  let best: Certified | undefined;
  // Dropping tiny paths takes links off full, which can leave room for a vertex of fewer paths still.
  for (;;) {
    const postsolved = yield* postsolve(context, routed, { utilisation: 1, ceiling: Math.min(ceiling, FULL) });
    if (!postsolved.isCompleted) break;
    const point = withBound(job, postsolved.point, start);
    if (point.gap > Math.max(settings.tolerance, start.gap)) break;
    if (best && run.pathCount(point.routes.ref) >= run.pathCount(best.routes.ref)) break;
    best = point;
    const copy = { routes: copyRoutes(network, point.routes), gap: point.gap };
    const dropped = yield* dropAndRecertify(job.prover, copy, settings.tolerance, settings.shortest);
    if (!(dropped.gap <= settings.tolerance) || run.pathCount(copy.routes.ref) === run.pathCount(point.routes.ref))
      break;
    if (!settings.sparse) return { point: dropped, isCompleted: isShortest };
    routed = { job, point: dropped };
  }
  return { point: best ?? start, isCompleted: isShortest && best !== undefined };
}

/** The point scaled to fit, under the bound of `proved`. */
function withBound({ network, prover }: Job, point: Certified, proved: Certified): Certified {
  const { kernel, net } = network;
  const routes = withPaths(prover, point);
  shrink(network, routes);
  const { absoluteGap, gapScale } = proved.routes;
  const change = kernel.run.sumUtility(net.ref, routes.ref) - kernel.run.sumUtility(net.ref, proved.routes.ref);
  const lost = -Math.min(change, absoluteGap);
  routes.price.set(proved.routes.price);
  routes.gapScale = gapScale;
  routes.absoluteGap = absoluteGap + lost;
  return { routes, gap: Math.max(0, proved.gap + (lost && lost / gapScale)) };
}

/** For engines that ended before they had a point: one search, and even shares of the links. */
function* offerRoughPoint({ network, prover, incumbent }: Job): Run<void> {
  const { net } = network;
  const { run } = network.kernel;
  const { found } = prover;
  found.price.set(net.capacity.map((capacity) => 1 / capacity));
  run.wantBelow(net.ref, Infinity);
  yield* prover.price(found);
  run.shareEvenly(net.ref, found.ref);
  const routes = prover.copyFound();
  fill(network, routes);
  run.matchGapScale(net.ref, routes.ref);
  incumbent.offer(routes);
}
