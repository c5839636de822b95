// Feasible paths from link flows that need not balance: the largest flow inside each session's own. Portable.
import { findLargestFlow, stripFlow } from "../flow/dinic";

/** Summed flows can miss a session altogether. This share of each link that it may use keeps its rate above 0. */
const TRACE = 1e-12;

/**
 * Gives r the paths inside the flows `scale` × `flow`, with a trace on each link where `usable` × `traced` is 1.
 * Returns false if r is too small for them: grow it and call again.
 */
function extractPaths(net: Net, g: Flow, r: Routing, flow: Floats, scale: f64, usable: Floats, traced: f64): bool {
  const width = net.sessions + (net.sessions & 1);
  for (let f = 0; f < net.sessions; f++) {
    const source = net.source[f];
    const sink = net.destination[f];
    for (let l = 0; l < net.links; l++) {
      const at = l * width + f;
      g.spare[2 * l] = scale * flow[at] + TRACE * net.capacity[l] * usable[at] * traced;
      g.spare[2 * l + 1] = 0;
    }
    findLargestFlow(g, source, sink, net.maxRate[f]);
    if (!stripFlow(g, r, f, source, sink)) return false;
  }
  return true;
}

export function extractNewtonPaths(net: Net, arc: Arc, g: Flow, r: Routing): bool {
  return extractPaths(net, g, r, arc.flow, 1, arc.flow, 0);
}

/** The paths inside the mean flows of `rounds` of back-pressure. */
export function extractMeanPaths(net: Net, p: Pressure, g: Flow, r: Routing, rounds: f64): bool {
  return extractPaths(net, g, r, p.flowSum, 1 / rounds, p.usable, 1);
}
