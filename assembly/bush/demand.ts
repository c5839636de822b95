// The sessions' demand as a round sees it: a power law of the price.
import { CUSTOM, curvatureAt, marginalAt } from "../problem/utility";

/** No trial price, however low, makes a demand so large that the loads overflow. */
const LARGEST_DEMAND = 1e100;
/** No anchor is under this share of the greatest rate, so that its marginal utility stays finite. */
const LEAST_ANCHOR = 1e-60;

export function groupSessions(net: Net, b: Bush): void {
  for (let f = 0, k = 0, search = 0; f < net.sessions; f++) {
    if (f === net.firstSearched[search + 1]) search++;
    if (f + 1 < net.sessions && net.destination[f + 1] === net.destination[f]) continue;
    b.searchOf[k] = search;
    b.firstSession[++k] = f + 1;
  }
}

/**
 * What session f would send, but for its limit, at the price whose `inverse` is given. A steep power would explode as
 * the price falls, so above its anchor it follows its tangent.
 */
export function demandAt(b: Bush, f: i32, inverse: f64): f64 {
  const elasticity = b.elasticity[f];
  const ratio = b.anchorPrice[f] * inverse;
  let growth = ratio;
  if (elasticity === 0) growth = 1;
  else if (elasticity !== 1)
    growth = elasticity > 1 && ratio > 1 ? 1 + elasticity * (ratio - 1) : Math.pow(ratio, elasticity);
  return Lanes.min(LARGEST_DEMAND, b.anchorRate[f] * growth);
}

/** h: how fast that `demand` falls as the price rises. */
export function demandSlope(b: Bush, f: i32, inverse: f64, demand: f64): f64 {
  const elasticity = b.elasticity[f];
  const isTangent = elasticity > 1 && demand > b.anchorRate[f];
  return elasticity * inverse * (isTangent ? b.anchorRate[f] * b.anchorPrice[f] * inverse : demand);
}

/**
 * Fits each session's demand by a power law through its present rate. For an alpha of 1 or more that is exact. A flat
 * utility is bent to `leastCurvature`, which is a proximal term on the rate. A power law cannot leave 0, so a session
 * that wants more is taken to spend at least `leastSpend`.
 */
export function anchorUtilities(net: Net, b: Bush, leastCurvature: f64, leastSpend: f64): void {
  for (let f = 0; f < net.sessions; f++) {
    const isExact = net.form[f] !== CUSTOM && net.alpha[f] >= 1;
    let at: f64 = 1;
    if (!isExact) {
      const most = Lanes.min(net.rateBound, net.maxRate[f]);
      const lifted = Lanes.min(most, leastSpend / net.cheapest[f]);
      at = Lanes.min(most, Lanes.max(b.rate[f], LEAST_ANCHOR * most));
      if (lifted > at && marginalAt(net, f, lifted) > net.cheapest[f]) at = lifted;
    }
    b.anchorRate[f] = at;
    b.anchorPrice[f] = isExact ? net.weight[f] : marginalAt(net, f, at);
    b.elasticity[f] = 1 / Lanes.max(leastCurvature, curvatureAt(net, f, at));
  }
}
