// Writes a model into a kernel's memory, in the kernel's order and units.
import { CUSTOM, formOf } from "../../assembly/problem/utility.js";
import { scaledUtilities } from "../problem/custom-utility.js";
import { isLive, type LiveGraph, liveGraph, type Reach, reachOf } from "../problem/graph.js";
import type { AllowedPaths, Model, ModelShape } from "../problem/model.js";
import { carriesDemands } from "../problem/objective.js";
import { findUp } from "../problem/suffixes.js";
import { chooseUnits, scaledWeight, type Units } from "../problem/units.js";
import { isSame } from "../problem/vectors.js";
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
  const graph = liveGraph(model);
  return withValues(model, kernel, graph, writeGraph(model, kernel, graph));
}

/**
 * Compiles one model after another into the start of a kernel's memory, and empties the rest. It keeps the last graph for as
 * long as that holds. The result is the same as from `compile`.
 */
export class Compiler {
  private last: { shape: ModelShape; reach: Reach; served: number[]; net: Block<typeof NET>; end: number } | undefined;

  constructor(private readonly kernel: Kernel) {}

  compile(model: Model): Network {
    const { kernel } = this;
    const { shape } = model;
    let last = this.last?.shape === shape && hasLiveLinks(model, this.last.reach) ? this.last : undefined;
    const reach = last?.reach ?? reachOf(model);
    const graph = liveGraph(model, reach);
    if (last && isSame(last.served, graph.served)) kernel.store.release(last.end);
    else {
      this.last = undefined;
      kernel.store.release(0);
      last = { shape, reach, served: graph.served, net: writeGraph(model, kernel, graph), end: kernel.store.mark() };
      this.last = last;
    }
    return withValues(model, kernel, graph, last.net);
  }
}

/** Whether the model's live links are just those. */
function hasLiveLinks(model: Model, { incoming: { items } }: Reach): boolean {
  let count = 0;
  for (let l = 0; l < model.shape.links; l++) count += Number(isLive(model, l));
  return count === items.length && items.every((l) => model.capacity[l] > 0);
}

/** Writes all that no capacity, weight or limit changes, as long as it stays above 0. */
function writeGraph(
  model: Model,
  kernel: Kernel,
  { incoming, served, destinations, roots }: LiveGraph,
): Block<typeof NET> {
  const live = incoming.items;
  const { allowed, maxCost, utilities } = model.shape;
  const given = allowed && livePaths(allowed, model.capacity, served);
  const allowedPaths = given?.paths.length ?? 0;
  const net = kernel.store.create(NET, {
    nodes: model.shape.nodes,
    links: live.length,
    sessions: served.length,
    destinations,
    searches: roots,
    allowedPaths,
    allowedHops: Math.ceil(allowedPaths * (allowed?.meanHops ?? 0)),
    suffixes: allowed?.link.length ?? 0,
    costLimits: maxCost ? served.length : 0,
  });
  const { tail, head, transit, source, destination, form, alpha } = net;
  net.firstIn.set(incoming.first);
  transit.fill(1);
  for (const node of model.shape.closed ?? []) transit[node] = 0;
  for (let l = 0; l < live.length; l++) {
    tail[l] = model.tail[live[l]];
    head[l] = model.head[live[l]];
  }
  for (let f = 0; f < served.length; f++) {
    const origin = served[f];
    source[f] = model.source[origin];
    destination[f] = model.destination[origin];
    alpha[f] = model.alpha[origin];
    form[f] = utilities?.has(origin) ? CUSTOM : formOf(alpha[f]);
  }
  if (given) writeGivenPaths(allowed, given, kernelLinks(model, live), net);
  if (net.costLimits > 0 && maxCost) {
    net.maxCost.set(served.map((f) => maxCost[f]));
    net.linkCost.set(costsOf({ model, linkOrigin: live }));
  }
  kernel.run.planSearches(net.ref);
  return net;
}

/** Chooses the units, and writes the capacities, weights and limits in them. */
function withValues(model: Model, kernel: Kernel, graph: LiveGraph, net: Block<typeof NET>): Network {
  const { incoming, served, unreachable } = graph;
  const { allowed, maxCost, objective, utilities } = model.shape;
  const live = incoming.items;
  let narrowest = Infinity;
  let widest = 0;
  for (const l of live) {
    narrowest = Math.min(narrowest, model.capacity[l]);
    widest = Math.max(widest, model.capacity[l]);
  }
  const units = chooseUnits(model, served, narrowest, widest);
  const rateBound = (4 * live.length * widest) / units.rate;
  const mostLimit = carriesDemands(objective) ? Infinity : rateBound;
  const { capacity, weight, form, alpha, maxRate } = net;
  net.rateBound = rateBound;
  net.logRateUnit = Math.log(units.rate);
  for (let l = 0; l < live.length; l++) capacity[l] = model.capacity[live[l]] / units.rate;
  for (let f = 0; f < served.length; f++) {
    const limit = model.maxRate[served[f]] / units.rate;
    weight[f] = scaledWeight(model.weight[served[f]], form[f], alpha[f], units);
    maxRate[f] = limit < mostLimit ? limit : Infinity;
  }
  if (utilities) kernel.setUtilities(net, scaledUtilities(model, served, units.rate));
  kernel.run.findPriceFloors(net.ref);
  const isFree = (f: number): boolean => !allowed?.isGiven[f] && !(maxCost && maxCost[f] < Infinity);
  const searchers = createSearchers(kernel, net, served.some(isFree));
  return { kernel, model, net, searchers, units, linkOrigin: live, sessionOrigin: served, unreachable };
}

/** In CSR form, by the kernel's sessions. */
interface LivePaths {
  first: Int32Array;
  paths: Int32Array;
}

/** The given paths of the served sessions whose links are all up. */
function livePaths(allowed: AllowedPaths, capacity: Float64Array, served: number[]): LivePaths {
  const isUp = findUp(allowed, capacity);
  const first = new Int32Array(served.length + 1);
  const paths = new Int32Array(allowed.path.length);
  let count = 0;
  for (let f = 0; f < served.length; f++) {
    for (let p = allowed.first[served[f]]; p < allowed.first[served[f] + 1]; p++)
      if (isUp[allowed.path[p]]) paths[count++] = allowed.path[p];
    first[f + 1] = count;
  }
  return { first, paths: paths.subarray(0, count) };
}

function writeGivenPaths(allowed: AllowedPaths, live: LivePaths, linkIndex: number[], net: Block<typeof NET>): void {
  const { suffixLink } = net;
  net.firstAllowed.set(live.first);
  net.allowedPath.set(live.paths);
  net.firstSuffix.set(allowed.firstSuffix);
  net.suffixRest.set(allowed.rest);
  // No live path has a link that is down, so any link may stand in for it.
  for (let i = 1; i < suffixLink.length; i++) suffixLink[i] = Math.max(0, linkIndex[allowed.link[i]]);
}
