// The barrier weights, and the units in which each node measures a commodity. Portable.
//
// Where capacities span decades, so do one commodity's prices: they are high behind a narrow link, and low past it.
// A proximal term in one unit for the whole commodity would freeze some flows and leave others loose.
import { lesser } from "../../problem/compare";

/** The barrier weights of a link's flows sum to this, beside the 1 of its slack. So do the sessions', for each link. */
export const WEIGHT_PER_LINK = 0.3;
/** This share of the commodities' weight is dealt out evenly, and the rest by spend. */
const EVEN_SHARE = 0.5;
/** The same for the sessions. It keeps one that sends nothing off its bound. */
const EVEN_SESSION_SHARE = 0.01;
/** A node's price scale is |w| and this share of its commodity's harmonic mean offer. */
const LEAST_PRICE_SHARE = 0.5;

/** Sums the rates and the spends by commodity. A session offers the price y + ζ, which moves more gently than U′(s). */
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

/** Follows the commodities' sums. `gapScale`, `links` and `sessions` are the whole network's. */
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
      // No more can pass a node than the commodity's whole spend buys at its price.
      d.flowScale[at] = lesser(rate, own / price);
    }
  }
  for (let f = 0; f < arc.sessions; f++) {
    const share = (arc.rate[f] * (d.marginal[f] + d.floorPrice[f])) / gapScale;
    d.sessionWeight[f] = WEIGHT_PER_LINK * links * (share + EVEN_SESSION_SHARE / sessions);
  }
}
