// Routings in the kernel's memory, and their values.
import type { Block } from "../kernel/block.js";
import type { Network } from "../kernel/network.js";
import { type FLOWS, ROUTING } from "./layout.js";

export type Routes = Block<typeof ROUTING>;

export interface Certified {
  routes: Routes;
  gap: number;
  /** In place of the routing's paths. */
  flows?: Block<typeof FLOWS>;
}

/** Twice a small count, so that growth is rare; less over a large one, where memory is what matters. */
export const capacityFor = (count: number): number => count + Math.min(count, 1e5 + (count >> 2));

export function createRoutes({ kernel, net }: Network, pathCapacity: number, hopCapacity: number): Routes {
  return kernel.store.create(ROUTING, { links: net.links, sessions: net.sessions, pathCapacity, hopCapacity });
}

/** A new routing with the prices and the certificate of this one, and no paths. */
export function copyProof(network: Network, routes: Routes): Routes {
  const copy = createRoutes(network, 0, 0);
  copy.price.set(routes.price);
  copy.absoluteGap = routes.absoluteGap;
  copy.spend = routes.spend;
  copy.objectiveBound = routes.objectiveBound;
  return copy;
}

/** Grows a routing until it has this much room. */
export function reserve({ kernel: { store } }: Network, routes: Routes, paths: number, hops: number): Routes {
  if (paths > routes.pathCapacity) store.grow(ROUTING, routes, { pathCapacity: capacityFor(paths) });
  if (hops > routes.hopCapacity) store.grow(ROUTING, routes, { hopCapacity: capacityFor(hops) });
  return routes;
}

/** Scales the rates down until they are feasible, and leaves exact sums. */
export function shrink({ kernel: { run }, net }: Network, routes: Routes): void {
  run.sumRates(routes.ref);
  run.shrinkToFit(net.ref, routes.ref);
  run.sumRates(routes.ref);
}

/** Hands spare capacity to a feasible routing's paths, and leaves exact sums. */
export function fill({ kernel: { run }, net }: Network, routes: Routes): void {
  run.fillSpare(net.ref, routes.ref);
  run.removeEmptyPaths(routes.ref);
  run.sumRates(routes.ref);
}

/** In the problem's units. */
export interface Score {
  value: number;
  bound: number;
}

export function valueRoutes({ kernel, net, units, model }: Network, routes: Routes): Score {
  if (model.shape.objective) return { value: routes.objectiveValue, bound: routes.objectiveBound };
  const value = kernel.run.sumUtility(net.ref, routes.ref) * units.utility;
  return { value, bound: value + routes.absoluteGap * units.utility };
}
