// The barrier weights, and the units in which each node measures a commodity. Portable.
//
// Where capacities span decades, so do one commodity's prices: they are high behind a narrow link, and low past it.
// A proximal term in one unit for the whole commodity would freeze some flows and leave others loose.
import { lesser } from "../../problem/compare";

/**
 * The barrier weights of a link's flows sum to this, beside the weight 1 of its slack. The sessions' weights sum to
 * about this times the number of links.
 */
export const WEIGHT_PER_LINK = 0.3;
/**
 * This share of the commodities' barrier weight is split evenly. The rest is in proportion to each commodity's part of
 * the gap's scale.
 */
const EVEN_SHARE = 0.5;
/**
 * This share of the sessions' barrier weight is added, split evenly. It keeps a session that sends nothing off its
 * bound s ≥ 0.
 */
const EVEN_SESSION_SHARE = 0.01;
/**
 * A node's price scale is |w| plus this share of the harmonic mean of y + ζ over its commodity's sessions, weighted by
 * rate.
 */
const LEAST_PRICE_SHARE = 0.5;

/**
 * Sums s, s × offer and s / offer by commodity. A session's offer is the price y + ζ, which moves more gently than
 * U′(s).
 */
export function sumOffers(arc: Arc, d: Duals): void {
  for (let k = 0; k < arc.commodities; k++)
    arc.commodityRate[k] = arc.commodityGapScale[k] = d.commodityRatePerPrice[k] = 0;
  for (let f = 0; f < arc.sessions; f++) {
    const k = arc.commodity[f];
    const offer = d.marginal[f] + d.floorPrice[f];
    arc.commodityRate[k] += arc.rate[f];
    arc.commodityGapScale[k] += arc.rate[f] * offer;
    d.commodityRatePerPrice[k] += arc.rate[f] / offer;
  }
}

/**
 * Sets the barrier weights and the nodes' scales from the sums of `sumOffers`. `gapScale`, `links` and `sessions` are
 * the whole network's.
 */
export function setScales(arc: Arc, d: Duals, gapScale: f64, links: f64, sessions: f64): void {
  const width = arc.width;
  for (let k = 0; k < arc.commodities; k++) {
    const rate = arc.commodityRate[k];
    const own = arc.commodityGapScale[k];
    if (!(rate > 0)) continue;
    d.commodityWeight[k] = WEIGHT_PER_LINK * (((1 - EVEN_SHARE) * own) / gapScale + EVEN_SHARE / arc.commodities);
    const leastPrice = (LEAST_PRICE_SHARE * rate) / d.commodityRatePerPrice[k];
    for (let at = k, end = arc.nodes * width; at < end; at += width) {
      const price = Math.abs(d.nodePrice[at]) + leastPrice;
      d.priceScale[at] = arc.free[at] * price;
      // The flow through a node is at most the commodity's part of the gap's scale, divided by the node's price.
      d.flowScale[at] = lesser(rate, own / price);
    }
  }
  for (let f = 0; f < arc.sessions; f++) {
    const share = (arc.rate[f] * (d.marginal[f] + d.floorPrice[f])) / gapScale;
    d.sessionWeight[f] = WEIGHT_PER_LINK * links * (share + EVEN_SESSION_SHARE / sessions);
  }
}
