// The pool of paths: pricing it, and changing its members.
import { addAlong, copyHops, leastAlong, pathCount, sumAlong } from "../proof/routing";
import { gatherLeast, gatherSums, plantPath, scatterLoads } from "./stems";

/** A path that is this much cheaper than a session's own joins the pool, however small the session. */
const ALWAYS_WORTHWHILE = 0.005;

/**
 * Prices the pool's paths and sums its flows. Asks the next search for the paths that would save a session `entry`
 * times its emphasis, and at least the fraction `margin` of its price.
 */
export function measurePool(net: Net, s: Interior, pool: Routing, entry: f64, margin: f64): void {
  const total = s.total;
  const held = s.held;
  gatherSums(s, s.price);
  for (let f = 0, sessions = net.sessions; f < sessions; f++) {
    total[f] = 0;
    held[f] = Infinity;
  }
  for (let p = 0, paths = pathCount(pool); p < paths; p++) {
    const f = pool.owner[p];
    const leaf = pool.leaf[p];
    const flow = pool.flow[p];
    const cost = s.stemValue[leaf];
    pool.cost[p] = cost;
    s.stemLoad[leaf] += flow;
    total[f] += flow;
    held[f] = Lanes.min(held[f], cost);
  }
  scatterLoads(s, s.load);
  for (let f = 0, sessions = net.sessions; f < sessions; f++) {
    const worthwhile = Lanes.min(
      (entry * s.emphasis[f]) / total[f],
      ALWAYS_WORTHWHILE * Lanes.max(held[f], s.marginal[f]),
    );
    // Where the utility is linear, the least saving counts in the bound at the greatest rate, not the present one.
    const floor = net.alpha[f] === 0 ? s.marginal[f] - 2 * s.limitPrice[f] : net.priceFloor[f];
    // A path far dearer than the session's marginal utility would stay empty.
    const wanted = Lanes.min(2 * s.marginal[f], held[f] - Lanes.max(worthwhile, margin * held[f]));
    net.wanted[f] = Lanes.min(held[f] * (1 - 1e-13), Lanes.max(wanted, floor));
  }
  for (let l = 0, links = net.links; l < links; l++) pool.price[l] = s.price[l];
}

/** Sets the pool's `rate` and `total`: its flows, each scaled down by the worst excess of its links and its session. */
export function fitPool(net: Net, s: Interior, pool: Routing): void {
  const share = s.linkSum;
  const own = s.sessionSum;
  for (let l = 0, links = net.links; l < links; l++) share[l] = Lanes.min(1, net.capacity[l] / s.load[l]);
  gatherLeast(s, share);
  for (let f = 0, sessions = net.sessions; f < sessions; f++) {
    own[f] = Lanes.min(1, net.maxRate[f] / s.total[f]);
    pool.total[f] = 0;
  }
  for (let p = 0, paths = pathCount(pool); p < paths; p++) {
    const f = pool.owner[p];
    const rate = pool.flow[p] * Lanes.min(own[f], s.stemValue[pool.leaf[p]]);
    pool.rate[p] = rate;
    pool.total[f] += rate;
  }
}

/** G = Σ s (best held price − cheapest price), over the sessions whose cheapest path is about to join. */
export function sumSaving(net: Net, s: Interior): f64 {
  let saving: f64 = 0;
  for (let f = 0, sessions = net.sessions; f < sessions; f++) {
    saving += select<f64>(s.total[f] * (s.held[f] - net.cheapest[f]), 0, net.cheapest[f] < net.wanted[f]);
  }
  return saving;
}

/** Whether path p of session f is dear, and nearly empty both for its session and for its narrowest link. */
function isSpent(net: Net, s: Interior, pool: Routing, f: i32, p: i32): bool {
  const flow = pool.flow[p];
  const dearness = Lanes.min(pool.slack[p], pool.cost[p] - s.held[f]) / Lanes.max(s.held[f], s.marginal[f]);
  return flow < 0.3 * dearness * s.total[f] && flow < 0.05 * dearness * leastAlong(pool, p, net.capacity);
}

/** Adds session f's path in `found` to `next` as path p, on the central path. Returns its flow. */
function admit(net: Net, s: Interior, found: Routing, next: Routing, f: i32, p: i32, mu: f64): f64 {
  copyHops(found, found.firstPath[f], next, p);
  plantPath(s, next, p);
  const cost = sumAlong(next, p, s.price);
  const most = Lanes.min(s.total[f], leastAlong(next, p, net.capacity));
  const balanced = 0.25 * Math.sqrt((mu * s.marginal[f]) / s.total[f]);
  const surplus = s.marginal[f] - s.limitPrice[f] - cost;
  const slack = Lanes.max(Lanes.max(Lanes.max(-surplus, 0.1 * surplus), balanced), mu / most);
  addAlong(next, p, mu / slack, s.load);
  next.flow[p] = mu / slack;
  next.slack[p] = slack;
  next.cost[p] = cost;
  next.owner[p] = f;
  return mu / slack;
}

/** Copies the links of paths `from` up to `to` in one move, to where `next.firstHop[at]` says. */
function copyRun(pool: Routing, from: i32, to: i32, next: Routing, at: i32): void {
  const count = pool.firstHop[to] - pool.firstHop[from];
  if (count > 0)
    memory.copy(next.hop.span(next.firstHop[at], count), pool.hop.span(pool.firstHop[from], count), count << 2);
}

/** Writes to `next` the pool with the paths in `found`, and without spent paths that carry under the share `light`. */
export function renewPool(
  net: Net,
  s: Interior,
  pool: Routing,
  found: Routing,
  next: Routing,
  mu: f64,
  light: f64,
): void {
  let count = 0;
  // The links of the paths from `run` on are still to be copied.
  let run = 0;
  for (let f = 0, p = 0, sessions = net.sessions; f < sessions; f++) {
    const least = light * s.total[f];
    let total: f64 = 0;
    for (const end = pool.firstPath[f + 1]; p < end; p++) {
      const flow = pool.flow[p];
      if (flow < least && isSpent(net, s, pool, f, p)) {
        addAlong(pool, p, -flow, s.load);
        copyRun(pool, run, p, next, count - (p - run));
        run = p + 1;
        continue;
      }
      next.firstHop[count + 1] = next.firstHop[count] + pool.firstHop[p + 1] - pool.firstHop[p];
      next.flow[count] = flow;
      next.slack[count] = pool.slack[p];
      next.cost[count] = pool.cost[p];
      next.leaf[count] = pool.leaf[p];
      next.owner[count++] = f;
      total += flow;
    }
    const joins = found.firstPath[f + 1] > found.firstPath[f];
    if (joins || f === sessions - 1) {
      copyRun(pool, run, p, next, count - (p - run));
      run = p;
    }
    if (joins) total += admit(net, s, found, next, f, count++, mu * s.emphasis[f]);
    next.firstPath[f + 1] = count;
    s.total[f] = total;
  }
}

/**
 * Prepares another search within one iteration, for sessions that need many paths. Each path in `found` that has
 * an uncongested link too narrow for its session gets that link's price in `found` raised, until it is no cheaper
 * than the session's own. The other sessions want nothing more. Returns how many sessions still want a path.
 */
export function deterFound(net: Net, s: Interior, found: Routing, isFirst: bool): i32 {
  if (isFirst) for (let l = 0; l < net.links; l++) found.price[l] = s.price[l];
  let wanting = 0;
  for (let f = 0; f < net.sessions; f++) {
    const p = found.firstPath[f];
    let narrowest = -1;
    let least = s.total[f];
    for (let k = found.firstHop[p], end = found.firstHop[found.firstPath[f + 1]]; k < end; k++) {
      const l = found.hop[k];
      if (s.room[l] >= least || s.room[l] < 0.2 * net.capacity[l]) continue;
      narrowest = l;
      least = s.room[l];
    }
    if (narrowest < 0) net.wanted[f] = 0;
    else {
      found.price[narrowest] += Lanes.max(0, s.held[f] - sumAlong(found, p, found.price));
      wanting++;
    }
  }
  return wanting;
}
