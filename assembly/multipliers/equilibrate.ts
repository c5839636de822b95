// Gradient projection on the augmented Lagrangian: one session at a time shifts flow to its cheapest path.
import { TIE_ROUNDING } from "../problem/rounding";
import { copyHops, sumAlong } from "../proof/routing";

/** A link that ends a round overloaded has its `boost`, the factor on its penalty, multiplied by this. */
const BOOST_GROWTH = 1.5;

/** The link's toll at that load, before it is cut off at 0. */
function rawToll(g: Lagrangian, l: i32, load: f64): f64 {
  return g.multiplier[l] + g.penalty[l] * (load - g.target[l]);
}

function addLoad(net: Net, g: Lagrangian, r: Routing, l: i32, change: f64): void {
  r.load[l] += change;
  r.price[l] = net.baseCost[l] + Lanes.max(0, rawToll(g, l, r.load[l]));
}

/** Appends to `differing`, from `first` on, the links of path p that path q lacks. Returns the list's end. */
function listOwnLinks(g: Lagrangian, r: Routing, p: i32, q: i32, first: i32): i32 {
  const stamp = ++g.stamp;
  const hop = r.hop;
  const mark = g.linkMark;
  for (let k = r.firstHop[q], end = r.firstHop[q + 1]; k < end; k++) mark[hop[k]] = stamp;
  let count = first;
  for (let k = r.firstHop[p], end = r.firstHop[p + 1]; k < end; k++) {
    g.differing[count] = hop[k];
    count += i32(mark[hop[k]] !== stamp);
  }
  return count;
}

/**
 * Shifts flow from path p to path q by one Newton step. A link adds its penalty to the curvature if it has a toll, or
 * if it would have one after gaining all of p's rate.
 */
function shiftFlow(net: Net, g: Lagrangian, r: Routing, p: i32, q: i32): void {
  const losing = listOwnLinks(g, r, p, q, 0);
  const count = listOwnLinks(g, r, q, p, losing);
  let saving: f64 = 0;
  let curvature: f64 = 0;
  for (let i = 0; i < count; i++) {
    const l = g.differing[i];
    saving += i < losing ? r.price[l] : -r.price[l];
    curvature += g.penalty[l] * f64(i32(rawToll(g, l, r.load[l] + (i < losing ? 0 : r.rate[p])) > 0));
  }
  if (!(saving > 0)) return;
  const step = Lanes.min(r.rate[p], saving / curvature);
  r.rate[p] -= step;
  r.rate[q] += step;
  for (let i = 0; i < count; i++) addLoad(net, g, r, g.differing[i], i < losing ? -step : step);
}

/** One pass over the sessions that have several paths. Keeps `load` and `price` up to date. */
export function equilibrate(net: Net, g: Lagrangian, r: Routing): void {
  for (let f = 0; f < net.sessions; f++) {
    const first = r.firstPath[f];
    const end = r.firstPath[f + 1];
    if (end - first < 2) continue;
    let cheapest = first;
    for (let p = first; p < end; p++) {
      r.pathPrice[p] = sumAlong(r, p, r.price);
      if (r.pathPrice[p] < r.pathPrice[cheapest]) cheapest = p;
    }
    for (let p = first; p < end; p++) if (p !== cheapest && r.rate[p] > 0) shiftFlow(net, g, r, p, cheapest);
  }
}

/** Raises the penalties of the links that r overloads, whose tolls may have decades to go, and resets the others. */
export function adaptPenalties(net: Net, g: Lagrangian, r: Routing): void {
  for (let l = 0; l < net.links; l++) g.boost[l] = r.load[l] > net.capacity[l] ? BOOST_GROWTH * g.boost[l] : 1;
}

/**
 * Sets each link's target load and penalty. The target lies under the capacity by the share `margin`, but no further
 * than halfway to the link's load in the `feasible` routing.
 */
export function aimLoads(net: Net, g: Lagrangian, feasible: Routing, margin: f64, penalty: f64): void {
  for (let l = 0; l < net.links; l++) {
    g.target[l] = Lanes.max(
      (1 - margin) * net.capacity[l],
      (net.capacity[l] + Lanes.min(net.capacity[l], feasible.load[l])) / 2,
    );
    g.penalty[l] = (g.boost[l] * penalty * (1 + g.multiplier[l])) / net.capacity[l];
  }
}

/** Moves each multiplier that `share` of the way to its link's toll, and sets the prices anew. */
export function updateMultipliers(net: Net, g: Lagrangian, r: Routing, share: f64): void {
  for (let l = 0; l < net.links; l++) {
    g.multiplier[l] += share * (Lanes.max(0, rawToll(g, l, r.load[l])) - g.multiplier[l]);
    addLoad(net, g, r, l, 0);
  }
}

/** Asks the next search for the paths that are cheaper than all of their session's in use. */
export function wantCheaperPaths(net: Net, r: Routing): void {
  for (let f = 0; f < net.sessions; f++) {
    let leastPathPrice: f64 = Infinity;
    for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++)
      leastPathPrice = Lanes.min(leastPathPrice, sumAlong(r, p, r.price));
    net.wanted[f] = leastPathPrice * (1 - TIE_ROUNDING);
  }
}

/**
 * Writes to `next` the paths of r and the paths in `found`. A new path carries nothing, unless it is its session's
 * first, which carries the whole demand.
 */
export function addFoundPaths(net: Net, r: Routing, found: Routing, next: Routing): void {
  let count = 0;
  for (let f = 0; f < net.sessions; f++) {
    for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++) {
      copyHops(r, p, next, count);
      next.rate[count++] = r.rate[p];
    }
    if (found.firstPath[f + 1] > found.firstPath[f]) {
      copyHops(found, found.firstPath[f], next, count);
      next.rate[count] = count === next.firstPath[f] ? net.maxRate[f] : 0;
      count++;
    }
    next.firstPath[f + 1] = count;
  }
}
