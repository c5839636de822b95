// A node's part of the unknowns, laid out for the kernels of the primal-dual scheme.
//
//   rows by node:   0 is this node, and 1 + n is neighbour n
//   rows by link:   the links out of this node, and then one link in from each neighbour
//
// A node owns the flows and prices of its outgoing links. Of an incoming link it keeps only what a sweep needs.
// The layout is fixed. When links, destinations or sessions change, a new subgraph takes over what still applies.
import type { Block } from "../../kernel/block.js";
import { HeapStore } from "../../kernel/twin/heap-store.js";
import { type ArcBlock, createEmptyArcBlock } from "../../methods/paper/arc-block.js";
import { ARC, DUALS } from "../../methods/paper/layout.js";
import { FAR } from "../../methods/paper/site.js";
import type { NodeId } from "../../problem/types.js";
import { createSessionsBlock, type SessionsBlock } from "../sessions.js";
import { type IdMap, indexOfIds, type OwnLink, type OwnSession } from "./local.js";

/** A net flow is at least this share of the flow itself. So a node whose flows all come back still has a way on. */
const LEAST_NET_SHARE = 1e-9;

export interface Members {
  /** One for each neighbour that takes part in the epoch. */
  links: readonly OwnLink[];
  destinations: readonly NodeId[];
  sessions: readonly OwnSession[];
}

export class Subgraph {
  /** The links of positive capacity, in the order of their rows. */
  readonly outLinks: OwnLink[];
  /** The neighbour at the head of each of those. */
  readonly heads: number[];
  readonly destinationIndex: IdMap<number>;
  readonly sessionIndex: IdMap<number>;
  /** Its `links` counts the outgoing ones. Only the sweeps, which go by edges, reach the others. */
  readonly arc: ArcBlock;
  readonly duals: Block<typeof DUALS>;
  readonly net: SessionsBlock;
  /** w, by node and destination. It is `FAR` where the node takes no traffic for that destination. */
  readonly prices: Float64Array;
  /** By outgoing link and destination: 1 where the last survey found that flow to run against its order of the nodes. */
  readonly isUphill: Float64Array;

  constructor(readonly members: Members) {
    const { links, destinations, sessions } = members;
    const store = new HeapStore();
    this.heads = [...links.keys()].filter((n) => links[n].capacity > 0);
    this.outLinks = this.heads.map((n) => links[n]);
    this.destinationIndex = indexOfIds(destinations);
    this.sessionIndex = indexOfIds(sessions.map(({ id }) => id));
    const graph = {
      nodes: 1 + links.length,
      tail: [...this.heads.map(() => 0), ...links.map((_, n) => 1 + n)],
      head: [...this.heads.map((n) => 1 + n), ...links.map(() => 0)],
      capacity: this.outLinks.map(({ capacity }) => capacity),
      source: sessions.map(() => 0),
      commodity: sessions.map(({ destination }) => this.destinationIndex.get(destination) as number),
    };
    this.arc = store.derive(ARC, createEmptyArcBlock(store, graph, destinations.length), []);
    this.arc.links = this.outLinks.length;
    this.arc.ownNodes = 1;
    const { nodes, width } = this.arc;
    this.duals = store.create(DUALS, { nodes, links: this.arc.links, sessions: sessions.length, width });
    this.net = createSessionsBlock(store, sessions);
    this.prices = new Float64Array(nodes * width).fill(FAR);
    this.isUphill = new Float64Array(this.arc.links * width);
  }

  /** Where the row of the link in from neighbour n begins. */
  inRow(n: number): number {
    return (this.arc.links + n) * this.arc.width;
  }

  /** The sum over the incoming links of an array by link and destination. */
  sumIn(array: Float64Array, k: number): number {
    let sum = 0;
    for (let n = 0; n < this.members.links.length; n++) sum += array[this.inRow(n) + k];
    return sum;
  }

  /** The flow of destination k on outgoing link l, less the flow that comes back from the same neighbour. */
  netFlow(flow: Float64Array, l: number, k: number): number {
    const forward = flow[l * this.arc.width + k];
    return Math.max(forward - flow[this.inRow(this.heads[l]) + k], LEAST_NET_SHARE * forward);
  }

  /** Copies the rows by outgoing link that both subgraphs have. */
  copyByLink(target: Float64Array, from: Subgraph, source: Float64Array): void {
    this.copyRows(target, from, source, matchLinks(this.outLinks, from.outLinks));
  }

  /** Takes over the unknowns of an earlier subgraph, where they still apply. New ones stay 0. */
  takeOver(earlier: Subgraph): void {
    const { arc, duals } = this;
    const neighbours = matchLinks(this.members.links, earlier.members.links);
    const outLinks = matchLinks(this.outLinks, earlier.outLinks);
    const after = (rows: number): Matches => neighbours.map((n) => (n === undefined ? n : rows + n));
    this.copyRows(this.prices, earlier, earlier.prices, [0, ...after(1)]);
    this.copyRows(arc.flow, earlier, earlier.arc.flow, [...outLinks, ...after(earlier.arc.links)]);
    this.copyRows(duals.reducedCost, earlier, earlier.duals.reducedCost, outLinks);
    this.copyRows(this.isUphill, earlier, earlier.isUphill, outLinks);
    for (const [l, old] of outLinks.entries()) {
      if (old === undefined) continue;
      arc.price[l] = earlier.arc.price[old];
      arc.slack[l] = earlier.arc.slack[old];
    }
    for (const [f, session] of this.members.sessions.entries()) {
      const old = earlier.indexOf(session);
      if (old === undefined) continue;
      arc.rate[f] = earlier.arc.rate[old];
      if (session !== earlier.members.sessions[old]) continue;
      for (const name of ["marginal", "floorPrice", "limitPrice"] as const) duals[name][f] = earlier.duals[name][old];
    }
  }

  /** The index of the session with that id and destination. Its utility and its limit may have changed since. */
  indexOf({ id, destination }: OwnSession): number | undefined {
    const f = this.sessionIndex.get(id);
    return f !== undefined && String(this.members.sessions[f].destination) === String(destination) ? f : undefined;
  }

  private copyRows(target: Float64Array, from: Subgraph, source: Float64Array, rows: Matches): void {
    const columns = this.members.destinations.map((id) => from.destinationIndex.get(id));
    for (const [row, oldRow] of rows.entries()) {
      for (const [k, oldK] of columns.entries()) {
        if (oldRow === undefined || oldK === undefined) continue;
        target[row * this.arc.width + k] = source[oldRow * from.arc.width + oldK];
      }
    }
  }
}

/** For each item of a list, its place in an earlier list, if it has one. */
type Matches = (number | undefined)[];

function matchLinks(links: readonly OwnLink[], earlier: readonly OwnLink[]): Matches {
  const index = indexOfIds(earlier.map(({ neighbour }) => neighbour));
  return links.map(({ neighbour }) => index.get(neighbour));
}
