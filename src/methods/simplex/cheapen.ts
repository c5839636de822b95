// The least Σ cost load at fixed rates.
import type { Run } from "../../kernel/slices.js";
import type { Score } from "../../proof/routes.js";
import type { Simplex } from "./simplex.js";

/** The share of the greatest cost that is rounding. */
const COST_ROUNDING = 1e-12;
/** Rounding can make paths take each other's place for ever, so it ends after this many searches that gain nothing. */
const PATIENCE = 2000;

export const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Walks to a vertex that costs no more, with no new path. Returns false if the budget interrupts it. */
export function* walk(simplex: Simplex, costs: Float64Array): Run<boolean> {
  const { run, state, pool } = simplex;
  state.nextCandidate = 0;
  state.cost.set(costs);
  state.costNoise = COST_ROUNDING * costs.reduce((most, cost) => Math.max(most, cost), 0);
  run.priceBasis(state.ref, pool.ref);
  return (yield* simplex.pivot((work) => run.crossOver(state.ref, pool.ref, work))) !== undefined;
}

/** The best proof of a least cost, in the kernel's units. */
export interface CostProof extends Score {
  prices: Float64Array;
  isWhole: boolean;
}

/** Lowers the cost, for sessions at those `rates`, until `isEnough` or no path saves anything. A bound may be `known`. */
export function* cheapen(
  simplex: Simplex,
  costs: Float64Array,
  rates: Float64Array,
  isEnough: (score: Score) => boolean,
  known?: Pick<CostProof, "bound" | "prices">,
): Run<CostProof> {
  const { run, net, state, pool, job } = simplex;
  const { prover, network } = job;
  const { found } = prover;
  const proof = {
    value: Infinity,
    bound: known?.bound ?? 0,
    prices: known?.prices ?? new Float64Array(costs.length),
    isWhole: false,
  };
  if (!(yield* walk(simplex, costs))) return proof;
  proof.value = run.sumCost(state.ref, pool.ref);
  if (known && isEnough(proof)) return { ...proof, isWhole: true };
  for (let last = Infinity, pivots = -1, leastOpen = Infinity, idle = 0; idle < PATIENCE; idle++) {
    if ((yield* simplex.pivot((work) => run.lowerCost(state.ref, pool.ref, work))) === undefined) return proof;
    run.priceBasis(state.ref, pool.ref);
    run.wantSavings(net, state.ref, pool.ref, found.ref);
    if (!(yield* prover.price(found, true))) return proof;
    const prices = found.price.map((price, l) => price - costs[l]);
    const bound = dot(rates, network.net.cheapest) - dot(state.capacity, prices);
    if (bound >= proof.bound) Object.assign(proof, { bound, prices });
    proof.value = run.sumCost(state.ref, pool.ref);
    const isStill = pivots === state.pivots && proof.value >= last;
    const open = proof.value - proof.bound;
    if (open < leastOpen - COST_ROUNDING * proof.value) [leastOpen, idle] = [open, 0];
    if (isEnough(proof) || open <= COST_ROUNDING * proof.value || isStill || simplex.takeCandidates() === 0)
      return { ...proof, isWhole: true };
    run.admitAll(state.ref, pool.ref, found.ref);
    [last, pivots] = [proof.value, state.pivots];
  }
  return { ...proof, isWhole: proof.value - proof.bound <= job.settings.tolerance * proof.value };
}
