// What an agent learns from the others before its first step.
import * as run from "../kernel/twin/index.js";
import { BarrierSchedule } from "../methods/paper/barrier-schedule.js";
import { chooseScaling, followRates } from "../methods/paper/scaling.js";
import type { Conversation, Talk } from "./conversation.js";
import type { Star } from "./star.js";

/** Floods forwards from the sources and backwards from each destination, to learn which links a commodity can use. */
function* discoverWalks(star: Star, talk: Conversation, firstRate: number): Talk<void> {
  const { commodities, sources, sinks, links, transit, nodes } = star.setup;
  const flags = (members: number[]): number[] => {
    const row = new Array(commodities).fill(0);
    for (const k of members) row[k] = 1;
    return row;
  };
  const [leaves, arrives] = [flags(sources.map(({ commodity }) => commodity)), flags(sinks)];
  const isOnly = flags(sources.filter((source) => source.isOnly).map(({ commodity }) => commodity));
  const crossable = arrives.map((ends, k) => transit && !isOnly[k] && !ends);
  let heard: number[][] = [];
  for (let round = 0; round < nodes; round++) {
    heard = yield* talk.exchange([...leaves, ...arrives]);
    for (const { neighbour, outgoing } of links) {
      for (let k = 0; k < commodities; k++) {
        if (crossable[k] && heard[neighbour][outgoing ? commodities + k : k]) (outgoing ? arrives : leaves)[k] = 1;
      }
    }
  }
  star.start([leaves, ...heard], [arrives, ...heard.map((row) => row.slice(commodities))], firstRate);
  yield* shareRow(star, talk, star.arc.free);
}

export function* shareRow(star: Star, talk: Conversation, array: Float64Array): Talk<void> {
  star.setNeighbourRows(array, yield* talk.exchange(star.row(array)));
}

/** Gives the star the network's sums by commodity, and returns the whole spend. */
export function* sumRates(star: Star, talk: Conversation): Talk<number> {
  const { arc, net } = star;
  run.sumCommodities(net, arc);
  const parts = [arc.commodityRate, arc.commoditySpend, arc.imbalance];
  arc.imbalance.set(star.excess().map(Math.abs));
  const [spend, ...sums] = yield* talk.combine([run.sumSpend(net, arc), ...parts.flatMap((part) => star.row(part))]);
  for (const [i, part] of parts.entries()) part.set(sums.slice(i * arc.commodities, (i + 1) * arc.commodities));
  return spend;
}

/** Finds the first point. Returns nothing in a part of the network without sessions. */
export function* start(star: Star, talk: Conversation): Talk<BarrierSchedule | undefined> {
  const { arc, setup } = star;
  const extremes = [Math.max(...arc.capacity.map((capacity) => -capacity)), Math.max(...arc.capacity)];
  const [links, narrowest, widest] = yield* talk.combine([arc.links / 2], extremes);
  const { isScaled, isSpread, firstRate } = chooseScaling(setup.sessions, setup.commodities, -narrowest, widest);
  arc.isScaled = Number(isScaled);
  yield* discoverWalks(star, talk, firstRate);
  for (let round = 0; isSpread && round <= setup.nodes; round++) {
    run.widenPaths(arc);
    yield* shareRow(star, talk, arc.widthIn);
    yield* shareRow(star, talk, arc.widthOut);
  }
  const spend = yield* sumRates(star, talk);
  const schedule = new BarrierSchedule(links, spend, setup.options, arc);
  if (isScaled) {
    followRates(run, arc, schedule.t);
    run.lowerFlows(arc);
  }
  run.invertLinks(arc);
  return spend > 0 ? schedule : undefined;
}
