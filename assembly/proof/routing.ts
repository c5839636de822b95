// Passes over a routing's paths. Portable.
import { greater, lesser } from "../problem/compare";

/** Adds `rate` to every link of path p. */
export function addAlong(r: Routing, p: i32, rate: f64, load: Floats): void {
  const hop = r.hop;
  for (let k = r.firstHop[p], end = r.firstHop[p + 1]; k < end; k++) load[hop[k]] += rate;
}

/** The sum of `value` over the links of path p. */
export function sumAlong(r: Routing, p: i32, value: Floats): f64 {
  const hop = r.hop;
  let sum: f64 = 0;
  for (let k = r.firstHop[p], end = r.firstHop[p + 1]; k < end; k++) sum += value[hop[k]];
  return sum;
}

/** The least of `value` over the links of path p. */
export function leastAlong(r: Routing, p: i32, value: Floats): f64 {
  const hop = r.hop;
  let least: f64 = Infinity;
  for (let k = r.firstHop[p], end = r.firstHop[p + 1]; k < end; k++) least = lesser(least, value[hop[k]]);
  return least;
}

/** Sets `pathPrice` for session f's paths at those link prices, and returns the least. */
export function pricePaths(r: Routing, f: i32, price: Floats): f64 {
  let least: f64 = Infinity;
  for (let p = r.firstPath[f], end = r.firstPath[f + 1]; p < end; p++) {
    r.pathPrice[p] = sumAlong(r, p, price);
    least = lesser(least, r.pathPrice[p]);
  }
  return least;
}

export function hopsOf(r: Routing, p: i32): i32 {
  return r.firstHop[p + 1] - r.firstHop[p];
}

/** Whether path p of a has the same links as path q of b. */
export function isSamePath(a: Routing, p: i32, b: Routing, q: i32): bool {
  const count = hopsOf(a, p);
  if (count !== hopsOf(b, q)) return false;
  for (let k = 0; k < count; k++) if (a.hop[a.firstHop[p] + k] !== b.hop[b.firstHop[q] + k]) return false;
  return true;
}

/** Writes the links of path p of `from` as path q of `to`. */
export function copyHops(from: Routing, p: i32, to: Routing, q: i32): void {
  const source = from.hop;
  const target = to.hop;
  let at = to.firstHop[q];
  for (let k = from.firstHop[p], end = from.firstHop[p + 1]; k < end; k++) target[at++] = source[k];
  to.firstHop[q + 1] = at;
}

export function pathCount(r: Routing): i32 {
  return r.firstPath[r.sessions];
}

export function hopCount(r: Routing): i32 {
  return r.firstHop[pathCount(r)];
}

/** Sets `load` and `total` from `rate`. */
export function sumRates(r: Routing): void {
  for (let l = 0; l < r.links; l++) r.load[l] = 0;
  for (let f = 0; f < r.sessions; f++) {
    let total: f64 = 0;
    for (let p = r.firstPath[f], end = r.firstPath[f + 1]; p < end; p++) {
      total += r.rate[p];
      addAlong(r, p, r.rate[p], r.load);
    }
    r.total[f] = total;
  }
}

/**
 * Scales each path down by the worst excess of its links and its session, so that no limit is passed.
 * `load` and `total` must be up to date. Afterwards `total` is exact and `load` is an upper bound.
 */
export function shrinkToFit(net: Net, r: Routing): void {
  const share = net.linkScratch;
  let worst: f64 = 1;
  for (let l = 0; l < net.links; l++) {
    share[l] = r.load[l] > net.capacity[l] ? net.capacity[l] / r.load[l] : 1;
    worst = lesser(worst, share[l]);
  }
  for (let f = 0; f < net.sessions; f++) {
    const own: f64 = r.total[f] > net.maxRate[f] ? net.maxRate[f] / r.total[f] : 1;
    if (own === 1 && worst === 1) continue;
    let total: f64 = 0;
    for (let p = r.firstPath[f], end = r.firstPath[f + 1]; p < end; p++) {
      r.rate[p] *= lesser(own, leastAlong(r, p, share));
      total += r.rate[p];
    }
    r.total[f] = total;
  }
}

/** Hands the spare capacity to the paths that can use it, first to sessions with a limit. Keeps the sums. */
export function fillSpare(net: Net, r: Routing): void {
  const spare = net.linkScratch;
  for (let l = 0; l < net.links; l++) spare[l] = net.capacity[l] - r.load[l];
  for (let pass = 0; pass < 2; pass++) {
    for (let f = 0; f < net.sessions; f++) {
      const limit = net.maxRate[f];
      if (limit < Infinity !== (pass === 0)) continue;
      const first = r.firstPath[f];
      const end = r.firstPath[f + 1];
      for (let p = first; p < end && r.total[f] < limit; p++) {
        if (r.rate[p] === 0) continue;
        const room = leastAlong(r, p, spare);
        const extra = lesser(room, limit - r.total[f]);
        if (!(extra > 0)) continue;
        addAlong(r, p, -extra, spare);
        r.total[f] = extra < room ? limit : r.total[f] + extra;
        r.rate[p] = end - first === 1 ? r.total[f] : r.rate[p] + extra;
      }
    }
  }
  for (let l = 0; l < net.links; l++) r.load[l] = greater(0, net.capacity[l] - spare[l]);
}

/** Moves the paths from `first` up to `end` whose rate is above 0 down to path `at`. Returns where they then end. */
export function keepUsedPaths(r: Routing, first: i32, end: i32, at: i32): i32 {
  let kept = at;
  for (let p = first; p < end; p++) {
    if (!(r.rate[p] > 0)) continue;
    if (kept < p) copyHops(r, p, r, kept);
    r.rate[kept++] = r.rate[p];
  }
  return kept;
}

/** Closes up the paths whose rate is 0. */
export function removeEmptyPaths(r: Routing): void {
  for (let f = 0, first = 0; f < r.sessions; f++) {
    const end = r.firstPath[f + 1];
    r.firstPath[f + 1] = keepUsedPaths(r, first, end, r.firstPath[f]);
    first = end;
  }
}

/** Copies the paths and their rates, and leaves exact sums. */
export function copyPaths(from: Routing, to: Routing): void {
  for (let f = 0; f <= from.sessions; f++) to.firstPath[f] = from.firstPath[f];
  for (let p = 0; p < pathCount(from); p++) {
    copyHops(from, p, to, p);
    to.rate[p] = from.rate[p];
  }
  removeEmptyPaths(to);
  sumRates(to);
}

export function copyPrices(from: Routing, to: Routing): void {
  for (let l = 0; l < from.links; l++) to.price[l] = from.price[l];
}

export function clearPaths(r: Routing): void {
  for (let f = 0; f <= r.sessions; f++) r.firstPath[f] = 0;
}

/** Gives each session's one path in r an even share of its narrowest link. */
export function shareEvenly(net: Net, r: Routing): void {
  for (let f = 0; f < net.sessions; f++) r.rate[f] = 1;
  sumRates(r);
  for (let l = 0; l < net.links; l++) net.linkScratch[l] = net.capacity[l] / r.load[l];
  for (let f = 0; f < net.sessions; f++) r.rate[f] = lesser(net.maxRate[f], leastAlong(r, f, net.linkScratch));
  sumRates(r);
}
