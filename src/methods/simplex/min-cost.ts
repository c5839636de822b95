// The least Σ cost × load at fixed rates, by the simplex method.
import { LOAD_ROUNDING, TIE_ROUNDING } from "../../../assembly/problem/rounding.js";
import type { Run } from "../../kernel/slices.js";
import { greatestRatio } from "../../problem/vectors.js";
import { withPaths } from "../../proof/cycles.js";
import { type Certified, createRoutes } from "../../proof/routes.js";
import { type Ending, FINISHED, type MinCostJob, STALLED } from "../job.js";
import { growFromRouting, raise } from "./raise.js";
import { Simplex } from "./simplex.js";

/**
 * The method has stalled after this many searches in a row that do not lower the gap. Rounding can make paths take
 * each other's place for ever.
 */
const STALL_SEARCHES = 2000;

/**
 * A simplex at a point that carries the demands. A point whose utilisation passes the ceiling is scaled down to fit,
 * and grown back.
 */
function* simplexAt(job: MinCostJob, point: Certified): Run<Simplex | undefined> {
  const { prover, subproblem, budget } = job;
  const { capacities } = job.incumbent;
  const routes = withPaths(prover, point);
  const pointUtilisation = greatestRatio(routes.load, capacities);
  const isOverloaded = pointUtilisation > subproblem.ceiling * (1 + LOAD_ROUNDING);
  const utilisation = Math.max(subproblem.utilisation, isOverloaded ? 0 : pointUtilisation);
  const scaled = capacities.map((capacity) => capacity * utilisation);
  if (!isOverloaded) return new Simplex(job, routes, scaled);
  const simplex = yield* growFromRouting(job, routes, scaled, subproblem.costs, true);
  return simplex && (yield* raise(simplex, () => budget.interruption() !== undefined)) === "grown"
    ? simplex
    : undefined;
}

/** Goes on with the `earlier` subproblem's simplex, or else from the point. */
export function* lowerCost(job: MinCostJob, start: Certified, earlier?: Simplex): Run<Ending & { simplex?: Simplex }> {
  const { network, prover, subproblem, incumbent } = job;
  const simplex = earlier ?? (yield* simplexAt(job, start));
  if (!simplex) return STALLED;
  simplex.job = job;
  const { run, net, state, pool } = simplex;
  const { found } = prover;
  const utilisation = state.capacity[0] / incumbent.capacities[0];

  function* improve(simplex: Simplex): Run<boolean> {
    let lastValue = Infinity;
    let lastPivots = -1;
    let leastGap = Infinity;
    for (let stallCount = 0; stallCount < STALL_SEARCHES; stallCount++) {
      if ((yield* simplex.pivot((work) => run.lowerCost(state.ref, pool.ref, work))) === undefined) return false;
      run.priceBasis(state.ref, pool.ref);
      run.wantSavings(net, state.ref, pool.ref, found.ref);
      if (!(yield* prover.price(found, true))) return false;
      incumbent.offerBound(found.price, utilisation, 1);
      const value = run.sumCost(state.ref, pool.ref);
      incumbent.noteCost(value);
      const gap = 1 - incumbent.bound / value;
      if (gap < leastGap - TIE_ROUNDING) {
        leastGap = gap;
        stallCount = 0;
      }
      const isUnchanged = lastPivots === state.pivots && value >= lastValue;
      if (!(gap > Math.max(TIE_ROUNDING, incumbent.tolerance)) || isUnchanged || run.pathCount(found.ref) === 0)
        return true;
      // Searches that only break ties are no iterations.
      if (subproblem.mostGap < Infinity && !simplex.countSearch(() => job.report?.())) return false;
      simplex.reserve(run.pathCount(found.ref), run.hopCount(found.ref));
      run.admitAll(state.ref, pool.ref, found.ref);
      lastValue = value;
      lastPivots = state.pivots;
    }
    return false;
  }

  const isCompleted = (yield* simplex.crossOver(subproblem.costs)) && (yield* improve(simplex));
  const routes = simplex.unload(createRoutes(network, 0, 0));
  if (!simplex.fits(routes)) return STALLED;
  const ending = isCompleted ? FINISHED : STALLED;
  return incumbent.offerVertex(routes, isCompleted) ? { ...ending, simplex } : ending;
}
