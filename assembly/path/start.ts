// path-newton's first point: a few rounds of price-driven routing, then a lift into the interior.

import { addAlong, copyHops, leastAlong, pathCount, sumAlong, sumRates } from "../proof/routing";
import { chooseWarmUpRates, enterSession, fitWarmUp, warmUpPriceScale } from "./formulation/index";
import { insertPath } from "./prefix-tree";

/** A session under this share of its path's narrowest link keeps one path in the warm-up. */
const SMALL_SESSION = 0.08;
/** How much of the earlier rounds' flow a round keeps. */
const MEMORY = 0.6;
/** The rounds that weigh the recent ones most. Any more are there to find paths, and count alike. */
const USUAL_ROUNDS = 6;
/** A price follows its link's fullness only within these, since all-or-nothing loads swing widely. */
const LEAST_FULLNESS = 0.6;
const MOST_FULLNESS = 2.6;
/** A path must be cheaper by this share to join in the warm-up. */
const WARM_UP_MARGIN = 3e-4;
/** An adopted path with under this share of its session would only hold the steps up. */
const DROP_TOLERANCE = 1e-7;
/** Irrational strides by session and by round, which spread the draws evenly. */
const SESSION_STRIDE = 0.6180339887498949;
const ROUND_STRIDE = 0.7548776662466927;
/** Floors under a session's and a link's worth beside the mean, so that no barrier weight vanishes. */
const LEAST_SESSION_WORTH = 1e-4;
const LEAST_LINK_WORTH = 1e-3;
/** The share of a path's reduced cost that z starts with. The warm-up's prices overstate it. */
const FIRST_REDUCED_COST = 0.65;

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

function wantCheaper(net: Net, s: Interior, r: Routing): void {
  for (let f = 0; f < net.sessions; f++) {
    let held: f64 = Infinity;
    for (let p = r.firstPath[f], end = r.firstPath[f + 1]; p < end; p++) {
      r.pathPrice[p] = sumAlong(r, p, r.price);
      held = Lanes.min(held, r.pathPrice[p]);
    }
    s.held[f] = held;
    net.wanted[f] = held * (1 - WARM_UP_MARGIN);
  }
}

/** Starts the warm-up's master from the paths and rates of the feasible routing r, less those under the drop tolerance. */
export function adoptPaths(net: Net, s: Interior, r: Routing, master: Routing): void {
  for (let f = 0, count = 0; f < net.sessions; f++) {
    for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++) {
      if (r.rate[p] < DROP_TOLERANCE * r.total[f]) continue;
      copyHops(r, p, master, count);
      master.flow[count++] = r.rate[p];
    }
    master.firstPath[f + 1] = count;
    s.total[f] = r.total[f];
  }
  for (let l = 0; l < net.links; l++) s.isTried[l] = i32(r.load[l] > 0);
  wantCheaper(net, s, master);
}

/** Multiplies each price by the root of its link's fullness, and scales them all to be worth what was `paid`. */
function followLoads(net: Net, s: Interior, master: Routing, next: Routing, paid: f64): void {
  const links = net.links;
  let value = f64x2.splat(0);
  for (let l = 0; l < links; l += 2) {
    const capacity = net.capacity.pair(l);
    const fullness = Lanes.clamp(f64x2.div(s.load.pair(l), capacity), LEAST_FULLNESS, MOST_FULLNESS);
    const price = f64x2.mul(f64x2.sub(master.price.pair(l), net.baseCost.pair(l)), f64x2.sqrt(fullness));
    next.price.setPair(l, price);
    value = Lanes.addProduct(value, price, capacity);
  }
  const scale = f64x2.splat(warmUpPriceScale(net, paid, Lanes.sum(value)));
  for (let l = 0; l < links; l += 2)
    next.price.setPair(l, Lanes.addProduct(net.baseCost.pair(l), scale, next.price.pair(l)));
  wantCheaper(net, s, next);
}

/**
 * Round `round`, from 1: each session spends its budget on its cheapest path, which joins the master if it is new.
 * A small session does not split. It moves whole or stays, by a fixed sequence of draws that has the same effect
 * on the links and keeps the master small.
 *
 * Returns the share of the spending that went to links which no earlier round had used; `isTried` marks those.
 */
export function warmUpRound(net: Net, s: Interior, master: Routing, found: Routing, next: Routing, round: i32): f64 {
  const memory = round <= USUAL_ROUNDS ? Lanes.min(MEMORY, 1 - 1 / f64(round)) : 1 - 1 / f64(round - USUAL_ROUNDS / 2);
  for (let l = 0; l < net.links; l++) s.load[l] = 0;
  chooseWarmUpRates(net, s);
  let paid: f64 = 0;
  let count = 0;
  for (let f = 0; f < net.sessions; f++) {
    const rate = s.sessionScratch[f];
    const first = master.firstPath[f];
    const end = master.firstPath[f + 1];
    const fresh = found.firstPath[f];
    const isNew = found.firstPath[f + 1] > fresh;
    paid += rate * net.cheapest[f];
    s.total[f] = memory * s.total[f] + (1 - memory) * rate;
    if (isNew) addAlong(found, fresh, rate, s.load);
    if (isNew && end - first === 1 && s.total[f] < SMALL_SESSION * leastAlong(found, fresh, net.capacity)) {
      const draw = f64(f) * SESSION_STRIDE + f64(round - 1) * ROUND_STRIDE;
      const stays = draw - Math.floor(draw) < memory;
      copyHops(stays ? master : found, stays ? first : fresh, next, count);
      next.flow[count++] = s.total[f];
    } else {
      let chosen = -1;
      for (let p = first; p < end; p++) {
        if (master.pathPrice[p] === s.held[f]) chosen = count;
        copyHops(master, p, next, count);
        next.flow[count++] = memory * master.flow[p];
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
  followLoads(net, s, master, next, paid);
  let paidAfresh: f64 = 0;
  for (let l = 0; l < net.links; l++) {
    paidAfresh += f64(1 - s.isTried[l]) * s.load[l] * master.price[l];
    s.isTried[l] |= i32(s.load[l] > 0);
  }
  return paidAfresh / paid;
}

/** Turns the warm-up's flows into rates that fit. Returns the gap's scale. */
export function endWarmUp(net: Net, s: Interior, r: Routing, gap: f64): f64 {
  for (let p = 0, paths = pathCount(r); p < paths; p++) r.rate[p] = r.flow[p];
  sumRates(r);
  return fitWarmUp(net, s, r, gap);
}

/**
 * Sets each product's barrier weight, and their sum `weightSum`. On a central path with equal products, small sessions stay
 * far too large until the end, and then hold up every step as they shrink.
 */
export function setBarrierWeights(net: Net, s: Interior, r: Routing): void {
  let budget: f64 = 0;
  let value: f64 = 0;
  let weightSum: f64 = 0;
  for (let f = 0; f < net.sessions; f++) budget += s.budget[f];
  for (let l = 0; l < net.links; l++) value += r.price[l] * net.capacity[l];
  for (let f = 0; f < net.sessions; f++) {
    s.barrierWeight[f] = Math.sqrt(LEAST_SESSION_WORTH + (s.budget[f] * net.sessions) / budget);
    weightSum += s.barrierWeight[f] * (r.firstPath[f + 1] - r.firstPath[f]);
  }
  const crowding = weightSum / net.links;
  for (let l = 0; l < net.links; l++) {
    const worth = LEAST_LINK_WORTH + (r.price[l] * net.capacity[l] * net.links) / value;
    s.linkBarrierWeight[l] = Math.sqrt(crowding * Math.sqrt(worth));
    weightSum += s.linkBarrierWeight[l];
  }
  s.weightSum = weightSum;
}

/** Starts from the feasible rates and the prices in r, lifting every product to at least its barrier weight times `mu`. */
export function enterCold(net: Net, s: Interior, r: Routing, mu: f64): void {
  for (let l = 0; l < net.links; l++) {
    s.slack[l] = net.capacity[l] - r.load[l];
    s.price[l] = Lanes.max(r.price[l] - net.baseCost[l], (mu * s.linkBarrierWeight[l]) / s.slack[l]);
    s.fullPrice[l] = s.price[l] + net.baseCost[l];
  }
  for (let f = 0; f < net.sessions; f++) {
    const first = r.firstPath[f];
    const end = r.firstPath[f + 1];
    const own = mu * s.barrierWeight[f];
    let held: f64 = Infinity;
    for (let p = first; p < end; p++) {
      r.pathPrice[p] = sumAlong(r, p, s.fullPrice);
      held = Lanes.min(held, r.pathPrice[p]);
    }
    enterSession(net, s, f, r.total[f], held, own);
    const marginal = s.marginal[f];
    for (let p = first; p < end; p++) {
      insertPath(s, r, p);
      r.owner[p] = f;
      r.flow[p] = r.rate[p];
      r.reducedCost[p] = Lanes.max(FIRST_REDUCED_COST * (r.pathPrice[p] + s.limitPrice[f] - marginal), own / r.rate[p]);
    }
  }
}
