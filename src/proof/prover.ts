// Holds a solve's routings, prices them and certifies them. Every method ends here.

import { MIN_COST, UTILITY } from "../../assembly/problem/kind.js";
import type { Block } from "../kernel/block.js";
import type { Budget } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import { TANGLE } from "./layout.js";
import { chooseSearch, search } from "./pricing.js";
import { type Certified, capacityFor, createRoutes, type Routes, reserve } from "./routes.js";

export class Prover {
  /** The paths of the last search, at most one for each session. */
  readonly found: Routes;
  /** The least gap so far. Its routing is not handed out again. */
  best: Certified | undefined;
  readonly tangle: Block<typeof TANGLE>;
  private readonly routings: Routes[] = [];
  private hasSearched = false;

  constructor(
    readonly network: Network,
    private readonly budget: Budget,
  ) {
    const { nodes, links, sessions } = network.net;
    this.tangle = network.kernel.store.create(TANGLE, { nodes, links });
    this.found = createRoutes(network, sessions, 6 * sessions + 32);
  }

  /** A routing with this much room, whose contents may be overwritten: neither the best nor one that is `inUse`. */
  spare(paths: number, hops: number, inUse?: Routes): Routes {
    for (const routes of this.routings) {
      if (routes !== inUse && routes !== this.best?.routes) return reserve(this.network, routes, paths, hops);
    }
    const routes = createRoutes(this.network, capacityFor(paths) + 64, capacityFor(hops) + 512);
    this.routings.push(routes);
    return routes;
  }

  /** A spare routing with room for the paths of `routes` and those of the last search. */
  successor(routes: Routes): Routes {
    const { run } = this.network.kernel;
    const paths = run.pathCount(routes.ref) + run.pathCount(this.found.ref);
    return this.spare(paths, run.hopCount(routes.ref) + run.hopCount(this.found.ref), routes);
  }

  /** A copy of the last search's paths, with their rates and prices, which the next search leaves alone. */
  copyFound(): Routes {
    const { run } = this.network.kernel;
    const { ref } = this.found;
    const copy = this.spare(run.pathCount(ref), run.hopCount(ref));
    run.copyPaths(ref, copy.ref);
    run.copyPrices(ref, copy.ref);
    return copy;
  }

  /**
   * Pricing: finds every session's cheapest price at the prices of `priced`, and the wanted paths. Returns its work,
   * or 0 if the budget stopped it, which it can once there is a point to answer with.
   */
  price(priced: Routes, fewestHops = false): Run<number> {
    if (!this.hasSearched) chooseSearch(this.network, priced);
    this.hasSearched = true;
    return search({
      network: this.network,
      budget: this.budget,
      priced,
      found: this.found,
      fewestHops,
      mayStop: this.best !== undefined,
    });
  }

  /** Certifies a feasible routing against the last search, and keeps it if it is the best so far. */
  certify(routes: Routes, flows?: Certified["flows"]): number {
    const gap = this.gapOf(routes);
    if (gap < (this.best?.gap ?? Infinity)) this.best = { routes, gap, flows };
    return gap;
  }

  /** The gap of a routing at its own prices, searched afresh. Infinity if the budget stops the search. */
  *recertify(routes: Routes): Run<number> {
    const { kernel, net } = this.network;
    kernel.run.wantBelow(net.ref, 0);
    return (yield* this.price(routes, false)) ? this.gapOf(routes) : Infinity;
  }

  /** The methods that use the prover maximise a utility, or the factor on all demands, or carry those at least cost. */
  private gapOf(routes: Routes): number {
    const { kernel, net, model } = this.network;
    if (net.kind === UTILITY || kernel.backend !== "wasm") return kernel.run.certify(net.ref, routes.ref);
    if (net.kind === MIN_COST) return kernel.run.certifyCost(net.ref, routes.ref);
    const gap = kernel.run.certifyUtilisation(net.ref, routes.ref);
    // Any routing that fits ends the first stage of `least-cost`.
    return model.shape.objective === "least-cost" && routes.objectiveValue <= 1 ? 0 : gap;
  }
}
