// Each session as if it were alone: its maximum flow, as paths, and its least cut, priced at its marginal utility.
import { findLargestFlow, stripFlow } from "../flow/dinic";
import { marginalAt } from "../problem/utility";

/** Gives r the paths of session f, and adds its prices. Returns false if r is too small: grow it and call again. */
export function routeAlone(net: Net, g: Flow, r: Routing, f: i32): bool {
  const source = net.source[f];
  const sink = net.destination[f];
  const cutPrice = net.linkScratch;
  for (let l = 0; l < net.links; l++) {
    g.spare[2 * l] = net.transit[net.head[l]] || net.head[l] === sink ? net.capacity[l] : 0;
    g.spare[2 * l + 1] = 0;
  }
  const marginal = marginalAt(net, f, findLargestFlow(g, source, sink, net.maxRate[f]));
  for (let l = 0; l < net.links; l++) {
    const isCut = g.level[sink] < 0 && g.level[net.tail[l]] >= 0 && g.level[net.head[l]] < 0 && g.spare[2 * l + 1] > 0;
    cutPrice[l] = isCut ? marginal : 0;
  }
  if (!stripFlow(g, r, f, source, sink)) return false;
  for (let l = 0; l < net.links; l++) r.price[l] = (f === 0 ? 0 : r.price[l]) + cutPrice[l];
  return true;
}
