// The best bound and the best routing of a min-cost subproblem, over all its engines.
//
// Newton's points overload a few links until the very end. Mixed with a routing that is known to fit, each of them still
// gives one that fits. So there is always an answer, and it only gets better.
import type { WasmKernels } from "../../build/bindings.js";
import type { Network } from "../kernel/network.js";
import { costUnit, type MinCost } from "../kernel/subproblem.js";
import { dot } from "../problem/vectors.js";
import { type Certified, createRoutes, type Routes, type Score } from "./routes.js";

export class CostProof implements Score {
  /** The least cost of a routing or a mix that fits, and a cost that none can beat. Both are in the kernel's unit of rate. */
  value: number;
  bound = 0;
  /** The prices, without the costs, that prove the bound. */
  prices: Float64Array;
  /** The problem's capacities. */
  readonly capacities: Float64Array;
  private readonly unit: number;

  constructor(
    private readonly network: Network,
    private readonly subproblem: MinCost,
    /** The cheapest routing that fits under the ceiling by itself. */
    public fitting: Certified,
  ) {
    this.capacities = network.net.capacity.slice();
    this.prices = new Float64Array(network.net.links);
    this.unit = costUnit(subproblem);
    this.value = this.costOf(fitting.routes);
  }

  get gap(): number {
    return this.value > 0 ? Math.max(0, 1 - this.bound / this.value) : 0;
  }

  costOf({ load }: Routes): number {
    return dot(this.subproblem.costs, load);
  }

  /** Takes in the bound of the last search, which was at those prices, with the costs, times `unit`. */
  takeBound(fullPrices: Float64Array, utilisation: number, unit = this.unit): void {
    const { costs, demands } = this.subproblem;
    const prices = fullPrices.map((price, l) => Math.max(0, price * unit - costs[l]));
    const bound = unit * dot(demands, this.network.net.cheapest) - utilisation * dot(this.capacities, prices);
    if (!(bound >= this.bound)) return;
    this.bound = bound;
    this.prices = prices;
  }

  /** Takes in a routing of the demands that was just searched. Returns whether its mix is the cheapest so far. */
  takeIn(routes: Routes): boolean {
    this.takeBound(routes.price, this.subproblem.ceiling);
    const share = this.shareOfFitting(routes);
    const value = (1 - share) * this.costOf(routes) + share * this.costOf(this.fitting.routes);
    if (!(value < this.value)) return false;
    this.value = value;
    return true;
  }

  /** The least share of the `fitting` routing with which this one fits under the ceiling. */
  shareOfFitting({ load }: Routes): number {
    const known = this.fitting.routes.load;
    let share = 0;
    for (let l = 0; l < load.length; l++) {
      const overload = load[l] - this.subproblem.ceiling * this.capacities[l];
      if (overload > 0) share = Math.max(share, overload / Math.max(overload, load[l] - known[l]));
    }
    return share;
  }

  /** That mix. Both routings must have their paths. */
  mix(routes: Routes): Routes {
    const run = this.network.kernel.run as WasmKernels;
    const both = [routes.ref, this.fitting.routes.ref] as const;
    const count = (size: (of: Routing) => number): number => size(both[0]) + size(both[1]);
    const mixed = createRoutes(this.network, count(run.pathCount), count(run.hopCount));
    run.mixPaths(...both, this.shareOfFitting(routes), mixed.ref);
    return mixed;
  }
}
