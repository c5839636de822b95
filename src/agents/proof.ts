// The gap, proved without any node seeing the whole.
import { bestRate, marginalAt, utilityGain } from "../../assembly/problem/utility.js";
import type { Conversation, Talk } from "./conversation.js";
import { FAR, type Star } from "./star.js";

/** Exchanges `values` and lets `update` change them, until no node's change. */
function* spread(talk: Conversation, values: () => number[], update: (heard: number[][]) => boolean): Talk<void> {
  for (let isUnsettled = true; isUnsettled; ) {
    let hasChanged = false;
    for (let round = 0; round <= 2 * talk.height; round++) hasChanged = update(yield* talk.exchange(values()));
    isUnsettled = (yield* talk.combine([], [Number(hasChanged)]))[0] > 0;
  }
}

/** Bellman-Ford: this node's distance to each destination over the links that its commodity may use, and its first link. */
function* search(
  { arc, setup }: Star,
  talk: Conversation,
  lengths: number[],
): Talk<{ distance: number[]; via: number[] }> {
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
  yield* spread(talk, () => [...distance], update);
  return { distance, via };
}

/**
 * The share of all rates that surely fits. A node that sends on less than it gets pushes the rest along the roomiest
 * paths. The flows then carry the rates in full, and the worst overload says by how much they must shrink.
 */
function* shareThatFits(star: Star, talk: Conversation): Talk<number> {
  const { arc, setup } = star;
  const { via } = yield* search(
    star,
    talk,
    Array.from(arc.slack, (slack) => 1 / slack),
  );
  const theirVia = yield* talk.exchange(via);
  const own = star.excess().map((excess) => Math.max(0, -excess));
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
  yield* spread(talk, () => pushed, update);
  const overloads = setup.links.map(
    ({ link, capacity }, l) =>
      pushed.reduce((sum, value, k) => sum + (via[k] === link ? value : 0), -arc.slack[l]) / capacity,
  );
  return 1 / (1 + (yield* talk.combine([], [Math.min(FAR, Math.max(0, ...overloads))]))[0]);
}

export function* certifiedGap(star: Star, talk: Conversation, t: number): Talk<number> {
  const { arc, net, setup } = star;
  const prices = setup.links.map((_, l) => star.price(l, t));
  const { distance: cheapest } = yield* search(star, talk, prices);
  const share = yield* shareThatFits(star, talk);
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
  const totals = yield* talk.combine([absoluteGap, spend].map((sum) => (Math.abs(sum) < FAR ? sum : FAR)));
  return totals[0] < FAR && totals[1] < FAR ? totals[0] / totals[1] : Infinity;
}
