// Two easier problems, whose optimum is the true one whenever it fits the capacities.
import type { WasmKernels } from "../../../build/bindings.js";
import { createFlowGraph } from "../../flow/graph.js";
import type { Run } from "../../kernel/slices.js";
import { type Certified, reserve, shrink } from "../../proof/routes.js";
import type { Job } from "../job.js";

/** With this many links for each session, a maximum flow for each costs less than finding its paths one by one. */
const LINKS_FOR_FLOWS = 100;
/** The room first set aside for its paths. */
const HOPS_FOR_LINK = 16;
/** A maximum flow takes about these nanoseconds for each link. */
const FLOW_WORK = 1000;

/** The optimum of a network with ample room: every session at its limit, on a path of fewest hops. */
export function* routeAtLimits({ network: { kernel, net }, prover }: Job): Run<Certified | undefined> {
  const run = kernel.run as WasmKernels;
  if (!run.limitsMayFit(net.ref)) return undefined;
  const { found } = prover;
  found.price.fill(0);
  run.wantBelow(net.ref, Infinity);
  if (!(yield* prover.price(found, true)) || !run.routeAtLimits(net.ref, found.ref)) return undefined;
  const routes = prover.copyFound();
  return { routes, gap: prover.certify(routes) };
}

/** Where sessions are few: each one's maximum flow, thinned to fit. Those that do not meet are then at their optimum. */
export function* routeAlone({ network, prover, budget }: Job): Run<Certified | undefined> {
  const { net } = network;
  const run = network.kernel.run as WasmKernels;
  if (net.allowedPaths > 0 || (net.sessions > 1 && net.links < LINKS_FOR_FLOWS * net.sessions)) return undefined;
  const graph = createFlowGraph(network);
  const routes = prover.spare(net.links >> 2, HOPS_FOR_LINK * net.links);
  routes.price.fill(0);
  for (let f = 0; f < net.sessions; f++) {
    run.flowAlone(net.ref, graph.ref, routes.ref, f);
    while (!run.stripFlow(net.ref, graph.ref, prover.tangle.ref, routes.ref, f))
      reserve(network, routes, routes.pathCapacity + 1, routes.hopCapacity + 1);
    if (budget.charge(FLOW_WORK * net.links) && !(yield* budget.pause()) && f + 1 < net.sessions) return undefined;
  }
  shrink(network, routes);
  run.wantBelow(net.ref, 0);
  return (yield* prover.price(routes)) ? { routes, gap: prover.certify(routes) } : undefined;
}
