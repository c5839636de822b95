// The demands at nearly the least cost, by Newton's method. On a large problem that leaves the simplex method little to do.
import type { Run } from "../kernel/slices.js";
import { pose } from "../kernel/subproblem.js";
import type { Job, MethodRun } from "../methods/job.js";
import { dot } from "../methods/simplex/cheapen.js";
import { Prover } from "../proof/prover.js";
import type { Certified, Routes } from "../proof/routes.js";
import { costsOf } from "./shortest.js";

/** Under this many sessions × links, with so few links full, the simplex method alone is quicker. */
const [SMALL, FEW_FULL] = [1e5, 100];
/** This stage gives up after so many iterations, and a tolerance under this is left to the simplex method. */
const [MOST_ITERATIONS, TIGHTEST] = [80, 1e-7];

/** The stage before takes this share of the tolerance. This one may use that share of the room left, and aims at that share of it. */
export const [FIRST_SHARE, ROOM_USED, ROOM_AIMED] = [0.5, 0.9, 0.2];
/** With more links full than this, even a walk to a vertex takes the simplex method long. */
export const MANY_FULL = 300;

export interface Costed {
  point: Certified;
  utilisation: number;
  /** No routing within the capacities times the `highest` scale costs less than `bound`, by these prices. */
  bound: number;
  prices: Float64Array;
}

/** The links used above `least`. By default, that is within a thousandth of the greatest utilisation. */
export function countFull({ network: { net } }: Job, { load }: Routes, least?: number): number {
  const used = load.map((own, l) => own / net.capacity[l]);
  const threshold = least ?? 0.999 * used.reduce((high, own) => Math.max(high, own), 0);
  return used.filter((own) => own > threshold).length;
}

/**
 * Aims at the capacities times `scale`, and accepts a routing that fits them times `highest`. The room between the two
 * takes up the error that Newton's method leaves. Gives nothing if the problem is small or the method falls short.
 */
export function* routeCheaply(
  job: Job,
  method: MethodRun,
  balanced: Routes,
  scale: number,
  highest: number,
  iterations: number = MOST_ITERATIONS,
  demands: Float64Array = job.network.net.maxRate.slice(),
): Run<Costed | undefined> {
  const { network, budget } = job;
  const { net } = network;
  const [costs, capacities] = [costsOf(network), net.capacity.slice()];
  const meanCost = costs.reduce((sum, cost) => sum + cost) / costs.length;
  const isSmall = net.sessions * net.links < SMALL && countFull(job, balanced) < FEW_FULL;
  if (isSmall || meanCost === 0 || !(highest > scale)) return undefined;
  const tolerance = Math.max(TIGHTEST, job.settings.tolerance / 2);
  const subproblem = { demands, costs, utilisation: scale, aim: scale, ceiling: highest };
  const posed = pose(network, { kind: "min-cost", ...subproblem }, tolerance);
  const stage = budget.stage(iterations);
  const { point } = yield* method({
    ...job,
    network: posed,
    settings: { ...job.settings, tolerance },
    budget: stage,
    prover: new Prover(posed, stage),
  });
  budget.iterations += stage.iterations;
  if (!point) return undefined;
  const { load, price, objectiveBound } = point.routes;
  const utilisation = load.reduce((most, own, l) => Math.max(most, own / capacities[l]), 0);
  const prices = price.map((own, l) => Math.max(0, own * meanCost - costs[l]));
  const bound = objectiveBound * meanCost - (highest - scale) * dot(capacities, prices);
  return utilisation <= highest ? { point, utilisation, bound, prices } : undefined;
}
