import type { Block } from "../kernel/block.js";
import type { Network } from "../kernel/network.js";
import { FLOW } from "./layout.js";

export type FlowGraph = Block<typeof FLOW>;

export function createFlowGraph({ kernel, net }: Network): FlowGraph {
  const graph = kernel.store.create(FLOW, { nodes: net.nodes, links: net.links });
  kernel.run.listArcs(net.ref, graph.ref);
  return graph;
}
