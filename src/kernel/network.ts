// Writes a model into a kernel's memory, in the kernel's order and units.
import { CUSTOM, formOf } from "../../assembly/problem/utility.js";
import { isUp } from "../problem/allowed-paths.js";
import { scaledUtilities } from "../problem/custom-utility.js";
import { liveGraph } from "../problem/graph.js";
import type { AllowedPaths, Model } from "../problem/model.js";
import { carriesDemands } from "../problem/objective.js";
import { chooseUnits, scaledWeight, type Units } from "../problem/units.js";
import type { Block } from "./block.js";
import type { Kernel } from "./kernel.js";
import { NET, type SEARCHER } from "./layout.js";
import { createSearchers } from "./shards.js";

export interface Network {
  kernel: Kernel;
  model: Model;
  net: Block<typeof NET>;
  /** One for each shard. A kernel that needs scratch for a tree may take the first. */
  searchers: Block<typeof SEARCHER>[];
  units: Units;
  /** The problem's index of each of the kernel's links and sessions. */
  linkOrigin: number[];
  sessionOrigin: number[];
  unreachable: number[];
}

/** The kernel's index of each of the problem's links, or −1 for one that cannot carry flow. */
export function kernelLinks(model: Model, linkOrigin: number[]): number[] {
  const index: number[] = new Array(model.shape.links).fill(-1);
  for (let l = 0; l < linkOrigin.length; l++) index[linkOrigin[l]] = l;
  return index;
}

/** The links' costs, in the kernel's order. */
export function costsOf({ model, linkOrigin }: Pick<Network, "model" | "linkOrigin">): Float64Array {
  const { costs } = model.shape;
  return costs ? new Float64Array(linkOrigin.map((l) => costs[l])) : new Float64Array(linkOrigin.length).fill(1);
}

export function compile(model: Model, kernel: Kernel): Network {
  const { incoming, served, unreachable, destinations, roots } = liveGraph(model);
  const live = incoming.items;
  let narrowest = Infinity;
  let widest = 0;
  for (const l of live) {
    narrowest = Math.min(narrowest, model.capacity[l]);
    widest = Math.max(widest, model.capacity[l]);
  }
  const units = chooseUnits(model, served, narrowest, widest);
  const { allowed, maxCost } = model.shape;
  let allowedPaths = 0;
  let allowedHops = 0;
  forLivePaths(model, served, (_, from, to) => {
    allowedPaths++;
    allowedHops += to - from;
  });
  const net = kernel.store.create(NET, {
    nodes: model.shape.nodes,
    links: live.length,
    sessions: served.length,
    destinations,
    searches: roots,
    allowedPaths,
    allowedHops,
    costLimits: maxCost ? served.length : 0,
  });
  const rateBound = (4 * live.length * widest) / units.rate;
  net.rateBound = rateBound;
  net.logRateUnit = Math.log(units.rate);

  const { tail, head, capacity, transit, source, destination, weight, form, alpha, maxRate } = net;
  net.firstIn.set(incoming.first);
  transit.fill(1);
  for (const node of model.shape.closed ?? []) transit[node] = 0;
  for (let l = 0; l < live.length; l++) {
    tail[l] = model.tail[live[l]];
    head[l] = model.head[live[l]];
    capacity[l] = model.capacity[live[l]] / units.rate;
  }
  for (let f = 0; f < served.length; f++) {
    const origin = served[f];
    const limit = model.maxRate[origin] / units.rate;
    source[f] = model.source[origin];
    destination[f] = model.destination[origin];
    alpha[f] = model.alpha[origin];
    form[f] = model.shape.utilities?.has(origin) ? CUSTOM : formOf(alpha[f]);
    weight[f] = scaledWeight(model.weight[origin], form[f], alpha[f], units);
    maxRate[f] = limit < rateBound || carriesDemands(model.shape.objective) ? limit : Infinity;
  }
  if (allowed) writeAllowedPaths(model, allowed, live, served, net);
  if (net.costLimits > 0 && maxCost) {
    net.maxCost.set(served.map((f) => maxCost[f]));
    net.linkCost.set(costsOf({ model, linkOrigin: live }));
  }
  if (model.shape.utilities) kernel.setUtilities(net, scaledUtilities(model, served, units.rate));
  kernel.run.findPriceFloors(net.ref);
  kernel.run.planSearches(net.ref);
  const isFree = (f: number): boolean => !allowed?.isGiven[f] && !(maxCost && maxCost[f] < Infinity);
  const searchers = createSearchers(kernel, net, served.some(isFree));
  return { kernel, model, net, searchers, units, linkOrigin: live, sessionOrigin: served, unreachable };
}

/** Calls `visit` for each given path of the served sessions whose links are all up. */
function forLivePaths(
  model: Model,
  served: number[],
  visit: (session: number, from: number, to: number) => void,
): void {
  const { allowed } = model.shape;
  if (!allowed) return;
  const { first, firstHop } = allowed;
  const areAllUp = model.capacity.every((capacity) => capacity > 0);
  for (let f = 0; f < served.length; f++) {
    for (let p = first[served[f]]; p < first[served[f] + 1]; p++)
      if (areAllUp || isUp(allowed, p, model.capacity)) visit(f, firstHop[p], firstHop[p + 1]);
  }
}

function writeAllowedPaths(
  model: Model,
  { hop }: AllowedPaths,
  live: number[],
  served: number[],
  net: Block<typeof NET>,
): void {
  const index = Int32Array.from(kernelLinks(model, live));
  const { firstAllowed, firstAllowedHop, allowedHop } = net;
  let paths = 0;
  forLivePaths(model, served, (f, from, to) => {
    let at = firstAllowedHop[paths];
    for (let k = from; k < to; k++) allowedHop[at++] = index[hop[k]];
    firstAllowedHop[++paths] = at;
    firstAllowed[f + 1]++;
  });
  for (let f = 0; f < served.length; f++) firstAllowed[f + 1] += firstAllowed[f];
}
