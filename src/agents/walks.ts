// The start of `createArcBlock`, found by a flood: the links that each commodity can use, and the flows on them.
import type { Coroutine } from "../methods/paper/site.js";
import type { LocalSubgraph } from "./local-subgraph.js";

/** Floods forwards from the sources and backwards from each destination. */
export function* discoverWalks(subgraph: LocalSubgraph): Coroutine<void> {
  const { commodities, sources, sinks, links, transit } = subgraph.setup;
  const { width, tail, head, capacity, flow, free, rate } = subgraph.arc;
  const leaves = new Float64Array(free.length);
  const arrives = new Float64Array(free.length);
  const isCrossable: boolean[] = new Array(commodities).fill(transit);
  for (const { commodity, isOnly } of sources) {
    leaves[commodity] = 1;
    if (isOnly) isCrossable[commodity] = false;
  }
  for (const k of sinks) {
    arrives[k] = 1;
    isCrossable[k] = false;
  }
  yield* subgraph.flood([leaves, arrives], () => {
    let hasChanged = false;
    for (const { neighbour, outgoing } of links) {
      const flags = outgoing ? arrives : leaves;
      for (let k = 0; k < commodities; k++) {
        if (!isCrossable[k] || flags[k] || !flags[(neighbour + 1) * width + k]) continue;
        flags[k] = 1;
        hasChanged = true;
      }
    }
    return hasChanged;
  });
  for (let l = 0; l < links.length; l++) {
    for (let k = 0; k < commodities; k++) {
      if (!leaves[tail[l] * width + k] || !arrives[head[l] * width + k]) continue;
      flow[l * width + k] = capacity[l] / (commodities + 1);
      free[tail[l] * width + k] = 1;
    }
    for (const [f, { commodity }] of sources.entries()) if (tail[l] === 0) rate[f] += flow[l * width + commodity];
  }
  yield* subgraph.share(free);
}
