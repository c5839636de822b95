// The gap, proved without any node seeing the whole.
import { bestRate, marginalAt, utilityGain } from "../../assembly/problem/utility.js";
import { FAR, type Talk } from "../methods/paper/site.js";
import type { Star } from "./star.js";

/** What the node sends of each commodity, less what comes in and starts there. */
function excessAt({ arc }: Star): number[] {
  const { links, commodities, width, tail, flow, free, rate, commodity } = arc;
  const excess: number[] = new Array(commodities).fill(0);
  for (let l = 0; l < links; l++)
    for (const k of excess.keys()) excess[k] += (tail[l] === 0 ? 1 : -1) * flow[l * width + k];
  for (const [f, k] of commodity.entries()) excess[k] -= rate[f];
  return excess.map((value, k) => free[k] * value);
}

/** Bellman-Ford: this node's distance to each destination over the links that its commodity may use, and its first link. */
function* search({ arc, setup, talk }: Star, lengths: number[]): Talk<{ distance: number[]; via: number[] }> {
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
  yield* talk.spread(() => [...distance], update);
  return { distance, via };
}

/**
 * The share of all rates that surely fits. A node that sends on less than it gets pushes the rest along the roomiest
 * paths. The flows then carry the rates in full, and the worst overload says by how much they must shrink.
 */
function* shareThatFits(star: Star): Talk<number> {
  const { arc, setup, talk } = star;
  const { via } = yield* search(
    star,
    Array.from(arc.slack, (slack) => 1 / slack),
  );
  const theirVia = yield* talk.exchange(via);
  const own = excessAt(star).map((excess) => Math.max(0, -excess));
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
  yield* talk.spread(() => pushed, update);
  const overloads = setup.links.map(
    ({ link, capacity }, l) =>
      pushed.reduce((sum, value, k) => sum + (via[k] === link ? value : 0), -arc.slack[l]) / capacity,
  );
  return 1 / (1 + (yield* talk.combine([], [Math.max(0, ...overloads)]))[0]);
}

export function* certifiedGap(star: Star): Talk<number> {
  const { arc, net, setup, talk } = star;
  const prices = Array.from(arc.price);
  const { distance: cheapest } = yield* search(star, prices);
  const share = yield* shareThatFits(star);
  const lift = setup.sources.reduce(
    (most, { commodity, priceFloor }) => Math.max(most, priceFloor / cheapest[commodity]),
    1,
  );
  const [scale] = yield* talk.combine([], [lift]);
  let absoluteGap = setup.links.reduce((sum, { capacity }, l) => sum + (capacity * scale * prices[l]) / 2, 0);
  let spend = 0;
  for (const [f, { commodity }] of setup.sources.entries()) {
    const [rate, price] = [share * arc.rate[f], scale * cheapest[commodity]];
    const best = bestRate(net, f, price, rate);
    absoluteGap += utilityGain(net, f, rate, best) - price * best;
    spend += rate * marginalAt(net, f, rate);
  }
  const totals = yield* talk.combine([absoluteGap, spend]);
  return Math.abs(totals[0]) < FAR && totals[1] < FAR ? totals[0] / totals[1] : Infinity;
}
