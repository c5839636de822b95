// path-newton's first point: a few rounds of price-driven routing, then a lift into the interior.
import { addAlong, copyHops, leastAlong, pathCount, sumAlong, sumRates } from "../proof/routing";
import { marginalAt } from "../proof/utility";
import { plantPath } from "./stems";

/** A session under this share of its path's narrowest link keeps one path in the warm-up. */
const SMALL_SESSION = 0.08;
/** How much of the earlier rounds' flow a round keeps. */
const MEMORY = 0.6;
/** The share of the capacities that the first point uses. */
const FULLNESS = 0.97;

/** Whether every session has a limit, and no node's sessions ask for more than its links can bring in. */
export function limitsMayFit(net: Net): bool {
  let asked: f64 = 0;
  for (let f = 0; f < net.sessions; f++) {
    const node = net.destination[f];
    asked += net.maxRate[f];
    if (f + 1 < net.sessions && net.destination[f + 1] === node) continue;
    for (let l = net.firstIn[node]; l < net.firstIn[node + 1]; l++) asked -= net.capacity[l];
    if (asked > 0) return false;
    asked = 0;
  }
  return true;
}

/** Routes every session at its limit on its one path in r. Returns whether that fits, and so is the optimum. */
export function routeAtLimits(net: Net, r: Routing): bool {
  for (let f = 0; f < net.sessions; f++) r.rate[f] = net.maxRate[f];
  sumRates(r);
  for (let l = 0; l < net.links; l++) if (r.load[l] > net.capacity[l]) return false;
  return true;
}

/** The warm-up treats every utility as a logarithm, whose weight is the session's `budget`. */
export function seedPrices(net: Net, s: Interior, r: Routing): void {
  let sum: f64 = 0;
  for (let f = 0; f < net.sessions; f++) {
    const alpha = net.alpha[f];
    const rate = Lanes.min(1, net.maxRate[f]);
    s.budget[f] = alpha > 1 ? Math.pow(net.weight[f], 1 / alpha) : rate * marginalAt(net, f, rate);
    sum += s.budget[f];
    net.wanted[f] = Infinity;
  }
  // A session with a high alpha must not start starved, whatever its weight: its marginal utility would explode.
  for (let f = 0; f < net.sessions; f++) {
    const least: f64 = net.alpha[f] > 1 || net.alpha[f] < 0 ? 0.05 : 1e-9;
    s.budget[f] = Lanes.max(s.budget[f], (least * sum) / net.sessions);
  }
  for (let l = 0; l < net.links; l++) r.price[l] = sum / (net.capacity[l] * net.links);
}

/** Multiplies each price by the root of its link's fullness, and scales them all to be worth what was `paid`. */
function followLoads(net: Net, s: Interior, pool: Routing, next: Routing, paid: f64): void {
  let value: f64 = 0;
  for (let l = 0; l < net.links; l++) {
    next.price[l] = pool.price[l] * Math.sqrt(Lanes.min(2.6, Lanes.max(0.6, s.load[l] / net.capacity[l])));
    value += next.price[l] * net.capacity[l];
  }
  const scale = paid / value;
  for (let l = 0; l < net.links; l++) next.price[l] *= scale;
  for (let f = 0; f < net.sessions; f++) {
    let held: f64 = Infinity;
    for (let p = next.firstPath[f], end = next.firstPath[f + 1]; p < end; p++) {
      next.cost[p] = sumAlong(next, p, next.price);
      held = Lanes.min(held, next.cost[p]);
    }
    s.held[f] = held;
    net.wanted[f] = held * (1 - 3e-4);
  }
}

/**
 * Round `round`, from 1: each session spends its budget on its cheapest path, which joins the pool if it is new.
 * A small session does not split. It moves whole or stays, by a fixed sequence of draws that has the same effect
 * on the links and keeps the pool small.
 *
 * Returns the share of the spending that went to links which no earlier round had used; `row` marks those.
 */
export function warmUpRound(net: Net, s: Interior, pool: Routing, found: Routing, next: Routing, round: i32): f64 {
  // Rounds past the usual six are there to find paths, and count alike.
  const memory = round <= 6 ? Lanes.min(MEMORY, 1 - 1 / f64(round)) : 1 - 1 / f64(round - 3);
  for (let l = 0; l < net.links; l++) s.load[l] = 0;
  let paid: f64 = 0;
  let count = 0;
  for (let f = 0; f < net.sessions; f++) {
    const rate = Lanes.min(net.maxRate[f], s.budget[f] / net.cheapest[f]);
    const first = pool.firstPath[f];
    const end = pool.firstPath[f + 1];
    const fresh = found.firstPath[f];
    const isNew = found.firstPath[f + 1] > fresh;
    paid += rate * net.cheapest[f];
    s.total[f] = memory * s.total[f] + (1 - memory) * rate;
    if (isNew) addAlong(found, fresh, rate, s.load);
    if (isNew && end - first === 1 && s.total[f] < SMALL_SESSION * leastAlong(found, fresh, net.capacity)) {
      const draw = f64(f) * 0.6180339887498949 + f64(round - 1) * 0.7548776662466927;
      const stays = draw - Math.floor(draw) < memory;
      copyHops(stays ? pool : found, stays ? first : fresh, next, count);
      next.flow[count++] = s.total[f];
    } else {
      let chosen = -1;
      for (let p = first; p < end; p++) {
        if (pool.cost[p] === s.held[f]) chosen = count;
        copyHops(pool, p, next, count);
        next.flow[count++] = memory * pool.flow[p];
      }
      if (isNew) {
        chosen = count++;
        copyHops(found, fresh, next, chosen);
        next.flow[chosen] = 0;
      } else addAlong(next, chosen, rate, s.load);
      next.flow[chosen] += (1 - memory) * rate;
    }
    next.firstPath[f + 1] = count;
  }
  followLoads(net, s, pool, next, paid);
  let paidAfresh: f64 = 0;
  for (let l = 0; l < net.links; l++) {
    paidAfresh += f64(1 - s.row[l]) * s.load[l] * pool.price[l];
    s.row[l] |= i32(s.load[l] > 0);
  }
  return paidAfresh / paid;
}

/** Scales the warm-up's flows to fit, and its prices to the true utilities. Returns Σ s U′(s). */
export function settleWarmUp(net: Net, s: Interior, r: Routing): f64 {
  const paths = pathCount(r);
  for (let p = 0; p < paths; p++) r.rate[p] = r.flow[p];
  sumRates(r);
  const share = net.linkScratch;
  for (let l = 0; l < net.links; l++) share[l] = Lanes.min(1, net.capacity[l] / r.load[l]);
  for (let p = 0; p < paths; p++) r.rate[p] *= FULLNESS * leastAlong(r, p, share);
  sumRates(r);
  let assumed: f64 = 0;
  let spend: f64 = 0;
  for (let f = 0; f < net.sessions; f++) {
    assumed += s.budget[f];
    spend += r.total[f] * marginalAt(net, f, r.total[f]);
  }
  for (let l = 0; l < net.links; l++) r.price[l] *= spend / assumed;
  return spend;
}

/**
 * Sets each product's emphasis, and their sum `mass`. On a central path with equal products, small sessions stay
 * far too large until the end, and then hold up every step as they shrink.
 */
export function weighProducts(net: Net, s: Interior, r: Routing): void {
  let budget: f64 = 0;
  let value: f64 = 0;
  let mass: f64 = 0;
  for (let f = 0; f < net.sessions; f++) budget += s.budget[f];
  for (let l = 0; l < net.links; l++) value += r.price[l] * net.capacity[l];
  for (let f = 0; f < net.sessions; f++) {
    s.emphasis[f] = Math.sqrt(1e-4 + (s.budget[f] * net.sessions) / budget);
    mass += s.emphasis[f] * (r.firstPath[f + 1] - r.firstPath[f]);
  }
  const crowding = mass / net.links;
  for (let l = 0; l < net.links; l++) {
    const worth = 1e-3 + (r.price[l] * net.capacity[l] * net.links) / value;
    s.linkEmphasis[l] = Math.sqrt(crowding * Math.sqrt(worth));
    mass += s.linkEmphasis[l];
  }
  s.mass = mass;
}

/** Starts from the feasible rates and the prices in r, lifting every product to at least its emphasis times `mu`. */
export function enterCold(net: Net, s: Interior, r: Routing, mu: f64): void {
  for (let l = 0; l < net.links; l++) {
    s.room[l] = net.capacity[l] - r.load[l];
    s.price[l] = Lanes.max(r.price[l], (mu * s.linkEmphasis[l]) / s.room[l]);
  }
  for (let f = 0; f < net.sessions; f++) {
    const first = r.firstPath[f];
    const end = r.firstPath[f + 1];
    const own = mu * s.emphasis[f];
    let held: f64 = Infinity;
    for (let p = first; p < end; p++) {
      r.cost[p] = sumAlong(r, p, s.price);
      held = Lanes.min(held, r.cost[p]);
    }
    const marginal = marginalAt(net, f, r.total[f]);
    s.marginal[f] = marginal;
    if (net.maxRate[f] < Infinity) {
      const room = net.maxRate[f] - r.total[f];
      s.limitRoom[f] = room;
      s.limitPrice[f] = Lanes.max((marginal - held) * Lanes.min(1, (4 * r.total[f]) / room), own / room);
    }
    for (let p = first; p < end; p++) {
      plantPath(s, r, p);
      r.owner[p] = f;
      r.flow[p] = r.rate[p];
      r.slack[p] = Lanes.max(0.65 * (r.cost[p] + s.limitPrice[f] - marginal), own / r.rate[p]);
    }
  }
}
