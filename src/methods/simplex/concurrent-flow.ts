// The least utilisation, by the simplex method.

import { LOAD_ROUNDING, PIVOT_ROUNDING } from "../../../assembly/problem/rounding.js";
import { costsOf } from "../../kernel/network.js";
import type { Run } from "../../kernel/slices.js";
import { withPaths } from "../../proof/cycles.js";
import { createRoutes, linearGap, meetDemands, type Routes, utilisationOf } from "../../proof/routes.js";
import { type ConcurrentFlowJob, STALLED } from "../job.js";
import { NOTHING, resume, type WarmPoint } from "../warm-point.js";
import { lowerUtilisation } from "./raise.js";
import { Simplex, type SimplexEnding } from "./simplex.js";

/** Goes on from the incumbent's point and bound. If no engine has left any, it starts on the widest paths. */
export function* balanceFromIncumbent(job: ConcurrentFlowJob): Run<SimplexEnding> {
  const { network, prover, incumbent } = job;
  if (!incumbent.point) return yield* balance(job, yield* resumeDemands(job, NOTHING));
  const simplex = simplexAt(job, withPaths(prover, incumbent.point));
  return (yield* simplex.crossOver(costsOf(network))) ? yield* balance(job, simplex) : STALLED;
}

/** Starts from an earlier routing, scaled to the demands. The earlier prices give a bound, which is often the optimum. */
export function* balanceFromWarm(job: ConcurrentFlowJob, warm: WarmPoint): Run<SimplexEnding> {
  const simplex = yield* resumeDemands(job, warm);
  yield* simplex.startWarm();
  const ending = yield* balance(job, simplex);
  return ending.simplex ? { simplex, isWarm: true } : ending;
}

function* resumeDemands(job: ConcurrentFlowJob, warm: WarmPoint): Run<Simplex> {
  const routes = yield* resume(job, warm, true);
  job.incumbent.offerPrices(routes.price);
  return simplexAt(job, routes);
}

function simplexAt(job: ConcurrentFlowJob, routes: Routes): Simplex {
  const { network, subproblem } = job;
  const utilisation = Math.max(utilisationOf(network, routes), subproblem.endsAtFit ? 1 : 0);
  return new Simplex(job, routes, network.net.capacity.slice(), utilisation);
}

/** Lowers the utilisation until the incumbent's bound proves it, or the simplex must stop. */
export function* lowerToBound(job: ConcurrentFlowJob, simplex: Simplex): Run<void> {
  const { prover, incumbent, subproblem } = job;
  const { state } = simplex;
  const mayFit = (): boolean => subproblem.endsAtFit && incumbent.bound <= 1 + PIVOT_ROUNDING;
  // Many links fill at the very bound, and pivots on them would gain nothing.
  const target = (): number =>
    mayFit() ? 1 : incumbent.bound * (1 + Math.min(LOAD_ROUNDING, incumbent.tolerance / 2));
  const isEnough = (): boolean => !mayFit() && incumbent.isEnoughAt(state.utilisation);

  function takeSearch(): boolean {
    incumbent.offerPrices(prover.found.price);
    const score = { value: state.utilisation, bound: incumbent.bound };
    return isEnough() || !simplex.countSearch(() => job.report?.({ ...score, gap: linearGap(score) }));
  }

  if (!isEnough()) yield* lowerUtilisation(simplex, target, takeSearch);
}

/** Whether a simplex's utilisation counts as within the capacities. */
export const isFit = ({ state }: Simplex): boolean => state.utilisation <= 1 + PIVOT_ROUNDING;

function* balance(job: ConcurrentFlowJob, simplex: Simplex): Run<SimplexEnding> {
  const { network, incumbent, subproblem } = job;
  yield* lowerToBound(job, simplex);
  const routes = simplex.unload(createRoutes(network, 0, 0));
  meetDemands(network, routes);
  const value = utilisationOf(network, routes);
  const fits = subproblem.endsAtFit && isFit(simplex) && simplex.fits(routes);
  incumbent.takeVertex(routes, fits ? Math.min(1, value) : value);
  return simplex.isOutOfWork && !incumbent.isEnough(incumbent.gap) ? { reason: "tailing-off" } : { simplex };
}
