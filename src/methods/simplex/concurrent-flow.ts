// The greatest factor on all demands, by the simplex method.

import { costsOf } from "../../kernel/network.js";
import type { Run } from "../../kernel/slices.js";
import { dot } from "../../problem/vectors.js";
import { withPaths } from "../../proof/cycles.js";
import { createRoutes, linearGap, meetDemands, utilisationOf } from "../../proof/routes.js";
import { type ConcurrentFlowJob, type Ending, STALLED } from "../job.js";
import { growFromNothing, growFromRouting, raise } from "./raise.js";
import type { Simplex } from "./simplex.js";

/** Goes on from the incumbent's point and bound, if another engine has left any. */
export function* raiseDemands(job: ConcurrentFlowJob): Run<Ending & { simplex?: Simplex }> {
  const { network, prover, incumbent, subproblem } = job;
  const { net } = network;
  const { endsAtFit } = subproblem;
  const start = incumbent.point;
  const demands = net.maxRate.slice();
  const capacities = net.capacity.slice();
  const costs = costsOf(network);
  const simplex = start
    ? yield* growFromRouting(job, withPaths(prover, start), capacities, costs, endsAtFit)
    : yield* growFromNothing(job, costs, demands, endsAtFit);
  if (!simplex) return STALLED;

  function offerBound(): void {
    const { price } = prover.found;
    incumbent.offerBound(dot(demands, net.cheapest) / dot(capacities, price), price);
  }

  if (!start) offerBound();
  const ending = yield* raise(simplex, () => {
    offerBound();
    const score = { value: 1 / simplex.state.factor, bound: incumbent.bound };
    const gap = linearGap(score);
    const isDecided = !endsAtFit || score.bound > 1;
    return (isDecided && gap <= incumbent.tolerance) || !simplex.countSearch(() => job.report?.({ ...score, gap }));
  });
  const routes = simplex.unload(createRoutes(network, 0, 0));
  meetDemands(network, routes);
  const value = utilisationOf(network, routes);
  incumbent.takeVertex(routes, ending === "grown" ? Math.min(1, value) : value);
  return { simplex };
}
