// Raises the common factor of the growing sessions' rates, as far as the network allows.

import { GROWN, PAUSED, STUCK } from "../problem/verdict";
import { sumAlong } from "../proof/routing";
import { countGrowth, demoteKey, pivot, priceBlock, solveColumn } from "./basis";
import { admitPath, catchUp, KEY } from "./pool";
import { refresh } from "./refresh";
import { findStep, hasDrifted, planStep, takeStep } from "./step";

/** A smaller gain would be a poor pivot, and may be rounding. */
const LEAST_GAIN = 1e-7;
/** A sum is rounding under this share of its terms' sizes. */
const ROUNDING = 2e-10;
/** A session this near its limit has reached it, even where a link fills at the same moment. */
const AT_LIMIT = 1e-10;
/** The candidates that are compared for one pivot. */
const SHORT_LIST = 12;
/** A search for paths with spare capacity charges up to this for a link with no room, and that share of it for any link. */
const CROWDING = 0.03;
const BY_HOP = 0.02;

/** Sums the keys' growth on each link afresh, and counts the growing sessions. */
export function sumGrowth(s: Simplex, pool: Routing): void {
  for (let l = 0; l < s.links; l++) s.linkGrowth[l] = s.growingKeys[l] = 0;
  s.growing = s.isBlocked = 0;
  for (let f = 0; f < s.sessions; f++) {
    if (s.growth[f] === 0) continue;
    countGrowth(s, pool, s.key[f], s.growth[f]);
    s.growing++;
  }
}

/** `column`: what the basic paths give up for each unit of the factor, so that the full links stay as they are. */
function solveGrowth(s: Simplex): void {
  const size = s.size;
  for (let j = 0; j <= size; j++) s.column[j] = s.columnSize[j] = 0;
  for (let row = 0; row < size; row++) {
    if (s.linkGrowth[s.rowLink[row]] === 0) continue;
    const growth = f64x2.splat(s.linkGrowth[s.rowLink[row]]);
    for (let j = 0, line = row * s.basisCapacity; j < size; j += 2) {
      const entry = s.inverse.pair(line + j);
      const term = f64x2.mul(growth, entry);
      s.column.addPair(j, term);
      // However small an entry is, its error is that of numbers near 1.
      s.columnSize.addPair(j, f64x2.add(f64x2.abs(term), v128.and(growth, f64x2.ne(entry, f64x2.splat(0)))));
    }
    s.work += size;
  }
  for (let j = 0; j < size; j++) if (!(Math.abs(s.column[j]) > ROUNDING * s.columnSize[j])) s.column[j] = 0;
}

/** Stops the sessions that have reached their limits. Returns the factor at which the next one will. */
function meetLimits(net: Net, s: Simplex, pool: Routing): f64 {
  for (; s.nextLimited < s.limited; s.nextLimited++) {
    const f = s.byLimit[s.nextLimited];
    if (s.growth[f] === 0) continue;
    if (net.maxRate[f] * (1 - AT_LIMIT) > s.growth[f] * s.factor) return net.maxRate[f] / s.growth[f];
    catchUp(s, pool, f);
    countGrowth(s, pool, s.key[f], -s.growth[f]);
    s.growth[f] = 0;
    s.growing--;
  }
  return Infinity;
}

/** Raises the factor until a session meets its limit or something blocks. */
function rise(net: Net, s: Simplex, pool: Routing): void {
  const most = meetLimits(net, s, pool) - s.factor;
  if (s.growing === 0) return;
  solveGrowth(s);
  planStep(s, pool, true);
  if (hasDrifted(s, -1)) {
    refresh(s, pool);
    return;
  }
  const step = findStep(s, pool, -1, most);
  const growing = s.growing;
  s.factor += step;
  takeStep(s, pool, -1, -1, step);
  meetLimits(net, s, pool);
  if (s.growing < growing || (s.blockingLink < 0 && s.blockingPath < 0)) return;
  if (s.blockingPath >= 0 && s.slot[s.blockingPath] === KEY) demoteKey(s, pool, pool.owner[s.blockingPath]);
  priceBlock(s, pool);
  s.isBlocked = 1;
}

function reducedCost(s: Simplex, pool: Routing, found: Routing, f: i32): f64 {
  return sumAlong(found, found.firstPath[f], s.blockPrice) - sumAlong(pool, s.key[f], s.blockPrice);
}

/** The length of the edge whose `column` is at hand. Gains are compared for each unit of it, as by the steepest edge. */
function edgeLength(s: Simplex): f64 {
  let sum = f64x2(1, 0);
  for (let j = 0; j < s.size; j += 2) sum = Lanes.addProduct(sum, s.column.pair(j), s.column.pair(j));
  return Math.sqrt(Lanes.sum(sum));
}

/** The row whose link, left less than full, would ease the block most steeply; or −1. Sets `steepest`. */
function chooseRelease(s: Simplex, pool: Routing): i32 {
  let best = -1;
  s.steepest = 0;
  for (let row = 0; row < s.size; row++) {
    const gain = -s.blockPrice[s.rowLink[row]];
    if (gain < Lanes.max(LEAST_GAIN, s.steepest) || s.isHeld[s.rowLink[row]]) continue;
    solveColumn(s, pool, -1, row);
    const slope = gain / edgeLength(s);
    if (slope <= s.steepest) continue;
    s.steepest = slope;
    best = row;
  }
  return best;
}

/** Of the next few candidates that would ease the block, the steepest, if it beats `steepest`; or −1. */
function chooseCandidate(s: Simplex, pool: Routing, found: Routing): i32 {
  let best = -1;
  for (let looked = 0, listed = 0; looked < s.sessions && listed < SHORT_LIST; looked++) {
    const f = s.nextCandidate;
    s.nextCandidate = f + 1 < s.sessions ? f + 1 : 0;
    if (!s.isCandidate[f]) continue;
    const gain = -reducedCost(s, pool, found, f);
    s.work += 20;
    if (gain < LEAST_GAIN) continue;
    listed++;
    if (gain <= s.steepest) continue;
    // The path joins the pool only for as long as it is weighed.
    solveColumn(s, pool, admitPath(s, pool, found, f), -1);
    s.paths--;
    s.isCandidate[f] = 1;
    const slope = gain / edgeLength(s);
    if (slope <= s.steepest) continue;
    s.steepest = slope;
    best = f;
  }
  return best;
}

/** Pivots for a slice of `work`, with the candidates in `found`. Returns a verdict. */
export function raiseFactor(net: Net, s: Simplex, pool: Routing, found: Routing, work: f64): i32 {
  for (s.work = 0; s.work < work && s.size + 2 < s.basisCapacity; s.work += s.links) {
    if (s.growing === 0) return GROWN;
    if (!s.isBlocked) {
      rise(net, s, pool);
      continue;
    }
    const row = chooseRelease(s, pool);
    const f = chooseCandidate(s, pool, found);
    if (f >= 0) pivot(s, pool, admitPath(s, pool, found, f), -1, reducedCost(s, pool, found, f));
    else if (row >= 0) pivot(s, pool, -1, row, s.blockPrice[s.rowLink[row]]);
    else return STUCK;
    s.isBlocked = 0;
  }
  return PAUSED;
}

/** Gives `priced` the prices of the block, and asks for the paths that ease it; if `isSpread`, by links with spare capacity. */
export function wantUnblocking(net: Net, s: Simplex, pool: Routing, priced: Routing, isSpread: bool): void {
  let held: f64 = 0;
  let count = 0;
  for (let f = 0; f < s.sessions; f++) {
    net.wanted[f] = sumAlong(pool, s.key[f], s.blockPrice) - 2 * LEAST_GAIN;
    if (!(net.wanted[f] > 0)) continue;
    catchUp(s, pool, f);
    held += pool.rate[s.key[f]];
    count++;
  }
  const typical = held / count;
  for (let l = 0; l < s.links; l++) {
    const crowding = isSpread && typical > 0 ? CROWDING * (BY_HOP + typical / (typical + s.spare[l])) : 0;
    priced.price[l] = s.isHeld[l] ? s.blockPrice[l] : Lanes.max(0, s.blockPrice[l]) + crowding;
  }
}

/**
 * Once no path eases the block: stops the growing sessions whose key has a price, and returns how many they are. If
 * none, the block was the inverse's rounding, and that is computed afresh; or if it just has been, this returns −1.
 */
export function freezeBlocked(s: Simplex, pool: Routing): i32 {
  let count = 0;
  for (let f = 0; f < s.sessions; f++) {
    if (s.growth[f] === 0 || sumAlong(pool, s.key[f], s.blockPrice) < LEAST_GAIN) continue;
    catchUp(s, pool, f);
    s.growth[f] = 0;
    count++;
  }
  if (count === 0 && s.pivots === s.pivotsAtInversion) return -1;
  if (count === 0) refresh(s, pool);
  sumGrowth(s, pool);
  return count;
}
