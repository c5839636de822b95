// The stage that follows any objective: the same rates, on routes of least cost or on few paths.
import type { Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import type { Job } from "../methods/job.js";
import { type CostProof, cheapen, walk } from "../methods/simplex/cheapen.js";
import { Simplex } from "../methods/simplex/simplex.js";
import { removeCycles, stripBushes } from "../proof/cycles.js";
import type { Certified, Routes, Score } from "../proof/routes.js";

/** Under this tolerance the simplex method runs to its end unless the problem is large, since its last pivots are few and make the answer exact. */
const EXACT_UNDER = 1e-5;

export const gapOf = ({ value, bound }: Score): number => (value > 0 ? Math.abs(1 - bound / value) : 0);

export const mayStopAt = ({ settings: { tolerance } }: Job, gap: number, isLarge = false): boolean =>
  (isLarge || tolerance >= EXACT_UNDER) && gap <= tolerance;

/** The links' costs, in the kernel's order. */
export function costsOf({ model, linkOrigin }: Network): Float64Array {
  const { costs } = model.shape;
  return costs ? new Float64Array(linkOrigin.map((l) => costs[l])) : new Float64Array(linkOrigin.length).fill(1);
}

/** A simplex at a method's point, which fits the capacities times `scale`. */
export function simplexAt(job: Job, { routes, flows }: Certified, scale = 1): Simplex {
  if (flows) stripBushes(job.prover, routes, flows.ref);
  return new Simplex(job, routes, scale);
}

/** Gives `routes` the simplex's rates on paths of least cost if `isShortest`, else at a vertex that costs no more. Returns false if interrupted. */
export function* reroute(
  simplex: Simplex,
  routes: Routes,
  isShortest: boolean,
  known?: Pick<CostProof, "bound" | "prices">,
): Run<boolean> {
  const { job } = simplex;
  const costs = costsOf(job.network);
  const rates = simplex.unload(routes).total.slice();
  const isWhole = isShortest
    ? (yield* cheapen(simplex, costs, rates, (score) => mayStopAt(job, gapOf(score), known !== undefined), known))
        .isWhole
    : yield* walk(simplex, costs);
  removeCycles(job.prover, simplex.unload(routes));
  return isWhole;
}
