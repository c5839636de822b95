// Each session as if it were alone: its maximum flow, and its least cut, priced at its marginal utility.
import { ampleFlow, beginFlow, pullFlow } from "../flow/push-relabel";
import { marginalAt } from "../problem/utility";

/** Leaves the flow of session f in g, and adds its prices to r. */
export function flowAlone(net: Net, g: Flow, r: Routing, f: i32): void {
  const sink = net.destination[f];
  const far = net.nodes;
  for (let l = 0; l < net.links; l++) {
    g.spare[2 * l] = net.transit[net.head[l]] || net.head[l] === sink ? net.capacity[l] : 0;
    g.spare[2 * l + 1] = 0;
  }
  beginFlow(g, sink, ampleFlow(g, sink, net.maxRate[f]));
  const marginal = marginalAt(net, f, pullFlow(g, net.source[f]));
  for (let l = 0; g.level[sink] === far && l < net.links; l++) {
    if (g.level[net.tail[l]] < far && g.level[net.head[l]] === far && g.spare[2 * l + 1] > 0) r.price[l] += marginal;
  }
}
