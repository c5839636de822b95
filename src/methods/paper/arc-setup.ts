// What the link-by-commodity methods share: their block, and the ways from its flows to a certified routing.

import { createFlowGraph, type FlowGraph } from "../../flow/graph.js";
import type { Run } from "../../kernel/slices.js";
import { fill, type Routes, reserve, shrink } from "../../proof/routes.js";
import type { Job } from "../job.js";
import type { SchemeName } from "../settings.js";
import { type ArcBlock, commoditiesOf, createArcBlock, refuseManyPairs } from "./arc-block.js";

/** About the nanoseconds for each link to take out one session's paths. */
const EXTRACTION_WORK = 80;
/** One session's maximum flow can take this many nanoseconds for each link and node. */
const FLOW_WORK = 5;
/** After the budget stops a solve, a certificate may still finish if it needs at most this many nanoseconds of work. */
const GRACE = 2e8;

type Extract = (graph: Flow, routes: Routing, session: number) => boolean;

/** The prover that searches for a certificate, and the incumbent that is offered the result. */
export type Certifier = Pick<Job, "prover" | "incumbent">;

export class ArcSetup {
  readonly arc: ArcBlock;
  private graph: FlowGraph | undefined;

  constructor(private readonly job: Job) {
    const { kernel, net } = job.network;
    const { nodes, links, destinations, tail, head, capacity, source, destination, transit } = net;
    refuseManyPairs(nodes, links, destinations);
    const commodity = commoditiesOf(destination);
    this.arc = createArcBlock(kernel.store, { nodes, tail, head, capacity, source, destination, transit, commodity });
  }

  /** Certifies the flows and prices that a scheme has left in the block. Infinity if the budget interrupts it. */
  certify(scheme: SchemeName | undefined, by: Certifier = this.job): Run<number> {
    if (scheme !== "barrier") return this.certifyByDecomposition(by);
    const { kernel, net } = this.job.network;
    const extract: Extract = (graph, routes, f) =>
      kernel.run.extractNewtonPaths(net.ref, this.arc.ref, graph, by.prover.cycleWorkspace.ref, routes, f);
    return this.certifyByMaximumFlows(extract, by);
  }

  /** Certifies flows that may be far from balanced. `extract` finds the largest balanced flow inside each session's. */
  *certifyByMaximumFlows(extract: Extract, by: Certifier = this.job): Run<number> {
    const { network, budget } = this.job;
    const { prover } = by;
    const { net } = network;
    this.graph ??= createFlowGraph(network);
    const routes = prover.spare(net.sessions, 0);
    const work = EXTRACTION_WORK * net.links;
    if (budget.interruption() && FLOW_WORK * net.links * net.nodes > GRACE) return Infinity;
    for (let f = 0; f < net.sessions; f++) {
      while (!extract(this.graph.ref, routes.ref, f)) this.enlarge(routes);
      if (budget.charge(work) && !(yield* budget.pause()) && work * (net.sessions - f) > GRACE) return Infinity;
    }
    return yield* this.prove(by, routes);
  }

  /**
   * Certifies flows that nearly balance, by flow decomposition. It is several times as quick as
   * `certifyByMaximumFlows`.
   */
  *certifyByDecomposition(by: Certifier = this.job): Run<number> {
    const { arc } = this;
    const { network, budget } = this.job;
    const { prover } = by;
    const { kernel, net } = network;
    const [searcher] = network.searchers;
    const routes = prover.spare(2 * net.sessions + net.links, 0);
    const work = (EXTRACTION_WORK * net.links * arc.commodities) / net.sessions + EXTRACTION_WORK;
    for (let f = 0; f < net.sessions; ) {
      if (arc.commodity[f] !== arc.commodity[f - 1])
        kernel.run.balanceCommodity(net.ref, searcher.ref, arc.ref, prover.cycleWorkspace.ref, f);
      if (kernel.run.decomposeSession(net.ref, searcher.ref, arc.ref, prover.cycleWorkspace.ref, routes.ref, f)) f++;
      else {
        this.enlarge(routes);
        f = arc.commodity.indexOf(arc.commodity[f]);
      }
      if (budget.charge(work) && !(yield* budget.pause()) && work * (net.sessions - f) > GRACE) return Infinity;
    }
    return yield* this.prove(by, routes);
  }

  private enlarge(routes: Routes): void {
    reserve(this.job.network, routes, routes.pathCapacity + 1, routes.hopCapacity + 1);
  }

  private *prove({ prover, incumbent }: Certifier, routes: Routes): Run<number> {
    const { network } = this.job;
    const { kernel, net } = network;
    shrink(network, routes);
    fill(network, routes);
    routes.price.set(this.arc.price);
    kernel.run.wantBelow(net.ref, 0);
    if (!(yield* prover.price(routes))) return Infinity;
    kernel.run.tightenPrices(net.ref, routes.ref);
    return incumbent.offer(routes);
  }
}
