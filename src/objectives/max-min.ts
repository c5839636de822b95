// Max-min fairness, level by level: all rates rise with their weights, and those that the network blocks stay behind.
import type { Run } from "../kernel/slices.js";
import { type Job, type Levels, type Outcome, report } from "../methods/job.js";
import { dot } from "../methods/simplex/cheapen.js";
import { Face } from "../methods/simplex/face.js";
import { raise, startGrowing } from "../methods/simplex/raise.js";
import type { Simplex } from "../methods/simplex/simplex.js";
import { removeCycles } from "../proof/cycles.js";
import { createRoutes, type Routes, shrink } from "../proof/routes.js";
import { reroute } from "./shortest.js";

/** Two levels this close are one, and a link with this share of its capacity to spare is full. */
const ROUNDING = 1e-9;

/**
 * The greatest factor that the last search's prices allow: Σ rate cheapest may not pass Σ capacity price. The rates of
 * sessions that still grow follow the factor up to their limits, and the others are `rates`.
 */
function boundFactor({ job, state }: Simplex, rates: Float64Array): number {
  const { net } = job.network;
  const { cheapest, maxRate } = net;
  const { growth, byLimit } = state;
  let left = dot(net.capacity, job.prover.found.price);
  let slope = 0;
  for (let f = 0; f < rates.length; f++) {
    if (growth[f] > 0) slope += growth[f] * cheapest[f];
    else left -= (rates[f] || maxRate[f]) * cheapest[f];
  }
  for (const f of byLimit.subarray(state.nextLimited, state.limited)) {
    if (growth[f] === 0) continue;
    if (maxRate[f] * slope >= left * growth[f] * (1 - ROUNDING)) break;
    [left, slope] = [left - maxRate[f] * cheapest[f], slope - growth[f] * cheapest[f]];
  }
  return slope > 0 && left > 0 ? left / slope : Infinity;
}

/** Gives the level that ends at the present factor to the sessions that have stopped, and to the links that have filled. */
function closeLevel({ job, state }: Simplex, levels: Levels, rates: Float64Array, isNew: boolean): void {
  const { weight, maxRate, capacity } = job.network.net;
  const { growth, spare, factor } = state;
  const level = isNew ? levels.count++ : levels.count - 1;
  for (let f = 0; f < rates.length; f++) {
    if (growth[f] > 0 || levels.ofSession[f] >= 0) continue;
    levels.ofSession[f] = level;
    rates[f] = Math.min(maxRate[f], weight[f] * factor);
  }
  for (let l = 0; l < capacity.length; l++) {
    if (spare[l] > ROUNDING * capacity[l]) levels.ofLink[l] = -1;
    else if (levels.ofLink[l] < 0) levels.ofLink[l] = level;
  }
}

/** Sets the value and the bound of the lowest level, and scales its prices to what a unit of capacity adds to it. */
function scoreLowest(
  { network: { net, units } }: Job,
  routes: Routes,
  lowest: { factor: number; bound: number; slope: number },
): void {
  const { weight, maxRate } = net;
  const unit = units.rate / units.utility;
  const highest = (): number => maxRate.reduce((most, limit, f) => Math.max(most, limit / weight[f]), 0);
  const isBlocked = lowest.factor < Infinity;
  routes.objectiveValue = unit * (isBlocked ? lowest.factor : highest());
  routes.objectiveBound = isBlocked
    ? unit * Math.max(lowest.factor, Math.min(lowest.bound, highest()))
    : routes.objectiveValue;
  routes.price.set(routes.price.map((price) => (isBlocked && price > 0 ? price / lowest.slope : 0)));
}

export function* maxMin(job: Job): Run<Outcome> {
  const { network, budget, prover, settings } = job;
  const { net, units } = network;
  const { links, sessions } = net;
  const simplex = yield* startGrowing(
    job,
    net.capacity.map((capacity) => 1 / capacity),
    net.weight.slice(),
    true,
  );
  const { state, pool, run } = simplex;
  const routes = createRoutes(network, 0, 0);
  const levels = { count: 0, ofSession: new Int32Array(sessions).fill(-1), ofLink: new Int32Array(links).fill(-1) };
  const rates = new Float64Array(sessions);
  const lowest = { factor: Infinity, bound: Infinity, slope: 1 };
  // No rate reaches the `rateBound`, which bounds a level until a search does better.
  const loosest = net.weight.reduce((most, weight) => Math.max(most, net.rateBound / weight), 0);
  let [gap, bound, lastFactor] = [0, loosest, 0];
  const takeProof = (): boolean => {
    const proved = boundFactor(simplex, rates);
    if (levels.count === 0 && !(proved > lowest.bound)) {
      Object.assign(lowest, { bound: proved, slope: dot(state.growth, net.cheapest) });
      routes.price.set(prover.found.price);
    }
    bound = Math.min(bound, proved);
    const unit = units.rate / units.utility;
    const value = Math.min(lowest.factor, state.factor);
    if (budget.iterations > 0)
      report(job, {
        value: unit * value,
        bound: unit * Math.min(loosest, lowest.bound),
        gap: Math.max(gap, bound / state.factor - 1),
      });
    return false;
  };
  takeProof();
  let isCut = false;
  let face: Face | undefined;
  while (state.growing > 0 && !isCut) {
    const ending = yield* raise(simplex, takeProof, face);
    const settled = ending === "blocked" ? run.settleBlocked(state.ref, pool.ref) : undefined;
    if (settled === 0) continue;
    if (ending !== "grown") {
      gap = Math.max(gap, bound / state.factor - 1);
      lowest.factor = Math.min(lowest.factor, state.factor);
    }
    isCut = ending === "stopped" || settled === -1;
    if (!isCut) closeLevel(simplex, levels, rates, state.factor > lastFactor * (1 + ROUNDING));
    [bound, lastFactor] = [loosest, state.factor];
    if (isCut || state.growing === 0) break;
    face ??= new Face(simplex);
    isCut = !(yield* face.narrow());
  }
  if (settings.shortest && !isCut) {
    isCut = !(yield* reroute(simplex, routes, true));
    closeLevel(simplex, levels, rates, false);
  } else removeCycles(prover, simplex.unload(routes));
  shrink(network, routes);
  // Thousands of pivots leave the loads a little off, and fitting them costs the rates that much.
  gap += rates.reduce((most, rate, f) => Math.max(most, 1 - routes.total[f] / rate || 0), 0);
  scoreLowest(job, routes, lowest);
  return { point: { routes, gap }, shortfall: budget.exhaustion() ?? "stalled", isCut, levels };
}
