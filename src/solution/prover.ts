// Holds a solve's routings, and certifies and tidies them. Every method ends here.
import type { Block } from "../kernel/block.js";
import { ROUTING } from "../kernel/layouts.js";
import type { Network } from "../problem/compile.js";

export type Routes = Block<typeof ROUTING>;

export interface Certified {
  routes: Routes;
  gap: number;
}

export interface Tidied extends Certified {
  /** The least share of its session's rate that any path carries. */
  leastShare: number;
}

/** Twice a small count, so that growth is rare; less over a large one, where memory is what matters. */
const roomFor = (count: number): number => count + Math.min(count, 1e5 + (count >> 2));

export class Prover {
  /** The paths of the last search, at most one for each session. */
  readonly found: Routes;
  /** The least gap so far. Its routing is not handed out again. */
  best: Certified | undefined;
  private readonly routings: Routes[] = [];
  /** Whether searches use the table. Once it has given up, they do not try it again. */
  private tabled: boolean;

  constructor(private readonly network: Network) {
    const { sessions, tableBlocks } = network.net;
    this.tabled = tableBlocks > 0;
    this.found = this.create(sessions, 6 * sessions + 32);
  }

  /** A routing with this much room, whose contents may be overwritten: neither the best nor one that is `inUse`. */
  spare(paths: number, hops: number, inUse?: Routes): Routes {
    for (const routes of this.routings) {
      if (routes !== inUse && routes !== this.best?.routes) return this.reserve(routes, paths, hops);
    }
    const routes = this.create(roomFor(paths) + 64, roomFor(hops) + 512);
    this.routings.push(routes);
    return routes;
  }

  /** A spare routing with room for the paths of `routes`, those of the last search, and `more` hops. */
  successor(routes: Routes, more = 0): Routes {
    const { run } = this.network.kernel;
    const paths = run.pathCount(routes.ref) + run.pathCount(this.found.ref) + (more >> 2);
    return this.spare(paths, run.hopCount(routes.ref) + run.hopCount(this.found.ref) + more, routes);
  }

  reserve(routes: Routes, paths: number, hops: number): Routes {
    const { store } = this.network.kernel;
    if (paths > routes.pathRoom) store.grow(ROUTING, routes, { pathRoom: roomFor(paths) });
    if (hops > routes.hopRoom) store.grow(ROUTING, routes, { hopRoom: roomFor(hops) });
    return routes;
  }

  /** Finds every session's cheapest price at the prices of `priced`, and the wanted paths. */
  search(priced: Routes, fewestHops = false): void {
    const { kernel, net } = this.network;
    this.tabled &&= kernel.backend === "wasm" && Boolean(kernel.run.fillTable(net.ref, priced.ref));
    const hops = kernel.run.findCheapest(net.ref, priced.ref, this.found.ref, this.tabled, fewestHops);
    if (hops <= this.found.hopRoom) return;
    this.reserve(this.found, 0, hops);
    kernel.run.findCheapest(net.ref, priced.ref, this.found.ref, this.tabled, fewestHops);
  }

  /** Certifies a feasible routing against the last search, and keeps it if it is the best so far. */
  certify(routes: Routes): number {
    const { kernel, net } = this.network;
    const gap = kernel.run.certify(net.ref, routes.ref);
    if (gap < (this.best?.gap ?? Infinity)) this.best = { routes, gap };
    return gap;
  }

  /** Scales the rates down until they are feasible, and leaves exact sums. */
  shrink(routes: Routes): void {
    const { kernel, net } = this.network;
    kernel.run.sumRates(routes.ref);
    kernel.run.shrinkToFit(net.ref, routes.ref);
    kernel.run.sumRates(routes.ref);
  }

  /** Hands spare capacity to a feasible routing's paths, and leaves exact sums. */
  fill(routes: Routes): void {
    const { kernel, net } = this.network;
    kernel.run.fillSpare(net.ref, routes.ref);
    kernel.run.removeEmptyPaths(routes.ref);
    kernel.run.sumRates(routes.ref);
  }

  /**
   * A copy for people to install: no price on idle links, flows gathered on short paths, no dust. It gives up no
   * more utility than the tolerance leaves.
   */
  tidy({ routes: rough, gap: roughGap }: Certified, tolerance: number): Tidied {
    const { kernel, net } = this.network;
    const { run } = kernel;
    const allowed = Math.max(tolerance, roughGap);
    run.sumRates(rough.ref);
    run.clearIdlePrices(net.ref, rough.ref, this.found.ref, Math.min(0.5, 10 * Math.sqrt(roughGap) + 1e-9));
    run.wantBelow(net.ref, Infinity);
    this.search(this.found, true);
    // Uncrossing a session's paths writes new ones beside them.
    const routes = this.successor(rough, Math.min(run.hopCount(rough.ref), 1e6));
    run.gatherPaths(net.ref, rough.ref, this.found.ref, routes.ref);
    const leastShare = this.dropDust(routes, (allowed - roughGap) * rough.spend, tolerance);
    run.copyPrices(this.found.ref, routes.ref);
    const gap = run.certify(net.ref, routes.ref);
    if (gap <= allowed && routes.mismatch <= 2 * rough.mismatch + Math.sqrt(allowed))
      return { routes, gap, leastShare };
    // Some idle link's price was holding a session back, so the proof needs the prices as they were.
    run.copyPrices(rough.ref, routes.ref);
    return { routes, gap: this.recertify(routes), leastShare };
  }

  /** Drops the dust of a tidied routing whose flows have moved since, and certifies it again. */
  sweepDust({ routes, gap }: Certified, tolerance: number): Tidied {
    const leastShare = this.dropDust(routes, (tolerance - gap) * routes.spend, tolerance);
    return { routes, gap: this.recertify(routes), leastShare };
  }

  /** The gap of a routing at its own prices, searched afresh. */
  recertify(routes: Routes): number {
    const { kernel, net } = this.network;
    kernel.run.wantBelow(net.ref, 0);
    this.search(routes);
    return kernel.run.certify(net.ref, routes.ref);
  }

  private dropDust(routes: Routes, allowance: number, tolerance: number): number {
    const { kernel, net } = this.network;
    // A larger share would show in the session's rate, which the tolerance fixes to about its square root.
    const largestShare = Math.min(1e-4, 0.1 * Math.sqrt(tolerance));
    const leastShare = kernel.run.dropDust(net.ref, routes.ref, largestShare, 0.9 * allowance);
    this.fill(routes);
    return leastShare;
  }

  private create(pathRoom: number, hopRoom: number): Routes {
    const { kernel, net } = this.network;
    return kernel.store.create(ROUTING, { links: net.links, sessions: net.sessions, pathRoom, hopRoom });
  }
}
