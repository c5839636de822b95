// Routing as an IGP does it: every node splits evenly over the links that start a least-cost path.
import TinyQueue from "tinyqueue";
import { invalid } from "../problem/checks.js";
import { type Groups, groupBy } from "../problem/graph.js";
import type { Model } from "../problem/model.js";
import { readProblem } from "../problem/read.js";
import type { ReadonlyProblem } from "../problem/types.js";
import { utilisationOf } from "./totals.js";

export interface EcmpRouting {
  /** By link. They may pass the capacities. */
  loads: Float64Array;
  /** The greatest load over capacity. */
  utilisation: number;
}

/** Costs that agree to this share are equal, so that 0.1 + 0.2 ties with 0.3. */
const TIE = 1e-12;

interface Graph extends Pick<Model, "tail" | "head"> {
  incoming: Groups;
  outgoing: Groups;
  cost: ArrayLike<number>;
  closed: Set<number>;
}

/** Dijkstra's search backwards from `end`. Returns the nodes that reach it, nearest first. */
function search({ tail, incoming, cost, closed }: Graph, end: number, distance: Float64Array): number[] {
  const settled: number[] = [];
  const queue = new TinyQueue([{ node: end, at: 0 }], (a, b) => a.at - b.at);
  distance.fill(Infinity)[end] = 0;
  for (let next = queue.pop(); next; next = queue.pop()) {
    const { node, at } = next;
    if (at > distance[node]) continue;
    settled.push(node);
    if (node !== end && closed.has(node)) continue;
    for (let k = incoming.first[node]; k < incoming.first[node + 1]; k++) {
      const l = incoming.items[k];
      if (at + cost[l] >= distance[tail[l]]) continue;
      distance[tail[l]] = at + cost[l];
      queue.push({ node: tail[l], at: at + cost[l] });
    }
  }
  return settled;
}

/**
 * Each node with its next hops, after all the nodes that they lead to. Links of cost 0 can close a loop, in which no node is
 * ready. The nearest then goes first, without the links that it waits for.
 */
function orderHops(graph: Graph, settled: number[], distance: Float64Array): [node: number, hops: number[]][] {
  const { tail, head, incoming, outgoing, cost, closed } = graph;
  const isTight = (l: number): boolean =>
    (head[l] === settled[0] || !closed.has(head[l])) && distance[head[l]] + cost[l] <= distance[tail[l]] * (1 + TIE);
  const linksOf = ({ first, items }: Groups, node: number): number[] =>
    items.slice(first[node], first[node + 1]).filter(isTight);
  const waiting = new Int32Array(distance.length);
  for (const node of settled) waiting[node] = linksOf(outgoing, node).length;
  const isDone = new Uint8Array(distance.length);
  const order: [number, number[]][] = [];
  for (const nearest of settled) {
    for (let ready = [nearest], node = ready.pop(); node !== undefined; node = ready.pop()) {
      if (isDone[node]) continue;
      order.push([node, linksOf(outgoing, node).filter((l) => isDone[head[l]])]);
      isDone[node] = 1;
      for (const l of linksOf(incoming, node)) if (--waiting[tail[l]] === 0) ready.push(tail[l]);
    }
  }
  return order;
}

/** The loads when every session sends its `maxRate`. Sessions' own `paths` play no part, and one that has no route is left out. */
export function routeByEcmp(problem: ReadonlyProblem): EcmpRouting {
  const { shape, tail, head, capacity, source, destination, maxRate } = readProblem(problem).model;
  const unlimited = maxRate.indexOf(Infinity);
  if (unlimited >= 0)
    invalid(`sessions[${unlimited}].maxRate`, "is missing. ECMP routes a given demand, so every session needs one.");
  const live = [...capacity.keys()].filter((l) => capacity[l] > 0 && tail[l] !== head[l]);
  const [incoming, outgoing] = [head, tail].map((end) => groupBy(live, end, shape.nodes));
  const graph = {
    tail,
    head,
    incoming,
    outgoing,
    cost: shape.costs ?? capacity.map(() => 1),
    closed: new Set(shape.closed),
  };
  const { first, items } = groupBy([...maxRate.keys()], destination, shape.nodes);
  const [loads, distance, traffic] = [shape.links, shape.nodes, shape.nodes].map((size) => new Float64Array(size));
  for (let end = 0; end < shape.nodes; end++) {
    if (first[end] === first[end + 1]) continue;
    traffic.fill(0);
    for (const f of items.slice(first[end], first[end + 1])) traffic[source[f]] += maxRate[f];
    for (const [node, hops] of orderHops(graph, search(graph, end, distance), distance).reverse()) {
      for (const l of hops) {
        loads[l] += traffic[node] / hops.length;
        traffic[head[l]] += traffic[node] / hops.length;
      }
    }
  }
  return { loads, utilisation: utilisationOf(capacity, loads) };
}
