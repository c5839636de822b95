// Minimise Σ cost × load, with θ fixed at 1.

import { Demands } from "./demands";
import { shrinkPaths } from "./warm-up";

/** A link's first price is its cost plus this. The costs are scaled to a mean of 1. */
const FIRST_TOLL = 0.5;

export class MinCost {
  static seed(net: Net, s: Interior, r: Routing): void {
    Demands.seed(net, s);
    for (let l = 0; l < net.links; l++) r.price[l] = net.baseCost[l] + FIRST_TOLL;
  }

  static fitWarmUp(net: Net, s: Interior, r: Routing, gap: f64): f64 {
    shrinkPaths(net, r, 1 - gap);
    return Demands.gapScale(net, s);
  }
}
