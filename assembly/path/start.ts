// path-newton's first point: a few rounds of price-driven routing, then a move into the interior.

import { addAlong, copyHops, leastAlong, pathCount, sumAlong, sumRates } from "../proof/routing";
import { chooseWarmUpRates, enterSession, fitWarmUp, warmUpPriceScale } from "./formulation/index";
import { insertPath } from "./prefix-tree";

/** A session whose rate is under this share of its new path's least capacity keeps a single path in the warm-up. */
const SMALL_SESSION = 0.08;
/** Each of the usual rounds of the warm-up keeps at most this share of the earlier rounds' flow. */
const MEMORY = 0.6;
/**
 * For this many rounds, the warm-up weighs recent flows most. Any later rounds are there to find paths, and count
 * alike.
 */
const USUAL_ROUNDS = 6;
/** In the price update, a link's load / capacity counts as at least this, since all-or-nothing loads swing widely. */
const LEAST_FULLNESS = 0.6;
/** In the price update, a link's load / capacity counts as at most this. */
const MOST_FULLNESS = 2.6;
/** In the warm-up, a path joins only if it is cheaper than its session's other paths by this share. */
const WARM_UP_MARGIN = 3e-4;
/**
 * A path with under this share of its session's rate is not adopted from a routing, since it would only shorten the
 * steps.
 */
const DROP_TOLERANCE = 1e-7;
/**
 * The warm-up's quasi-random draw advances by this from one session to the next. An irrational stride spreads the draws
 * evenly.
 */
const SESSION_STRIDE = 0.6180339887498949;
/** The warm-up's quasi-random draw advances by this irrational stride from one round to the next. */
const ROUND_STRIDE = 0.7548776662466927;
/** This is added to a session's budget over the mean budget, so that its barrier weight cannot vanish. */
const SESSION_WEIGHT_FLOOR = 1e-4;
/** This is added to a link's price × capacity over the mean of those, so that its barrier weight cannot vanish. */
const LINK_WEIGHT_FLOOR = 1e-3;
/** A path's z starts at this share of its reduced cost, which the warm-up's prices overstate. */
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
    let leastPathPrice: f64 = Infinity;
    for (let p = r.firstPath[f], end = r.firstPath[f + 1]; p < end; p++) {
      r.pathPrice[p] = sumAlong(r, p, r.price);
      leastPathPrice = Lanes.min(leastPathPrice, r.pathPrice[p]);
    }
    s.leastPathPrice[f] = leastPathPrice;
    net.wanted[f] = leastPathPrice * (1 - WARM_UP_MARGIN);
  }
}

/** Starts the warm-up's master from the paths and rates of the feasible routing r, less those under the drop tolerance. */
export function adoptPaths(net: Net, s: Interior, r: Routing, master: Routing): void {
  let count = 0;
  for (let f = 0; f < net.sessions; f++) {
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

/**
 * Multiplies each price, less its link's cost, by √(load / capacity). Then rescales them all by `warmUpPriceScale`,
 * where `trafficCost` is Σ rate × cheapest price.
 */
function followLoads(net: Net, s: Interior, master: Routing, next: Routing, trafficCost: f64): void {
  const links = net.links;
  let capacityValue = f64x2.splat(0);
  for (let l = 0; l < links; l += 2) {
    const capacity = net.capacity.pair(l);
    const fullness = Lanes.clamp(f64x2.div(s.load.pair(l), capacity), LEAST_FULLNESS, MOST_FULLNESS);
    const price = f64x2.mul(f64x2.sub(master.price.pair(l), net.baseCost.pair(l)), f64x2.sqrt(fullness));
    next.price.setPair(l, price);
    capacityValue = Lanes.addProduct(capacityValue, price, capacity);
  }
  const scale = f64x2.splat(warmUpPriceScale(net, trafficCost, Lanes.sum(capacityValue)));
  for (let l = 0; l < links; l += 2)
    next.price.setPair(l, Lanes.addProduct(net.baseCost.pair(l), scale, next.price.pair(l)));
  wantCheaper(net, s, next);
}

/**
 * One round of the warm-up; `round` counts from 1. Each session sends its rate on its cheapest path, which joins the
 * master if it is new. A small session does not split. It moves whole or stays, by a fixed sequence of draws that has
 * the same effect on the links and keeps the master small. Returns the share of Σ price × load on links that no earlier
 * round had used. `isTried` marks the links used so far.
 */
export function warmUpRound(net: Net, s: Interior, master: Routing, found: Routing, next: Routing, round: i32): f64 {
  const memory = round <= USUAL_ROUNDS ? Lanes.min(MEMORY, 1 - 1 / f64(round)) : 1 - 1 / f64(round - USUAL_ROUNDS / 2);
  for (let l = 0; l < net.links; l++) s.load[l] = 0;
  chooseWarmUpRates(net, s);
  let trafficCost: f64 = 0;
  let count = 0;
  for (let f = 0; f < net.sessions; f++) {
    const rate = s.sessionScratch[f];
    const first = master.firstPath[f];
    const end = master.firstPath[f + 1];
    const fresh = found.firstPath[f];
    const isNew = found.firstPath[f + 1] > fresh;
    trafficCost += rate * net.cheapest[f];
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
        if (master.pathPrice[p] === s.leastPathPrice[f]) chosen = count;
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
  followLoads(net, s, master, next, trafficCost);
  let costOnNewLinks: f64 = 0;
  for (let l = 0; l < net.links; l++) {
    costOnNewLinks += f64(1 - s.isTried[l]) * s.load[l] * master.price[l];
    s.isTried[l] |= i32(s.load[l] > 0);
  }
  return costOnNewLinks / trafficCost;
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
  let capacityValue: f64 = 0;
  let weightSum: f64 = 0;
  for (let f = 0; f < net.sessions; f++) budget += s.budget[f];
  for (let l = 0; l < net.links; l++) capacityValue += r.price[l] * net.capacity[l];
  for (let f = 0; f < net.sessions; f++) {
    s.barrierWeight[f] = Math.sqrt(SESSION_WEIGHT_FLOOR + (s.budget[f] * net.sessions) / budget);
    weightSum += s.barrierWeight[f] * (r.firstPath[f + 1] - r.firstPath[f]);
  }
  const crowding = weightSum / net.links;
  for (let l = 0; l < net.links; l++) {
    const relativeValue = LINK_WEIGHT_FLOOR + (r.price[l] * net.capacity[l] * net.links) / capacityValue;
    s.linkBarrierWeight[l] = Math.sqrt(crowding * Math.sqrt(relativeValue));
    weightSum += s.linkBarrierWeight[l];
  }
  s.weightSum = weightSum;
}

/** Starts from the feasible rates and the prices in r, raising every product to at least its barrier weight times `mu`. */
export function enterCold(net: Net, s: Interior, r: Routing, mu: f64): void {
  for (let l = 0; l < net.links; l++) {
    s.slack[l] = net.capacity[l] - r.load[l];
    s.price[l] = Lanes.max(r.price[l] - net.baseCost[l], (mu * s.linkBarrierWeight[l]) / s.slack[l]);
    s.fullPrice[l] = s.price[l] + net.baseCost[l];
  }
  for (let f = 0; f < net.sessions; f++) {
    const first = r.firstPath[f];
    const end = r.firstPath[f + 1];
    const targetProduct = mu * s.barrierWeight[f];
    let leastPathPrice: f64 = Infinity;
    for (let p = first; p < end; p++) {
      r.pathPrice[p] = sumAlong(r, p, s.fullPrice);
      leastPathPrice = Lanes.min(leastPathPrice, r.pathPrice[p]);
    }
    enterSession(net, s, f, r.total[f], leastPathPrice, targetProduct);
    const marginal = s.marginal[f];
    for (let p = first; p < end; p++) {
      insertPath(s, r, p);
      r.owner[p] = f;
      r.flow[p] = r.rate[p];
      r.reducedCost[p] = Lanes.max(
        FIRST_REDUCED_COST * (r.pathPrice[p] + s.limitPrice[f] - marginal),
        targetProduct / r.rate[p],
      );
    }
  }
}
