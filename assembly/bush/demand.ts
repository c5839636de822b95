// The sessions' demand as a round sees it: a power law of the price V, anchor × (anchorPrice / V)^elasticity. For most
// sessions that is the rate, up to the limit. For one that saturates it is the odds rate / (limit − rate).
import { CUSTOM, curvatureAt, marginalAt } from "../problem/utility";

/** The cap on a demand, so that no trial price, however low, makes the loads overflow. */
const LARGEST_DEMAND = 1e100;
/** No anchor is under this share of the greatest rate, so that its marginal utility stays finite. */
const LEAST_ANCHOR = 1e-60;
/**
 * A utility counts as flat if its curvature is under this. A flat utility's demand would jump from 0 to its limit, so
 * it is given a curve that saturates smoothly instead.
 */
const FLAT_CURVATURE = 0.5;
/**
 * A demand that does not saturate is fitted with a curvature of at least this multiple of τ, up to 1. Rates that move
 * more freely make the Newton steps hard.
 */
const CURVATURE_OF_TAU = 3.0;
/**
 * A saturating demand is fitted with a curvature of at least this multiple of τ. Such a demand cannot run away, so a
 * small multiple is enough.
 */
const SATURATING_CURVATURE_OF_TAU = 0.13;

export function groupSessions(net: Net, b: Bush): void {
  for (let f = 0, k = 0, search = 0; f < net.sessions; f++) {
    if (f === net.firstSearched[search + 1]) search++;
    if (f + 1 < net.sessions && net.destination[f + 1] === net.destination[f]) continue;
    b.searchOf[k] = search;
    b.firstSession[++k] = f + 1;
  }
}

/**
 * What a session that does not saturate would send, but for its limit. A steep power would explode as the price falls, so
 * above its anchor it follows its tangent.
 */
export function demandAt(b: Bush, f: i32, inversePrice: f64): f64 {
  const elasticity = b.elasticity[f];
  const ratio = b.anchorPrice[f] * inversePrice;
  let growth = ratio;
  if (elasticity === 0) growth = 1;
  else if (elasticity !== 1)
    growth = elasticity > 1 && ratio > 1 ? 1 + elasticity * (ratio - 1) : Math.pow(ratio, elasticity);
  return Lanes.min(LARGEST_DEMAND, b.anchor[f] * growth);
}

/** h: how fast that `demand` falls as the price rises. */
export function demandSlope(b: Bush, f: i32, inversePrice: f64, demand: f64): f64 {
  const elasticity = b.elasticity[f];
  const isTangent = elasticity > 1 && demand > b.anchor[f];
  return elasticity * inversePrice * (isTangent ? b.anchor[f] * b.anchorPrice[f] * inversePrice : demand);
}

/**
 * The odds rate / (limit − rate) of a session that saturates. Its elasticity is an integer, so the power is found by
 * squaring.
 */
export function oddsAt(b: Bush, f: i32, inversePrice: f64): f64 {
  let odds = b.anchor[f];
  let square = b.anchorPrice[f] * inversePrice;
  for (let left = i32(b.elasticity[f]); left > 0; left >>= 1) {
    if (left & 1) odds *= square;
    square *= square;
  }
  return Lanes.min(LARGEST_DEMAND, odds);
}

/**
 * Fits session f's demand with a logistic curve. The curve passes through about that `rate`, at a price of its
 * marginal utility. That point stays the share `margin` of the limit away from both ends, so that the rate can still move.
 */
function anchorSaturating(net: Net, b: Bush, f: i32, rate: f64, tau: f64, margin: f64): void {
  const limit = net.maxRate[f];
  const share = Lanes.max(margin, Lanes.min(1 - margin, rate / limit));
  const at = share * limit;
  b.saturates[f] = 1;
  b.anchor[f] = share / (1 - share);
  b.anchorPrice[f] = marginalAt(net, f, at);
  b.elasticity[f] = Math.ceil(1 / Lanes.max(SATURATING_CURVATURE_OF_TAU * tau, (1 - share) * curvatureAt(net, f, at)));
}

/**
 * Fits session f's demand through its present rate. For an alpha of 1 or more the fit is exact. A flatter utility is
 * given more curvature, which is a proximal term on the rate. A power law cannot leave 0, so a session that wants more
 * is anchored where rate × price is at least `leastPayment`. `barrier` is the barrier's weight, as a share of the
 * gap's scale.
 */
export function anchorUtility(net: Net, b: Bush, f: i32, tau: f64, barrier: f64, leastPayment: f64): void {
  const isExact = net.form[f] !== CUSTOM && net.alpha[f] >= 1;
  let at: f64 = 1;
  if (!isExact) {
    const most = Lanes.min(net.rateBound, net.maxRate[f]);
    const raisedRate = Lanes.min(most, leastPayment / net.cheapest[f]);
    at = Lanes.min(most, Lanes.max(b.rate[f], LEAST_ANCHOR * most));
    if (raisedRate > at && marginalAt(net, f, raisedRate) > net.cheapest[f]) at = raisedRate;
  }
  const curvature = curvatureAt(net, f, at);
  if (curvature < FLAT_CURVATURE && net.maxRate[f] < Infinity && barrier > 0) {
    anchorSaturating(net, b, f, at, tau, barrier);
    return;
  }
  const least = Lanes.min(1, CURVATURE_OF_TAU * tau);
  b.saturates[f] = 0;
  b.anchor[f] = at;
  b.anchorPrice[f] = isExact ? net.weight[f] : marginalAt(net, f, at);
  b.elasticity[f] = 1 / Lanes.max(least, curvature);
}

/** The scale of session f's prices: what it pays, or if it saturates, what it would pay before it gave way. */
export function priceScale(net: Net, b: Bush, f: i32): f64 {
  return b.saturates[f] ? Lanes.max(net.cheapest[f], b.anchorPrice[f]) : net.cheapest[f];
}
