// Paths from flows that nearly balance, by flow decomposition. Portable.

import { lesser } from "../../problem/compare";
import { SUM_ROUNDING } from "../../problem/rounding";
import { growTree } from "../../proof/dijkstra";

/** The link out of a node with the most flow left, or −1. */
function fullestLink(net: Net, t: CycleWorkspace, node: i32): i32 {
  let best = -1;
  let most: f64 = 0;
  for (let k = net.firstOut[node], end = net.firstOut[node + 1]; k < end; k++) {
    if (!(t.left[net.outLink[k]] > most)) continue;
    best = net.outLink[k];
    most = t.left[best];
  }
  return best;
}

/** Takes all that the trail carries from `start` up to `end`, but no more than `most`, and returns it. */
function takeAlongTrail(t: CycleWorkspace, start: i32, end: i32, most: f64): f64 {
  let carried = most;
  for (let k = start; k < end; k++) carried = lesser(carried, t.left[t.trail[k]]);
  for (let k = start; k < end; k++) t.left[t.trail[k]] -= carried;
  return carried;
}

/** Lays a trail along the flow that is left, and cancels the cycles and dead ends that it meets. Returns its hops, or 0. */
function findTrail(net: Net, t: CycleWorkspace, source: i32, destination: i32): i32 {
  const stamp = ++t.stamp;
  let hops = 0;
  for (let node = source; node !== destination; ) {
    t.nodeMark[node] = stamp;
    t.depth[node] = hops;
    const l = fullestLink(net, t, node);
    if (l < 0) {
      if (hops === 0) return 0;
      t.nodeMark[node] = 0;
      t.left[t.trail[--hops]] = 0;
      node = net.tail[t.trail[hops]];
      continue;
    }
    t.trail[hops++] = l;
    node = net.head[l];
    if (t.nodeMark[node] !== stamp) continue;
    takeAlongTrail(t, t.depth[node], hops, Infinity);
    while (hops > t.depth[node]) t.nodeMark[net.tail[t.trail[--hops]]] = 0;
  }
  return hops;
}

/**
 * Sets `left` to the flows of the commodity whose first session is that one. A node that sends on less than it gets
 * sends the rest along its cheapest path. So no session is left short by another, however small it is.
 */
export function balanceCommodity(net: Net, searcher: Searcher, arc: Arc, t: CycleWorkspace, first: i32): void {
  const k = arc.commodity[first];
  const destination = net.destination[first];
  const excess = t.excess;
  for (let n = 0; n < net.nodes; n++) excess[n] = 0;
  for (let f = first; f < net.sessions && arc.commodity[f] === k; f++) excess[net.source[f]] += arc.rate[f];
  for (let l = 0; l < net.links; l++) {
    t.left[l] = arc.flow[l * arc.width + k];
    excess[net.tail[l]] -= t.left[l];
    excess[net.head[l]] += t.left[l];
  }
  growTree(net, searcher, arc.price, destination, 0);
  for (let n = 0; n < net.nodes; n++) {
    if (!(excess[n] > 0 && searcher.distance[n] < Infinity)) continue;
    for (let node = n; node !== destination; node = net.head[searcher.via[node]])
      t.left[searcher.via[node]] += excess[n];
  }
}

/** Gives r the paths of session f, after those before it. Returns false if r lacks room: grow it, and balance again. */
export function decomposeSession(net: Net, searcher: Searcher, arc: Arc, t: CycleWorkspace, r: Routing, f: i32): bool {
  const source = net.source[f];
  const destination = net.destination[f];
  let p = r.firstPath[f];
  for (let wanted = arc.rate[f]; wanted > SUM_ROUNDING * arc.rate[f]; p++) {
    if (p === r.pathCapacity || r.firstHop[p] + net.nodes > r.hopCapacity) return false;
    let hops = findTrail(net, t, source, destination);
    if (hops === 0 && (p > r.firstPath[f] || !(searcher.distance[source] < Infinity))) break;
    r.rate[p] = takeAlongTrail(t, 0, hops, wanted);
    // The whole session was lost in the rounding of larger ones.
    if (hops === 0)
      for (let node = source; node !== destination; node = net.head[searcher.via[node]])
        t.trail[hops++] = searcher.via[node];
    wanted -= r.rate[p];
    for (let i = 0; i < hops; i++) r.hop[r.firstHop[p] + i] = t.trail[i];
    r.firstHop[p + 1] = r.firstHop[p] + hops;
  }
  r.firstPath[f + 1] = p;
  return true;
}
