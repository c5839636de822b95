import type { Paths } from "./strip.js";
import type { FlatPaths } from "./types.js";

/** A copy of the paths in the sessions' order, each session's heaviest first. */
export function flatten({ pathRange, pathRate, firstHop, hop }: Paths): FlatPaths {
  const sessions = pathRange.length / 2;
  const flat = {
    firstPath: new Int32Array(sessions + 1),
    firstHop: new Int32Array(pathRate.length + 1),
    links: new Int32Array(hop.length),
    rates: new Float64Array(pathRate.length),
  };
  const order: number[] = [];
  for (let f = 0, paths = 0, hops = 0; f < sessions; f++) {
    order.length = 0;
    for (let p = pathRange[2 * f]; p < pathRange[2 * f + 1]; p++) order.push(p);
    if (order.length > 1) order.sort((p, q) => pathRate[q] - pathRate[p]);
    for (const p of order) {
      for (let k = firstHop[p]; k < firstHop[p + 1]; k++) flat.links[hops++] = hop[k];
      flat.rates[paths] = pathRate[p];
      flat.firstHop[++paths] = hops;
    }
    flat.firstPath[f + 1] = paths;
  }
  return flat;
}
