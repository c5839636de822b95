// Lays out the paper's unknowns for a network, at the starting point.

import { FairflowError } from "../../errors.js";
import type { Block, Store } from "../../kernel/block.js";
import { flood, groupBy } from "../../problem/graph.js";
import { ARC } from "./layout.js";

export type ArcBlock = Block<typeof ARC>;

export interface ArcNetwork {
  nodes: number;
  tail: ArrayLike<number>;
  head: ArrayLike<number>;
  capacity: ArrayLike<number>;
  source: ArrayLike<number>;
  destination: ArrayLike<number>;
  /** 0 for a node that cannot be crossed. */
  transit?: ArrayLike<number>;
}

/** Some 1 GB of flows and prices. */
const MAX_PAIRS = 20_000_000;

export function refuseManyPairs(nodes: number, links: number, sessions: number): void {
  const pairs = (links + nodes) * sessions;
  if (pairs <= MAX_PAIRS) return;
  const reason = `this method stores (links + nodes) × sessions = ${pairs} values; the limit is ${MAX_PAIRS}.`;
  throw new FairflowError("too-large", "problem", `${reason} Use path-newton.`);
}

function copyOf(values: ArrayLike<number>): number[] {
  const copy: number[] = [];
  for (let i = 0; i < values.length; i++) copy.push(values[i]);
  return copy;
}

/** Links between the same two nodes, in twos. An odd one out is paired with the link of zeros. */
function pairLinks({ nodes, tail, head }: Pick<ArcNetwork, "nodes" | "tail" | "head">): [number, number][] {
  const pairs: [number, number][] = [];
  const open = new Map<number, [number, number]>();
  for (let l = 0; l < tail.length; l++) {
    const key = Math.min(tail[l], head[l]) * nodes + Math.max(tail[l], head[l]);
    const pair = open.get(key);
    if (pair) {
      pair[1] = l;
      open.delete(key);
    } else {
      pairs.push([l, tail.length]);
      open.set(key, pairs[pairs.length - 1]);
    }
  }
  return pairs;
}

/** The block with its graph in place, and no flow. The network's arrays must not be views of the store's memory. */
export function createEmptyArcBlock(store: Store, network: Omit<ArcNetwork, "destination">): ArcBlock {
  const { nodes, tail, head, capacity, source } = network;
  const sessions = source.length;
  const width = sessions + (sessions & 1);
  const pairs = pairLinks(network);
  const arc = store.create(ARC, { nodes, links: tail.length, sessions, width, edges: pairs.length });
  arc.tail.set(tail);
  arc.head.set(head);
  arc.capacity.set(capacity);
  arc.source.set(source);
  const { edge } = arc;
  for (let e = 0; e < pairs.length; e++) {
    const [first, second] = pairs[e];
    edge[4 * e] = tail[first] * width;
    edge[4 * e + 1] = head[first] * width;
    edge[4 * e + 2] = first * width;
    edge[4 * e + 3] = second * width;
  }
  return arc;
}

/**
 * Each session starts with C / (sessions + 1) on every link that lies on a walk from its source to its destination,
 * which passes neither on the way. On other links its flow has no interior, and is fixed at 0.
 */
export function createArcBlock(store: Store, network: ArcNetwork): ArcBlock {
  const { nodes } = network;
  // Copies, because the arrays may be views that the allocation detaches.
  const { tail: tails, head: heads, capacity: capacities, source: sources } = network;
  const [tail, head, capacity, source] = [tails, heads, capacities, sources].map(copyOf);
  const [destination, transit] = [network.destination, network.transit ?? []].map(copyOf);
  const arc = createEmptyArcBlock(store, { nodes, tail, head, capacity, source });
  const { sessions, width, flow, free, rate } = arc;
  const links = tail.map((_, l) => l);
  const [incoming, outgoing] = [groupBy(links, head, nodes), groupBy(links, tail, nodes)];
  const [reached, reaching]: number[][] = [new Array(nodes).fill(-1), new Array(nodes).fill(-1)];
  for (let f = 0; f < sessions; f++) {
    const crossable = (n: number): boolean => transit[n] !== 0 && n !== source[f] && n !== destination[f];
    flood(source[f], outgoing, head, crossable, reached, f);
    flood(destination[f], incoming, tail, crossable, reaching, f);
    for (const l of links) {
      const leaves = tail[l] === source[f] || (reached[tail[l]] === f && crossable(tail[l]));
      const arrives = head[l] === destination[f] || (reaching[head[l]] === f && crossable(head[l]));
      if (!leaves || !arrives) continue;
      flow[l * width + f] = capacity[l] / (sessions + 1);
      free[tail[l] * width + f] = 1;
      if (tail[l] === source[f]) rate[f] += flow[l * width + f];
    }
  }
  return arc;
}
