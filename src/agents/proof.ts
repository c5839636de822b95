// The gap, proved without any node seeing the whole.
import { bestRate, marginalAt, utilityGain } from "../../assembly/problem/utility.js";
import { type Coroutine, FAR } from "../methods/paper/site.js";
import type { LocalSubgraph } from "./local-subgraph.js";

/** What the node sends of each commodity, less what comes in and starts there. */
function excessAt({ arc }: LocalSubgraph): number[] {
  const { links, commodities, width, tail, flow, free, rate, commodity } = arc;
  const excess: number[] = new Array(commodities).fill(0);
  for (let l = 0; l < links; l++)
    for (const k of excess.keys()) excess[k] += (tail[l] === 0 ? 1 : -1) * flow[l * width + k];
  for (const [f, k] of commodity.entries()) excess[k] -= rate[f];
  return excess.map((value, k) => free[k] * value);
}

/** Bellman-Ford: this node's distance to each destination over the links that its commodity may use, and its first link. */
function* search(
  { arc, setup, conversation }: LocalSubgraph,
  lengths: number[],
): Coroutine<{ distance: number[]; via: number[] }> {
  const distance: number[] = new Array(arc.commodities).fill(FAR);
  const via = distance.map(() => -1);
  for (const k of setup.sinks) distance[k] = 0;
  const update = (heard: number[][]): boolean => {
    let hasChanged = false;
    for (const [l, { link, neighbour, outgoing }] of setup.links.entries()) {
      for (let k = 0; outgoing && k < arc.commodities; k++) {
        const through = lengths[l] + heard[neighbour][k];
        if (arc.flow[l * arc.width + k] > 0 && through < distance[k])
          [distance[k], via[k], hasChanged] = [through, link, true];
      }
    }
    return hasChanged;
  };
  yield* conversation.spread(() => [...distance], update);
  return { distance, via };
}

/**
 * The share of all rates that surely fits. A node that sends on less than it gets pushes the rest along the roomiest
 * paths. The flows then carry the rates in full, and the worst overload says by how much they must shrink.
 */
function* shareThatFits(subgraph: LocalSubgraph): Coroutine<number> {
  const { arc, setup, conversation } = subgraph;
  const { via } = yield* search(
    subgraph,
    Array.from(arc.slack, (slack) => 1 / slack),
  );
  const theirVia = yield* conversation.exchange(via);
  const own = excessAt(subgraph).map((excess) => Math.max(0, -excess));
  let pushed = own;
  const update = (heard: number[][]): boolean => {
    const last = pushed;
    pushed = own.map((rest, k) =>
      setup.links.reduce(
        (sum, { link, neighbour }) => sum + (via[k] >= 0 && theirVia[neighbour][k] === link ? heard[neighbour][k] : 0),
        rest,
      ),
    );
    return pushed.some((value, k) => value !== last[k]);
  };
  yield* conversation.spread(() => pushed, update);
  const overloads = setup.links.map(
    ({ link, capacity }, l) =>
      pushed.reduce((sum, value, k) => sum + (via[k] === link ? value : 0), -arc.slack[l]) / capacity,
  );
  return 1 / (1 + (yield* conversation.combine([], [Math.max(0, ...overloads)]))[0]);
}

export function* certifiedGap(subgraph: LocalSubgraph): Coroutine<number> {
  const { arc, net, setup, conversation } = subgraph;
  const prices = Array.from(arc.price);
  const { distance: cheapest } = yield* search(subgraph, prices);
  const share = yield* shareThatFits(subgraph);
  const lift = setup.sources.reduce(
    (most, { commodity, priceFloor }) => Math.max(most, priceFloor / cheapest[commodity]),
    1,
  );
  const [scale] = yield* conversation.combine([], [lift]);
  let absoluteGap = setup.links.reduce((sum, { capacity }, l) => sum + (capacity * scale * prices[l]) / 2, 0);
  let gapScale = 0;
  for (const [f, { commodity }] of setup.sources.entries()) {
    const [rate, price] = [share * arc.rate[f], scale * cheapest[commodity]];
    const best = bestRate(net, f, price, rate);
    absoluteGap += utilityGain(net, f, rate, best) - price * best;
    gapScale += rate * marginalAt(net, f, rate);
  }
  const totals = yield* conversation.combine([absoluteGap, gapScale]);
  return Math.abs(totals[0]) < FAR && totals[1] < FAR ? totals[0] / totals[1] : Infinity;
}
