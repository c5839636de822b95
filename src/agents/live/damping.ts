// What keeps a live node's steps tame, although a few sweeps solve the dual system only roughly.
import type { Subgraph } from "./subgraph.js";

/** A flow that runs uphill pays a toll. As a share of its node's price, that is the last proved gap, but at most this. */
const MOST_TOLL = 0.01;
/** The toll rises by this share of the price for each flow scale that runs uphill. That drains a large cycle quickly. */
const TOLL_PER_FLOW = 0.3;
/** A node's flow scale for a destination is at most this many times the traffic that it has for it. */
const MOST_SCALE_OF_TRAFFIC = 5;
/** A rate grows by at most this factor in a step. */
const MOST_GROWTH = 3;
/** A node's price rises by at most this many price scales in a step. */
const MOST_RISE = 3;
/** A node's price falls by at most this many price scales in a step. */
const MOST_FALL = 0.5;

/**
 * A destination's flow scale is that of all its sessions. At a node that passes far less, it would tie the node's
 * price so firmly to its neighbours' that a small session could not move them.
 */
export function limitFlowScales(graph: Subgraph): void {
  const { arc, duals } = graph;
  const arriving = graph.members.destinations.map((_, k) => graph.sumIn(arc.flow, k));
  for (const [f, k] of arc.commodity.entries()) arriving[k] += arc.rate[f];
  for (const [k, own] of arriving.entries()) {
    let leaving = 0;
    for (let l = 0; l < arc.links; l++) leaving += arc.flow[l * arc.width + k];
    duals.flowScale[k] = Math.min(duals.flowScale[k], MOST_SCALE_OF_TRAFFIC * Math.max(own, leaving));
  }
}

/**
 * Sets the neighbours' prices as the kernels see them. Every cycle of flow runs uphill somewhere, so a toll there drains
 * it, even over free links. Traffic on its way down pays nothing, so the tolls do not bend the optimum.
 */
export function addTolls({ arc, duals, prices, heads, isUphill }: Subgraph, gap: number): void {
  const { links, commodities, width, flow } = arc;
  const toll = Math.min(MOST_TOLL, gap);
  for (let l = 0; l < links; l++) {
    for (let k = 0; k < commodities; k++) {
      const at = l * width + k;
      const head = (1 + heads[l]) * width + k;
      const size = Math.max(flow[at], Math.min(arc.capacity[l], duals.flowScale[k]));
      const share = isUphill[at] * (toll + (TOLL_PER_FLOW * flow[at]) / size);
      duals.nodePrice[head] = flow[at] > 0 ? prices[head] + share * duals.priceScale[k] : 0;
    }
  }
}

/** A utility that is flatter than the logarithm gets a proximal term of that weight, for the curvature that it lacks. */
export function dampSources({ arc, duals, net }: Subgraph, weight: number): void {
  for (const [f, k] of arc.commodity.entries()) {
    if (net.alpha[f] >= 1) continue;
    const size = Math.max(arc.rate[f], Math.min(duals.flowScale[k], net.maxRate[f]));
    const proximal = (weight * (1 - net.alpha[f]) * duals.priceScale[k]) / size;
    arc.sourceInverse[f] = 1 / (1 / arc.sourceInverse[f] + proximal);
  }
}

/** At a node with almost no traffic, the least imbalance would throw the price far off, and so draw traffic in or drive it out. */
export function limitPriceSteps({ arc, duals }: Subgraph): void {
  const { commodities, potential: step } = arc;
  for (let k = 0; k < commodities; k++)
    step[k] = Math.max(-MOST_FALL * duals.priceScale[k], Math.min(MOST_RISE * duals.priceScale[k], step[k]));
}

/** While a source's price is far too low, its rate would run away. It may not go far past what the node's links carry. */
export function limitRateSteps({ arc }: Subgraph): void {
  const outCapacity = arc.capacity.reduce((sum, capacity) => sum + capacity, 0);
  for (const [f, rate] of arc.rate.entries()) {
    const most = Math.max(rate, MOST_GROWTH * Math.min(rate, outCapacity));
    arc.rateStep[f] = Math.min(arc.rateStep[f], most - rate);
  }
}
