// Rates that follow one factor, raised until the network blocks them.
import { GROWN } from "../../../assembly/problem/verdict.js";
import type { Run } from "../../kernel/slices.js";
import type { Job } from "../job.js";
import type { Face } from "./face.js";
import { Simplex } from "./simplex.js";

/** Starts every session at rate 0 on its cheapest path at those prices, growing as `growth`. If `isLimited`, each stops at its limit. */
export function* startGrowing(
  job: Job,
  prices: ArrayLike<number>,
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
  const simplex = new Simplex(job, found);
  const { state } = simplex;
  const { maxRate } = net;
  const limited = isLimited ? [...maxRate.keys()].filter((f) => maxRate[f] < Infinity) : [];
  state.byLimit.set(limited.sort((f, g) => maxRate[f] / growth[f] - maxRate[g] / growth[g]));
  state.limited = limited.length;
  state.growth.set(growth);
  simplex.run.sumGrowth(state.ref, simplex.pool.ref);
  return simplex;
}

/**
 * Raises the factor, and calls `isEnough` after each search, whose prices bound the factor. Returns "blocked" if the last
 * search proves that it can rise no more, and "grown" if every session has stopped at its limit.
 */
export function* raise(simplex: Simplex, isEnough: () => boolean, face?: Face): Run<"blocked" | "grown" | "stopped"> {
  const { run, net, state, pool, job } = simplex;
  const { prover, budget } = job;
  const { found } = prover;
  // A search for roomy paths gives longer steps. Only a plain one, after it has found nothing, proves anything.
  for (let isRoomy = true, pivots = -1; ; ) {
    const verdict = yield* simplex.pivot((work) => run.raiseFactor(net, state.ref, pool.ref, found.ref, work));
    if (verdict === GROWN) return "grown";
    if (verdict === undefined) return "stopped";
    if (!isRoomy && pivots === state.pivots) return "blocked";
    [isRoomy, pivots] = [pivots !== state.pivots, state.pivots];
    run.wantRelief(net, state.ref, pool.ref, found.ref, isRoomy);
    if (!(yield* face?.search() ?? prover.price(found, true))) return "stopped";
    simplex.takeCandidates();
    if (isEnough() || budget.exhaustion()) return "stopped";
    budget.iterations++;
  }
}
