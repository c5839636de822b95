// What the formulations share in the warm-up, which treats every utility as a logarithm of weight `budget`.
import { CUSTOM } from "../../problem/utility";
import { leastAlong, pathCount, sumRates } from "../../proof/routing";

/** A session's budget is at least this share of the mean budget. */
const LEAST_BUDGET = 1e-9;
/**
 * A session with α > 1 or a custom utility gets at least this share of the mean budget. If it started with almost no
 * rate, its marginal utility would explode.
 */
const STEEP_BUDGET = 0.05;

/** Raises the smallest budgets, and asks for every session's path. Returns the budgets' sum as it was. */
export function floorBudgets(net: Net, s: Interior): f64 {
  let sum: f64 = 0;
  for (let f = 0; f < net.sessions; f++) sum += s.budget[f];
  for (let f = 0; f < net.sessions; f++) {
    const least: f64 = net.alpha[f] > 1 || net.form[f] === CUSTOM ? STEEP_BUDGET : LEAST_BUDGET;
    s.budget[f] = Lanes.max(s.budget[f], (least * sum) / net.sessions);
    net.wanted[f] = Infinity;
  }
  return sum;
}

/** Prices the links so that price × capacity is the same on each, and sums to `capacityValue`. */
export function seedLinkPrices(net: Net, r: Routing, capacityValue: f64): void {
  for (let l = 0; l < net.links; l++) r.price[l] = capacityValue / (net.capacity[l] * net.links);
}

/** Scales each path of r until its fullest link fits, and then by `fullness`. */
export function shrinkPaths(net: Net, r: Routing, fullness: f64): void {
  const share = net.linkScratch;
  for (let l = 0; l < net.links; l++) share[l] = Lanes.min(1, net.capacity[l] / r.load[l]);
  for (let p = 0, paths = pathCount(r); p < paths; p++) r.rate[p] *= fullness * leastAlong(r, p, share);
  sumRates(r);
}
