// The stages that follow any objective: the same rates on routes of least cost, or on few paths.
import type { WasmKernels } from "../../build/bindings.js";
import { isTooLarge } from "../errors.js";
import { costsOf, type Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import type { MinCostJob } from "../methods/job.js";
import { Simplex } from "../methods/simplex/simplex.js";
import { removeCycles, withPaths } from "../proof/cycles.js";
import { type Certified, copyProof, utilisationOf } from "../proof/routes.js";
import { DROP_TOLERANCE } from "../proof/tidy.js";
import { solveMinCost } from "../subproblems/kinds.js";
import type { Context, Request, Result } from "../subproblems/solve.js";
import { isCrossoverCheap } from "../subproblems/suitability.js";

/** Phase I stops at this share of the caller's tolerance, so that phase II has slack capacity to work in. */
export const PHASE_ONE_SHARE = 0.5;
/** Phase II may use this share of that slack. The rest is for rounding. */
export const USED_SLACK = 0.9;
/** Newton's method aims at this share of that slack, since its last steps overshoot the aim. */
const AIMED_SLACK = 0.2;
/** Moving a small path's rate to another path may pass a capacity by this share, which is rounding. */
export const FULL = 1 + 1e-10;

/** A point, with the job whose routings it is among and what its last engine left. */
export interface Routed extends Omit<Result, "reason"> {
  point: Certified;
}

export const routedOf = ({ job, simplex, bushes }: Result): Routed => ({
  job,
  simplex,
  bushes,
  point: job.incumbent.best,
});

/**
 * Phase II: the rates of a point, at the least cost. The point fits the capacities times `utilisation`. The result may
 * use them up to the `ceiling`, and Newton's method no less than the `floor`.
 */
export function leastCostRoutes(
  context: Context,
  { point, simplex, bushes }: Routed,
  limits: { floor: number; utilisation: number; ceiling: number },
  onStanding?: Request["onStanding"],
): Run<Result<MinCostJob>> {
  const { floor, utilisation, ceiling } = limits;
  const subproblem = {
    kind: "min-cost",
    demands: point.routes.total.slice(),
    costs: costsOf(context.network),
    utilisation,
    aim: floor + AIMED_SLACK * (ceiling - floor),
    ceiling,
    mostGap: context.network.model.shape.objective === "least-cost" ? context.settings.tolerance : Infinity,
  } as const;
  const tolerance = PHASE_ONE_SHARE * context.settings.tolerance;
  return solveMinCost(context, subproblem, point, { tolerance, from: { simplex, bushes }, onStanding });
}

/**
 * The result's routes without cycles. They go to a vertex if that is asked for or cheap, since an interior point has many
 * tiny paths. No link passes that `utilisation`, or the point's own. Returns nothing if a vertex
 * that was asked for is not reached.
 */
export function* finishRoutes(context: Context, result: Routed, utilisation: number): Run<Certified | undefined> {
  const { network, settings, budget } = context;
  const { job, point } = result;
  if (point.flows && !settings.sparse) return point;
  const routes = withPaths(job.prover, point);
  const isVertex = !removeCycles(job.prover, routes) && result.simplex !== undefined;
  const isCheap = !result.simplex && !budget.exhaustion() && isCrossoverCheap(network, routes);
  if (isVertex || !(settings.sparse || isCheap)) return { routes, gap: point.gap };
  const scale = Math.max(utilisation, utilisationOf(network, routes));
  const capacities = network.net.capacity.map((capacity) => scale * capacity);
  try {
    const simplex = new Simplex(job, routes, capacities);
    const isCompleted = yield* simplex.crossOver(costsOf(network));
    const vertex = simplex.unload(copyProof(network, routes));
    if (simplex.fits(vertex) && (isCompleted || !settings.sparse)) return { routes: vertex, gap: point.gap };
  } catch (error) {
    if (!isTooLarge(error)) throw error;
  }
  return settings.sparse ? undefined : { routes, gap: point.gap };
}

/** Clears the routes of paths with under that `share` of their session, as far as a utilisation of `ceiling` allows. */
export function clearDust(
  { kernel, net }: Network,
  { routes, flows }: Certified,
  ceiling: number,
  share = DROP_TOLERANCE,
): void {
  if (!flows)
    (kernel.run as WasmKernels).gatherSmallPaths(net.ref, routes.ref, Math.min(DROP_TOLERANCE, share), ceiling);
}
