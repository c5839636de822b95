// Every demand in full, with the greatest load / capacity as small as can be. That is 1 / the greatest concurrent flow.
import type { Run } from "../kernel/slices.js";
import type { ConcurrentFlowJob } from "../methods/job.js";
import { dot } from "../problem/vectors.js";
import { USED_SLACK } from "../proof/postsolve.js";
import { linearGap, utilisationOf } from "../proof/routes.js";
import { solveConcurrentFlow } from "../subproblems/kinds.js";
import type { Context, Result } from "../subproblems/solve.js";
import { type Outcome, reporter, statusOf } from "./outcome.js";
import { FULL, postsolve } from "./postsolve.js";
import { leastCostRoutes, PHASE_ONE_SHARE, routedOf } from "./routes.js";

export function* leastUtilisation(context: Context): Run<Outcome> {
  return yield* answerUtilisation(context, yield* concurrentFlow(context, { endsAtFit: false }));
}

/** Phase I of both `least-` objectives. */
export function concurrentFlow(
  context: Context,
  { endsAtFit }: { endsAtFit: boolean },
): Run<Result<ConcurrentFlowJob>> {
  const { shortest = true, tolerance } = context.settings;
  return solveConcurrentFlow(
    context,
    { kind: "concurrent-flow", endsAtFit },
    {
      tolerance: (shortest ? PHASE_ONE_SHARE : 1) * tolerance,
      from: { warm: context.warm },
      onBounds: reporter(context, "least-utilisation"),
    },
  );
}

/** The answer from a concurrent flow, on the shortest routes unless that is turned off. */
export function* answerUtilisation(context: Context, balanced: Result<ConcurrentFlowJob>): Run<Outcome> {
  const { network, settings, budget } = context;
  const { shortest = true, tolerance } = settings;
  const { best: first, value: utilisation, bound: provedBound, prices } = balanced.job.incumbent;
  const ceiling = utilisation + USED_SLACK * Math.max(0, provedBound / (1 - tolerance) - utilisation);
  const isDue = shortest && !budget.exhaustion();
  const result = isDue
    ? yield* leastCostRoutes(context, routedOf(balanced), { floor: utilisation, utilisation, ceiling })
    : balanced;
  const limits = { utilisation, ceiling: Math.max(ceiling, FULL * utilisation) };
  const { point, isCompleted: isPostsolved } = yield* postsolve(context, routedOf(result), limits);
  const { routes, flows } = point;

  const value = utilisationOf(network, routes);
  const bound = Math.min(value, provedBound);
  // A price is then the fall in the utilisation that one more unit of capacity would bring.
  const scale = value / dot(network.net.capacity, prices);
  routes.price.set(prices.map((price) => (price > 0 ? price * scale : 0)));
  const gap = linearGap({ value, bound });
  const isCompleted = isPostsolved && (!shortest || (isDue && result.reason === "optimal"));
  const isByBushes = (first.flows ?? flows) !== undefined;
  const status = statusOf(context, gap, isCompleted);
  return { objective: "least-utilisation", status, point: { routes, flows, gap }, value, bound, isByBushes };
}
