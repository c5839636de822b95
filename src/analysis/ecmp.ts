// Routing as an IGP does it: every node splits evenly over the links that start a least-cost path.
import TinyQueue from "tinyqueue";
import { invalid } from "../problem/checks.js";
import { groupBy } from "../problem/graph.js";
import type { Model } from "../problem/model.js";
import { readProblem } from "../problem/read.js";
import type { ProblemInput } from "../problem/types.js";
import { utilisationOf } from "./totals.js";

export interface EcmpRouting {
  /** By link. They may pass the capacities. */
  loads: Float64Array;
  /** The greatest load over capacity. */
  utilisation: number;
  /** The index of the first link that is so full. Absent if none has a load. */
  fullestLink?: number;
}

/** Costs that agree to this share are equal, so that 0.1 + 0.2 ties with 0.3. */
const TIE = 1e-12;

/** Forwards over the least-cost paths to one destination at a time. */
function forwarderOf({ shape, tail, head, capacity }: Model) {
  const live = [...capacity.keys()].filter((l) => capacity[l] > 0 && tail[l] !== head[l]);
  const incoming = groupBy(live, head, shape.nodes);
  const outgoing = groupBy(live, tail, shape.nodes);
  const cost = shape.costs ?? new Float64Array(shape.links).fill(1);
  const isClosed = new Uint8Array(shape.nodes);
  for (const node of shape.closed ?? []) isClosed[node] = 1;
  const distance = new Float64Array(shape.nodes);
  /** By link: whether it starts a least-cost path. */
  const isTight = new Uint8Array(shape.links);
  /** By node: its tight links whose heads are not yet in order, and its place in that order from 1. */
  const waiting = new Int32Array(shape.nodes);
  const place = new Int32Array(shape.nodes);

  /** Sends each node's `traffic` on to the destination `end`, and adds it to the `loads`. */
  function forward(end: number, traffic: Float64Array, loads: Float64Array): void {
    const { first, items } = outgoing;
    const order = orderNodes(end, search(end));
    for (let i = order.length - 1; i > 0; i--) {
      const node = order[i];
      let hops = 0;
      for (let k = first[node]; k < first[node + 1]; k++) {
        isTight[items[k]] &= Number(place[head[items[k]]] < place[node]);
        hops += isTight[items[k]];
      }
      for (let k = first[node]; k < first[node + 1]; k++) {
        if (!isTight[items[k]]) continue;
        loads[items[k]] += traffic[node] / hops;
        traffic[head[items[k]]] += traffic[node] / hops;
      }
    }
  }

  /** Dijkstra's search backwards from `end`. Returns the nodes that reach it, nearest first. */
  function search(end: number): number[] {
    const { first, items } = incoming;
    const settled: number[] = [];
    const queue = new TinyQueue([{ node: end, at: 0 }], byDistance);
    distance.fill(Infinity)[end] = 0;
    for (let next = queue.pop(); next; next = queue.pop()) {
      const { node, at } = next;
      if (at > distance[node]) continue;
      settled.push(node);
      if (node !== end && isClosed[node]) continue;
      for (let k = first[node]; k < first[node + 1]; k++) {
        const l = items[k];
        if (at + cost[l] >= distance[tail[l]]) continue;
        distance[tail[l]] = at + cost[l];
        queue.push({ node: tail[l], at: at + cost[l] });
      }
    }
    return settled;
  }

  /**
   * Each node after all the nodes that its tight links lead to. Links of cost 0 can close a loop, in which no node is ready.
   * The nearest then goes first, and leaves out the links that it waits for.
   */
  function orderNodes(end: number, settled: number[]): number[] {
    const { first, items } = incoming;
    waiting.fill(0);
    place.fill(0);
    for (const l of items) {
      const through = head[l] !== end && isClosed[head[l]] ? Infinity : distance[head[l]] + cost[l];
      isTight[l] = Number(through < Infinity && through <= distance[tail[l]] * (1 + TIE));
      waiting[tail[l]] += isTight[l];
    }
    const order: number[] = [];
    for (let i = 0, next = 0; i < settled.length; i++) {
      place[settled[i]] ||= order.push(settled[i]);
      for (; next < order.length; next++) {
        for (let k = first[order[next]]; k < first[order[next] + 1]; k++) {
          const from = tail[items[k]];
          if (isTight[items[k]] && --waiting[from] === 0) place[from] ||= order.push(from);
        }
      }
    }
    return order;
  }

  return forward;
}

const byDistance = (a: { at: number }, b: { at: number }): number => a.at - b.at;

/** The loads when the sessions send these rates. One that has no route is left out. */
export function ecmpOf(model: Model, rates: ArrayLike<number>): EcmpRouting {
  const { shape, capacity, source, destination } = model;
  const forward = forwarderOf(model);
  const { first, items } = groupBy(undefined, destination, shape.nodes);
  const [loads, traffic] = [new Float64Array(shape.links), new Float64Array(shape.nodes)];
  for (let end = 0; end < shape.nodes; end++) {
    if (first[end] === first[end + 1]) continue;
    traffic.fill(0);
    for (let k = first[end]; k < first[end + 1]; k++) traffic[source[items[k]]] += rates[items[k]];
    forward(end, traffic, loads);
  }
  const utilisation = utilisationOf(capacity, loads);
  const fullestLink = loads.findIndex((load, l) => load > 0 && load / capacity[l] === utilisation);
  return { loads, utilisation, ...(fullestLink >= 0 && { fullestLink }) };
}

/** The loads when every session sends its `maxRate`. Sessions' own `paths` play no part, and one that has no route is left out. */
export function routeByEcmp(problem: ProblemInput): EcmpRouting {
  const { model } = readProblem(problem);
  const unlimited = model.maxRate.indexOf(Infinity);
  if (unlimited >= 0)
    invalid(`sessions[${unlimited}].maxRate`, "is missing. ECMP routes a given demand, so every session needs one.");
  return ecmpOf(model, model.maxRate);
}

/** What routers are offered: the full demand, or if some session has none, the rates that were found. */
export function offeredRates(maxRate: Float64Array, rates: Float64Array): Float64Array {
  return maxRate.includes(Infinity) ? rates : maxRate;
}
