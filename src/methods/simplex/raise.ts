// Rates that follow one factor, raised until the network blocks them.
import { GROWN, PAUSED, SHORT_LIST, STUCK } from "../../../assembly/problem/verdict.js";
import { growLabels } from "../../kernel/shards.js";
import type { Run } from "../../kernel/slices.js";
import { greatestRatio } from "../../problem/vectors.js";
import { copyRoutes, type Routes } from "../../proof/routes.js";
import type { Job } from "../job.js";
import { Face } from "./face.js";
import { Simplex } from "./simplex.js";

/**
 * A full search bounds the factor. The pivots between two such searches take this many times the work of one search.
 */
const BOUND_INTERVAL = 20;

/** Makes the rates, now `factor` times their `growth`, grow with it. If `isLimited`, each stops at its limit. */
function setGrowth(simplex: Simplex, growth: Float64Array, factor: number, isLimited: boolean): void {
  const { state } = simplex;
  const { maxRate } = simplex.job.network.net;
  const limited = isLimited ? [...maxRate.keys()].filter((f) => maxRate[f] < Infinity) : [];
  state.byLimit.set(limited.sort((f, g) => maxRate[f] / growth[f] - maxRate[g] / growth[g]));
  state.limited = limited.length;
  state.growth.set(growth);
  state.factor = factor;
  state.factorSeen.fill(factor);
  simplex.run.sumGrowth(state.ref, simplex.pool.ref);
}

/** Starts every session at rate 0 on its cheapest path at those prices. */
export function* growFromNothing(
  job: Job,
  prices: Float64Array,
  growth: Float64Array,
  isLimited: boolean,
): Run<Simplex> {
  const { prover, network } = job;
  const { net } = network;
  const { found } = prover;
  found.price.set(prices);
  network.kernel.run.wantBelow(net.ref, Infinity);
  yield* prover.price(found, true);
  found.rate.fill(0);
  found.load.fill(0);
  const simplex = new Simplex(job, found, net.capacity.slice());
  setGrowth(simplex, growth, 0, isLimited);
  return simplex;
}

/**
 * Starts from a routing of the demands, scaled down until it fits those capacities, at a vertex by those costs. The
 * rates then grow back. Returns nothing if the budget interrupts it.
 */
export function* growFromRouting(
  job: Job,
  routes: Routes,
  capacities: Float64Array,
  costs: Float64Array,
  isLimited: boolean,
): Run<Simplex | undefined> {
  const factor = 1 / greatestRatio(routes.load, capacities);
  const scaled = copyRoutes(job.network, routes);
  for (const array of [scaled.rate, scaled.load]) for (let i = 0; i < array.length; i++) array[i] *= factor;
  const simplex = new Simplex(job, scaled, capacities);
  if (!(yield* simplex.crossOver(costs))) return undefined;
  setGrowth(simplex, job.network.net.maxRate.slice(), factor, isLimited);
  return simplex;
}

/**
 * Raises the factor, and calls `isEnough` after each search, whose prices bound the factor. Returns "blocked" if the last
 * search proves that it can rise no more, and "grown" if every session has stopped at its limit.
 */
export function* raise(
  simplex: Simplex,
  isEnough: () => boolean,
  face = new Face(simplex),
): Run<"blocked" | "grown" | "stopped"> {
  const { run, net, state, pool, job } = simplex;
  const [searcher] = job.network.searchers;
  const slice = (work: number): number => {
    simplex.reserve(SHORT_LIST, SHORT_LIST * searcher.nodes);
    const verdict = run.raiseFactor(net, searcher.ref, face.block.ref, state.ref, pool.ref, work);
    state.nextBound -= state.work;
    if (!growLabels(job.network.kernel, searcher)) return verdict;
    // The searches that lacked labels may have missed paths.
    state.searchedInVain = 0;
    return verdict === STUCK ? PAUSED : verdict;
  };
  for (;;) {
    state.nextBound = BOUND_INTERVAL * face.work;
    const verdict = yield* simplex.pivot(slice);
    if (verdict === GROWN) return "grown";
    if (verdict === undefined) return "stopped";
    run.writeBlockPrices(state.ref, job.prover.found.ref);
    if (!(yield* face.search()) || isEnough()) return "stopped";
    if (verdict === STUCK) return "blocked";
  }
}
