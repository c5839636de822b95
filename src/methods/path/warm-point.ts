import { kernelLinks, type Network } from "../../kernel/network.js";
import { type Routes, reserve } from "../../proof/routes.js";
import type { WarmPoint } from "../job.js";

/**
 * A link's warm price is at least this share of the seeded price in `routes`, because the method needs every price
 * positive.
 */
const LEAST_PRICE = 1e-13;

/**
 * Writes a warm point to `routes`, in the kernel's order and units: its prices, and those paths whose links are all up.
 */
export function writeWarmPoint(network: Network, warm: WarmPoint, routes: Routes): void {
  const { model, units, linkOrigin, sessionOrigin } = network;
  reserve(network, routes, warm.pathRate.length, warm.hop.length);
  const { firstPath, firstHop, hop, rate, total, price } = routes;
  const index = kernelLinks(model, linkOrigin);
  for (let l = 0; l < linkOrigin.length; l++) {
    price[l] = Math.max((warm.price[linkOrigin[l]] * units.rate) / units.utility, LEAST_PRICE * price[l]);
  }
  total.fill(0);
  let paths = 0;
  for (let f = 0; f < sessionOrigin.length; f++) {
    for (let p = warm.pathRange[2 * sessionOrigin[f]]; p < warm.pathRange[2 * sessionOrigin[f] + 1]; p++) {
      let at = firstHop[paths];
      let k = warm.firstHop[p];
      for (; k < warm.firstHop[p + 1] && index[warm.hop[k]] >= 0; k++) hop[at++] = index[warm.hop[k]];
      rate[paths] = warm.pathRate[p] / units.rate;
      total[f] += rate[paths];
      if (k === warm.firstHop[p + 1] && rate[paths] > 0) firstHop[++paths] = at;
    }
    firstPath[f + 1] = paths;
  }
}

/** Writes to `routes` the paths and prices of `from`, which is a routing of this same subproblem. */
export function writeRoutes(network: Network, from: Routes, routes: Routes): void {
  const { run } = network.kernel;
  reserve(network, routes, run.pathCount(from.ref), run.hopCount(from.ref));
  run.copyPaths(from.ref, routes.ref);
  routes.price.set(routes.price.map((seeded, l) => Math.max(from.price[l], LEAST_PRICE * seeded)));
}
