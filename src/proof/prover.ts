// Holds a solve's routings, and certifies and tidies them. Every method ends here.

import type { Block } from "../kernel/block.js";
import type { Network } from "../kernel/network.js";
import { ROUTING } from "./layout.js";

export type Routes = Block<typeof ROUTING>;

export interface Certified {
  routes: Routes;
  gap: number;
}

export interface Tidied extends Certified {
  /** The least share of its session's rate that any path carries. */
  leastShare: number;
}

/** A link counts as idle with this many times √gap of it free, which is how well a gap fixes a load; within bounds. */
const [IDLE, LEAST_IDLE, MOST_IDLE] = [10, 1e-9, 0.5];
/** Dust is under this share of a session, and under this many times √tolerance, lest it show in the session's rate. */
const [LARGEST_DUST, DUST_OF_ROOT] = [1e-4, 0.1];
/** Dust may use up this share of what the tolerance leaves, since its loss is estimated to first order. */
const DUST_ALLOWANCE = 0.9;
/** The hops set aside for the new paths that uncrossing writes. A session that finds none left keeps its circle. */
const UNCROSSING_HOPS = 1e6;

/** Twice a small count, so that growth is rare; less over a large one, where memory is what matters. */
const capacityFor = (count: number): number => count + Math.min(count, 1e5 + (count >> 2));

/** The utility and the bound of a certified routing, in the problem's units. */
export function valueRoutes({ kernel, net, units }: Network, routes: Routes): { utility: number; bound: number } {
  const utility = kernel.run.sumUtility(net.ref, routes.ref) * units.utility;
  return { utility, bound: utility + routes.absoluteGap * units.utility };
}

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
    const routes = this.create(capacityFor(paths) + 64, capacityFor(hops) + 512);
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
    if (paths > routes.pathCapacity) store.grow(ROUTING, routes, { pathCapacity: capacityFor(paths) });
    if (hops > routes.hopCapacity) store.grow(ROUTING, routes, { hopCapacity: capacityFor(hops) });
    return routes;
  }

  /** Pricing: finds every session's cheapest price at the prices of `priced`, and the wanted paths. */
  price(priced: Routes, fewestHops = false): void {
    const { kernel, net } = this.network;
    this.tabled &&= kernel.backend === "wasm" && Boolean(kernel.run.fillTable(net.ref, priced.ref));
    const hops = kernel.run.findCheapest(net.ref, priced.ref, this.found.ref, this.tabled, fewestHops);
    if (hops <= this.found.hopCapacity) return;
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
    run.clearIdlePrices(
      net.ref,
      rough.ref,
      this.found.ref,
      Math.min(MOST_IDLE, IDLE * Math.sqrt(roughGap) + LEAST_IDLE),
    );
    run.wantBelow(net.ref, Infinity);
    this.price(this.found, true);
    const routes = this.successor(rough, Math.min(run.hopCount(rough.ref), UNCROSSING_HOPS));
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
    this.price(routes);
    return kernel.run.certify(net.ref, routes.ref);
  }

  private dropDust(routes: Routes, allowance: number, tolerance: number): number {
    const { kernel, net } = this.network;
    const largestShare = Math.min(LARGEST_DUST, DUST_OF_ROOT * Math.sqrt(tolerance));
    const leastShare = kernel.run.dropDust(net.ref, routes.ref, largestShare, DUST_ALLOWANCE * allowance);
    this.fill(routes);
    return leastShare;
  }

  private create(pathCapacity: number, hopCapacity: number): Routes {
    const { kernel, net } = this.network;
    return kernel.store.create(ROUTING, { links: net.links, sessions: net.sessions, pathCapacity, hopCapacity });
  }
}
