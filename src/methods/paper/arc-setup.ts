// What the two link-by-commodity methods share: their block, and the way from its flows to a certified routing.

import { createFlowGraph, type FlowGraph } from "../../flow/graph.js";
import type { Run } from "../../kernel/slices.js";
import { fill, type Routes, reserve, shrink } from "../../proof/routes.js";
import type { Job } from "../job.js";
import { type ArcBlock, commoditiesOf, createArcBlock, refuseManyPairs } from "./arc-block.js";

/** Link and commodity pairs to work through between two looks at the clock: some milliseconds. */
const SLICE = 4e6;
/** About the nanoseconds for each link to take out one session's paths; and the work that may still finish after a stop. */
const [EXTRACTION_WORK, GRACE] = [80, 2e8];
/** One session's maximum flow can take this much for each link and node. */
const FLOW_WORK = 5;

type Extract = (graph: Flow, routes: Routing, session: number) => boolean;

export class ArcSetup {
  readonly arc: ArcBlock;
  /** The sweeps or rounds that make one slice of work. */
  readonly slice: number;
  private readonly graph: FlowGraph;

  constructor(private readonly job: Job) {
    const { kernel, net } = job.network;
    const { nodes, links, destinations, tail, head, capacity, source, destination, transit } = net;
    refuseManyPairs(nodes, links, destinations);
    this.slice = Math.ceil(SLICE / ((links + nodes) * destinations));
    this.arc = createArcBlock(kernel.store, {
      nodes,
      tail,
      head,
      capacity,
      source,
      destination,
      transit,
      commodity: commoditiesOf(destination),
    });
    this.graph = createFlowGraph(job.network);
  }

  /** Certifies the paths that `extract` writes, at the prices that `price` writes. Infinity if the budget interrupts it. */
  *certify(price: (routes: Routes) => void, extract = this.extractNewtonPaths, prover = this.job.prover): Run<number> {
    const { network, budget } = this.job;
    const { net } = network;
    const { run } = network.kernel;
    const routes = prover.spare(net.sessions, 0);
    const work = EXTRACTION_WORK * net.links;
    if (budget.interruption() && FLOW_WORK * net.links * net.nodes > GRACE) return Infinity;
    for (let f = 0; f < net.sessions; f++) {
      while (!extract(this.graph.ref, routes.ref, f))
        reserve(network, routes, routes.pathCapacity + 1, routes.hopCapacity + 1);
      if (budget.charge(work) && !(yield* budget.pause()) && work * (net.sessions - f) > GRACE) return Infinity;
    }
    shrink(network, routes);
    fill(network, routes);
    price(routes);
    run.wantBelow(net.ref, 0);
    if (!(yield* prover.price(routes))) return Infinity;
    run.tightenPrices(net.ref, routes.ref);
    return prover.certify(routes);
  }

  private readonly extractNewtonPaths: Extract = (graph, routes, f) => {
    const { kernel, net } = this.job.network;
    return kernel.run.extractNewtonPaths(net.ref, this.arc.ref, graph, this.job.prover.tangle.ref, routes, f);
  };
}
