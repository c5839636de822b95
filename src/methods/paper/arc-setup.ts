// What the two link-by-session methods share: their block, and the way from its flows to a certified routing.

import { createFlowGraph, type FlowGraph } from "../../flow/graph.js";
import type { Run } from "../../kernel/slices.js";
import { fill, type Routes, reserve, shrink } from "../../proof/routes.js";
import type { Job } from "../job.js";
import { type ArcBlock, createArcBlock, refuseManyPairs } from "./arc-block.js";

/** Link and session pairs to work through between two looks at the clock: some milliseconds. */
const SLICE = 4e6;

export class ArcSetup {
  readonly arc: ArcBlock;
  /** The sweeps or rounds that make one slice of work. */
  readonly slice: number;
  private readonly graph: FlowGraph;

  constructor(private readonly job: Job) {
    const { kernel, net } = job.network;
    const { nodes, links, sessions } = net;
    refuseManyPairs(nodes, links, sessions);
    this.slice = Math.ceil(SLICE / ((links + nodes) * sessions));
    this.arc = createArcBlock(kernel.store, net);
    this.graph = createFlowGraph(job.network);
  }

  /** Certifies the paths that `extract` writes, if they fit the routing, at the prices that `price` writes. */
  *certify(price: (routes: Routes) => void, extract = this.extractNewtonPaths): Run<number> {
    const { prover, network } = this.job;
    const { net } = network;
    const { run } = network.kernel;
    const routes = prover.spare(net.sessions, 0);
    while (!extract(this.graph.ref, routes)) reserve(network, routes, routes.pathCapacity + 1, routes.hopCapacity + 1);
    shrink(network, routes);
    fill(network, routes);
    price(routes);
    run.wantBelow(net.ref, 0);
    if (!(yield* prover.price(routes))) return Infinity;
    run.tightenPrices(net.ref, routes.ref);
    return prover.certify(routes);
  }

  private readonly extractNewtonPaths = (graph: Flow, routes: Routes): boolean => {
    const { kernel, net } = this.job.network;
    return kernel.run.extractNewtonPaths(net.ref, this.arc.ref, graph, routes.ref);
  };
}
