// Keeps a node's point in the interior after a change. Each link and each source mends its own unknowns, and tells no one.
import { WEIGHT_PER_LINK } from "../../../assembly/paper/primal-dual/scales.js";
import { bestRate, marginalAt } from "../../../assembly/problem/utility.js";
import { FAR } from "../../methods/paper/site.js";
import type { Subgraph } from "./subgraph.js";

/** A flow that opens takes at most this share of its destination's flow scale. More would start cycles of flow. */
const OPENING_SHARE = 0.01;
/** A new or changed session moves to its best rate at the present price, but by no more than this factor. */
const MOST_RESPONSE = 4;
/** The rate of a new or changed session stays this share under its limit. */
const ROOM_UNDER_LIMIT = 0.01;

/** Opens the flows that have become usable and closes the others, and fits each link's load and slack to its capacity. */
export function mendLinks(graph: Subgraph, mu: number, isDestination: (k: number) => boolean): void {
  const { arc, duals, prices, heads } = graph;
  const { links, commodities, width, flow, free } = arc;
  free.fill(0);
  for (let l = 0; l < links; l++) {
    const capacity = arc.capacity[l];
    if (arc.price[l] === 0) arc.price[l] = mu / capacity;
    let load = 0;
    for (let k = 0, at = l * width; k < commodities; k++, at++) {
      const onward = prices[(1 + heads[l]) * width + k];
      // The kernels pass over a closed flow, so they would leave its scaling as it was.
      if (prices[k] === FAR || onward === FAR || isDestination(k))
        flow[at] = duals.reducedCost[at] = arc.scaling[at] = 0;
      else if (flow[at] === 0) {
        const weight = duals.commodityWeight[k];
        const most = Math.min((capacity * weight) / (2 * WEIGHT_PER_LINK), OPENING_SHARE * duals.flowScale[k]);
        duals.reducedCost[at] = Math.max((weight * mu) / most, arc.price[l] + onward - prices[k]);
        flow[at] = (weight * mu) / duals.reducedCost[at];
      }
      if (flow[at] > 0) free[k] = 1;
      load += flow[at];
    }
    fitToCapacity(graph, l, load);
  }
}

/** The slack takes up a change, unless it would lose over half of itself. Then the flows shrink with it. */
function fitToCapacity({ arc }: Subgraph, l: number, load: number): void {
  const { capacity, slack, flow, width } = arc;
  const spare = capacity[l] - load;
  if (spare > slack[l] / 2) {
    slack[l] = spare;
    return;
  }
  const fit = capacity[l] / (load + slack[l]);
  slack[l] *= fit;
  for (let at = l * width; at < (l + 1) * width; at++) flow[at] *= fit;
}

/** Gives a new or changed session its rate. `rate[f]` holds its earlier rate, or a guess. */
export function respondToPrice({ arc, duals, net, prices }: Subgraph, f: number): void {
  const earlier = arc.rate[f];
  const price = Math.max(0, prices[arc.commodity[f]]);
  const best = Math.max(earlier / MOST_RESPONSE, Math.min(MOST_RESPONSE * earlier, bestRate(net, f, price, earlier)));
  arc.rate[f] = Math.min(best, (1 - ROOM_UNDER_LIMIT) * net.maxRate[f]);
  duals.marginal[f] = marginalAt(net, f, arc.rate[f]);
}

/** Gives the same session multipliers that close the distance between its marginal utility and its price. */
export function startMultipliers({ arc, duals, net, prices }: Subgraph, f: number, mu: number): void {
  const rate = arc.rate[f];
  const room = net.maxRate[f] - rate;
  const surplus = duals.marginal[f] - prices[arc.commodity[f]];
  const product = duals.sessionWeight[f] * mu;
  duals.floorPrice[f] = Math.max(product / rate, net.alpha[f] === 0 ? -surplus : 0);
  duals.limitPrice[f] = Math.max(product / room, room < rate ? surplus : 0);
}
