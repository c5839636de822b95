// How far to go along the direction, and going there.
//
// In a large problem a few unknowns always meet 0 long before the rest. A step may take a small share of them past
// it; they are then put back inside, and the next Newton step repairs the error.
import { pathCount } from "../proof/routing";

/** `blocked` sums unknowns by the 32nd of a full step in which they reach 0: the primal ones, then the dual. */
const BINS = 32;

/** An unknown that a step takes past 0 keeps this share of its value. */
const PUT_BACK = 0.1;

/** No step goes further than this many times the way to the first boundary: a wild overshoot undoes many steps. */
const OVERSHOOT = 3.0;

/** The share of the unknowns that may overshoot further still. Among millions, some always do. */
const OUTLIERS = 3e-5;

/** A link counts for this share of a row among the unknowns that may overshoot. */
const LINK_WEIGHT = 0.5;

/** A marginal utility keeps at least this share of itself in a step. */
const LEAST_MARGINAL = 0.003;

/** Notes an unknown that a full step changes by the fraction `change`. */
function noteBlocking(s: Interior, dual: bool, change: f64, weight: f64): void {
  if (!(change < -1)) return;
  const limit = -1 / change;
  s.blocked[(dual ? BINS : 0) + i32(BINS * limit)] += weight;
  if (dual) s.dualLimit = Lanes.min(s.dualLimit, limit);
  else s.primalLimit = Lanes.min(s.primalLimit, limit);
}

/** Surveys `count` complementary pairs (a, b). An odd count reads one lane past the end, which is masked out. */
function surveyPairs(s: Interior, a: Floats, aStep: Floats, b: Floats, bStep: Floats, count: i32, weight: f64): void {
  const zero = f64x2.splat(0);
  let primalSlope = zero;
  let dualSlope = zero;
  let cross = zero;
  for (let i = 0; i < count; i += 2) {
    const live = i + 1 < count ? i64x2.splat(-1) : i64x2(-1, 0);
    const first = v128.and(a.pair(i), live);
    const second = v128.and(b.pair(i), live);
    const firstStep = v128.and(aStep.pair(i), live);
    const secondStep = v128.and(bStep.pair(i), live);
    primalSlope = Lanes.addProduct(primalSlope, firstStep, second);
    dualSlope = Lanes.addProduct(dualSlope, first, secondStep);
    cross = Lanes.addProduct(cross, firstStep, secondStep);
    const least = f64x2.pmin(f64x2.add(first, firstStep), f64x2.add(second, secondStep));
    if (!v128.any_true(f64x2.lt(least, zero))) continue;
    for (let k = i; k < min(i + 2, count); k++) {
      noteBlocking(s, false, aStep[k] / a[k], weight);
      noteBlocking(s, true, bStep[k] / b[k], weight);
    }
  }
  s.primalSlope += Lanes.sum(primalSlope);
  s.dualSlope += Lanes.sum(dualSlope);
  s.cross += Lanes.sum(cross);
}

/** The longest step that takes at most `allowed` of one side's unknowns past 0, if that beats `limit`. */
function stepPassing(s: Interior, side: i32, allowed: f64, limit: f64): f64 {
  let passed: f64 = 0;
  for (let k = i32(BINS * limit); k < BINS; k++) {
    passed += s.blocked[side + k];
    if (passed > allowed) return Lanes.max(limit, f64(k) / BINS);
  }
  return 1;
}

/**
 * Sets the direction's slopes, and its step limits when the share `passing` of the unknowns may overshoot. Links
 * count against the `rows` of the matrix: one that overshoots harms every session on it.
 */
export function surveyDirection(s: Interior, master: Routing, rows: i32, passing: f64): void {
  const weight = 1 / f64(pathCount(master));
  for (let k = 0; k < 2 * BINS; k += 2) s.blocked.setPair(k, f64x2.splat(0));
  s.primalLimit = s.dualLimit = 1;
  s.primalSlope = s.dualSlope = s.cross = 0;
  surveyPairs(s, s.slack, s.slackStep, s.price, s.priceStep, s.links, LINK_WEIGHT / f64(rows + 1));
  surveyPairs(s, s.limitSlack, s.limitSlackStep, s.limitPrice, s.limitPriceStep, s.sessions, weight);
  surveyPairs(s, master.flow, s.flowStep, master.reducedCost, s.reducedCostStep, pathCount(master), weight);
  if (s.isTied) noteBlocking(s, false, s.factorStep / s.factor, 1);
  for (let f = 0; !s.isTied && f < s.sessions; f++) {
    const fall = s.power[f] * s.marginal[f];
    if (s.marginalStep[f] < -fall) noteBlocking(s, true, s.marginalStep[f] / fall, weight);
  }
  s.primalLimit = Lanes.min(
    OVERSHOOT * stepPassing(s, 0, OUTLIERS, s.primalLimit),
    stepPassing(s, 0, passing, s.primalLimit),
  );
  s.dualLimit = Lanes.min(
    OVERSHOOT * stepPassing(s, BINS, OUTLIERS, s.dualLimit),
    stepPassing(s, BINS, passing, s.dualLimit),
  );
}

class Pairs {
  /** Moves one pair, keeping both positive and holding their product up towards `least`. Returns the product. */
  @inline
  static advance(a: Floats, b: Floats, i: i32, aStep: f64, bStep: f64, least: f64): f64 {
    let first = a[i] + aStep;
    let second = b[i] + bStep;
    if (!(first > 0 && first * second >= least)) {
      if (!(first > 0)) first = PUT_BACK * a[i];
      if (!(second > 0)) second = PUT_BACK * b[i];
      // Hold back the one that fell further.
      if (first * b[i] < second * a[i]) first = Lanes.max(first, Lanes.min(a[i], least / second));
      else second = Lanes.max(second, Lanes.min(b[i], least / first));
    }
    a[i] = first;
    b[i] = second;
    return first * second;
  }
}

/** Takes the steps, and returns the new sum of the products. */
export function advanceInterior(s: Interior, master: Routing, primal: f64, dual: f64, least: f64): f64 {
  let complementarity: f64 = 0;
  for (let l = 0, links = s.links; l < links; l++) {
    const own = least * s.linkBarrierWeight[l];
    complementarity += Pairs.advance(s.slack, s.price, l, primal * s.slackStep[l], dual * s.priceStep[l], own);
  }
  s.factor += primal * s.factorStep;
  for (let f = 0; s.isTied && f < s.sessions; f++) s.marginal[f] += dual * s.marginalStep[f];
  for (let f = 0, sessions = s.isTied ? 0 : s.sessions; f < sessions; f++) {
    // y falls along the curve on which it was linearised, where y^(1/α) is straight.
    const change = (dual * s.marginalStep[f]) / s.marginal[f];
    const power = s.power[f];
    const factor = power > 1 && change < 0 ? Math.pow(Lanes.max(0, 1 + change / power), power) : 1 + change;
    s.marginal[f] *= Lanes.max(factor, LEAST_MARGINAL);
    if (s.limitSlack[f] === 0) continue;
    const own = least * s.barrierWeight[f];
    complementarity += Pairs.advance(
      s.limitSlack,
      s.limitPrice,
      f,
      primal * s.limitSlackStep[f],
      dual * s.limitPriceStep[f],
      own,
    );
  }
  for (let p = 0, paths = pathCount(master); p < paths; p++) {
    const own = least * s.barrierWeight[master.owner[p]];
    complementarity += Pairs.advance(
      master.flow,
      master.reducedCost,
      p,
      primal * s.flowStep[p],
      dual * s.reducedCostStep[p],
      own,
    );
  }
  return complementarity;
}
