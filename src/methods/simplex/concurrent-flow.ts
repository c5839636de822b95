// The greatest factor on all demands, by the simplex method.

import { costsOf } from "../../kernel/network.js";
import type { Run } from "../../kernel/slices.js";
import type { ConcurrentFlow } from "../../kernel/subproblem.js";
import { dot } from "../../problem/vectors.js";
import { withPaths } from "../../proof/cycles.js";
import { type Certified, copyProof, createRoutes, linearGap, meetDemands, utilisationOf } from "../../proof/routes.js";
import { type Ending, endAt, type Job } from "../job.js";
import { growFromNothing, growFromRouting, raise } from "./raise.js";
import type { Simplex } from "./simplex.js";

/** Goes on from another engine's point and bound, if it has left any. */
export function* raiseDemands(job: Job<ConcurrentFlow>, start?: Certified): Run<Ending & { simplex?: Simplex }> {
  const { network, prover, settings, subproblem } = job;
  const { net } = network;
  const { endsAtFit } = subproblem;
  const [demands, capacities] = [net.maxRate.slice(), net.capacity.slice()];
  const costs = costsOf(network);
  const simplex = start
    ? yield* growFromRouting(job, withPaths(prover, start), capacities, costs, endsAtFit)
    : yield* growFromNothing(job, costs, demands, endsAtFit);
  if (!simplex) return endAt(job, start);
  const routes = start ? copyProof(network, start.routes) : createRoutes(network, 0, 0);

  function takeBound(): void {
    const bound = dot(demands, net.cheapest) / dot(capacities, prover.found.price);
    if (!(bound > routes.objectiveBound)) return;
    routes.objectiveBound = bound;
    routes.price.set(prover.found.price);
  }

  if (!start) takeBound();
  const ending = yield* raise(simplex, () => {
    takeBound();
    const score = { value: 1 / simplex.state.factor, bound: routes.objectiveBound };
    const gap = linearGap(score);
    const isDecided = !endsAtFit || score.bound > 1;
    return (isDecided && gap <= settings.tolerance) || !simplex.countSearch(() => job.report?.({ ...score, gap }));
  });
  meetDemands(network, simplex.unload(routes));
  const value = utilisationOf(network, routes);
  routes.objectiveValue = ending === "grown" ? Math.min(1, value) : value;
  const gap = ending === "grown" ? 0 : linearGap({ value, bound: routes.objectiveBound });
  return { ...endAt(job, { routes, gap }), simplex };
}
