// The demands at nearly the least cost, by Newton's method. On a large problem that leaves the simplex method little to do.
import type { Run } from "../kernel/slices.js";
import type { Job, MethodRun } from "../methods/job.js";
import { dot } from "../methods/simplex/cheapen.js";
import { removeCircles, stripBushes } from "../proof/circles.js";
import { Prover } from "../proof/prover.js";
import { type Certified, type Routes, shrink } from "../proof/routes.js";
import { costsOf } from "./shortest.js";

/** Under this many sessions × links, with so few links full, the simplex method alone is quicker. */
const [SMALL, FEW_FULL] = [1e5, 100];
/** This stage gives up after so many iterations, and a tolerance under this is left to the simplex method. */
const [MOST_ITERATIONS, TIGHTEST] = [80, 1e-7];

/** The stage before takes this share of the tolerance. This one may use that share of the room left, and aims at that share of it. */
export const [FIRST_SHARE, ROOM_USED, ROOM_AIMED] = [0.5, 0.9, 0.2];
/** A utility's rates leave so little room that this stage is slow. It beats the simplex method with so many links so full. */
const [MANY_FULL, NEARLY] = [300, 0.99];

export interface Costed {
  point: Certified;
  utilisation: number;
  /** No routing within the capacities times the `highest` scale costs less than `bound`, by these prices. */
  bound: number;
  prices: Float64Array;
}

/** The links within a thousandth of the greatest utilisation. */
export function countFull({ network: { net } }: Job, { load }: Routes): number {
  const used = load.map((own, l) => own / net.capacity[l]);
  const most = used.reduce((high, own) => Math.max(high, own), 0);
  return used.filter((own) => own > 0.999 * most).length;
}

/**
 * Aims at the capacities times `scale`, and accepts a routing that fits them times `highest`. The room between the two
 * takes up the error that Newton's method leaves. Gives nothing if the problem is small or the method falls short.
 */
export function* routeCheaply(
  job: Job,
  method: MethodRun,
  balanced: Certified,
  scale: number,
  highest: number,
): Run<Costed | undefined> {
  const { network, budget } = job;
  const { net } = network;
  const [costs, capacities] = [costsOf(network), net.capacity.slice()];
  const meanCost = costs.reduce((sum, cost) => sum + cost) / costs.length;
  const isSmall = net.sessions * net.links < SMALL && countFull(job, balanced.routes) < FEW_FULL;
  if (isSmall || meanCost === 0 || !(highest > scale)) return undefined;
  const tolerance = Math.max(TIGHTEST, job.settings.tolerance / 2);
  net.capacity.set(capacities.map((capacity) => capacity * scale));
  net.baseCost.set(costs.map((cost) => cost / meanCost));
  [net.isCosted, net.strictness] = [1, tolerance / (highest / scale - 1)];
  const stage = budget.stage(MOST_ITERATIONS);
  const { point } = yield* method({
    ...job,
    settings: { ...job.settings, tolerance },
    budget: stage,
    prover: new Prover(network, stage),
  });
  budget.iterations += stage.iterations;
  net.capacity.set(capacities);
  net.baseCost.fill(0);
  net.isCosted = 0;
  if (!point) return undefined;
  const { load, price, objectiveBound } = point.routes;
  const utilisation = load.reduce((most, own, l) => Math.max(most, own / capacities[l]), 0);
  const prices = price.map((own, l) => Math.max(0, own * meanCost - costs[l]));
  const bound = objectiveBound * meanCost - (highest - scale) * dot(capacities, prices);
  return utilisation <= highest ? { point, utilisation, bound, prices } : undefined;
}

/** The rates of a utility's point as such demands. What the tolerance leaves is their room. Gives nothing unless that ends within it. */
export function* routeRatesCheaply(
  job: Job,
  methodFor: (job: Job) => MethodRun,
  { routes: own, gap }: Certified,
): Run<Certified | undefined> {
  const { network, settings, budget, prover } = job;
  const { net, model } = network;
  if (
    budget.exhaustion() ||
    own.total.includes(0) ||
    own.load.filter((load, l) => load > NEARLY * net.capacity[l]).length < MANY_FULL
  )
    return undefined;
  const shape = { ...model.shape, objective: "least-cost" as const };
  const tied = { ...job, network: { ...network, model: { ...model, shape } }, warm: undefined };
  const [limits, room] = [net.maxRate.slice(), settings.tolerance - gap];
  net.maxRate.set(own.total);
  const costed = yield* routeCheaply(
    tied,
    methodFor(tied),
    { routes: own, gap },
    1 + ROOM_AIMED * room,
    1 + ROOM_USED * room,
  );
  net.maxRate.set(limits);
  if (!costed || costed.point.gap > settings.tolerance) return undefined;
  const { routes, flows } = costed.point;
  if (flows) stripBushes(prover, routes, flows.ref);
  else removeCircles(prover, routes);
  shrink(network, routes);
  routes.price.set(own.price);
  const point = { routes, gap: yield* prover.recertify(routes) };
  return point.gap <= settings.tolerance ? point : undefined;
}
