// Paths of one session can cross each other in opposite senses, on links that cost nothing. Each is loop-free, but
// together they send flow round in a circle. Portable.
import { lesser } from "../problem/compare";
import { addAlong, leastAlong } from "./routing";

/** The share of a session's rate that one subtraction may lose, and that all of them together may. */
const ROUNDING = 1e-15;
const ALL_ROUNDING = 100 * ROUNDING;

/** Sums the paths into `linkFlow`, and lists each node's links from `via` along `nextLink`. */
function listFlows(net: Net, r: Routing, first: i32, end: i32): void {
  for (let k = r.firstHop[first]; k < r.firstHop[end]; k++) {
    const l = r.hop[k];
    net.linkFlow[l] = 0;
    net.via[net.tail[l]] = net.via[net.head[l]] = -1;
    net.nodeMark[net.tail[l]] = net.nodeMark[net.head[l]] = 0;
  }
  for (let p = first; p < end; p++) {
    for (let k = r.firstHop[p]; r.rate[p] > 0 && k < r.firstHop[p + 1]; k++) {
      const l = r.hop[k];
      if (net.linkFlow[l] === 0) {
        net.nextLink[l] = net.via[net.tail[l]];
        net.via[net.tail[l]] = net.nodeCursor[net.tail[l]] = l;
      }
      net.linkFlow[l] += r.rate[p];
    }
  }
}

/** Cancels every circle by a depth-first search. `nodeMark` is a node's depth on the trail, plus 1. */
function cancelCircles(net: Net, source: i32, destination: i32): bool {
  const trail = net.heapNode;
  const flow = net.linkFlow;
  let cancelled = false;
  let depth = 0;
  let node = source;
  net.nodeCursor[destination] = -1;
  net.nodeMark[source] = 1;
  while (depth > 0 || net.nodeCursor[source] >= 0) {
    const l = net.nodeCursor[node];
    if (l < 0) {
      net.nodeMark[node] = 0;
      node = net.tail[trail[--depth]];
      net.nodeCursor[node] = net.nextLink[trail[depth]];
    } else if (flow[l] > 0) {
      trail[depth++] = l;
      node = net.head[l];
      const start = net.nodeMark[node] - 1;
      if (start >= 0) {
        let least: f64 = Infinity;
        for (let k = start; k < depth; k++) least = lesser(least, flow[trail[k]]);
        for (; depth > start; depth--) {
          flow[trail[depth - 1]] -= least;
          net.nodeMark[net.head[trail[depth - 1]]] = 0;
        }
        cancelled = true;
      }
      net.nodeMark[node] = depth + 1;
    } else net.nodeCursor[node] = net.nextLink[l];
  }
  return cancelled;
}

/** Takes the path that follows the largest flows out of `linkFlow`, as path p. Returns its rate, or −1 without room. */
function takePath(net: Net, r: Routing, f: i32, p: i32, hopLimit: i32): f64 {
  const flow = net.linkFlow;
  let rate: f64 = Infinity;
  let at = r.firstHop[p];
  for (let node = net.source[f]; node !== net.destination[f]; ) {
    let best = net.via[node];
    for (let l = best; l >= 0; l = net.nextLink[l]) if (flow[l] > flow[best]) best = l;
    if (!(flow[best] > 0)) return 0;
    if (at >= hopLimit) return -1;
    r.hop[at++] = best;
    rate = lesser(rate, flow[best]);
    node = net.head[best];
  }
  for (let k = r.firstHop[p]; k < at; k++) flow[r.hop[k]] -= rate;
  r.firstHop[p + 1] = at;
  r.rate[p] = rate;
  return rate;
}

/**
 * If the paths `first` up to `end` of session f, the last in r, hold a circle, replaces those on it by paths without
 * it, as long as those fit within the limits. Returns the new end.
 */
export function uncrossPaths(net: Net, r: Routing, f: i32, first: i32, end: i32, pathLimit: i32, hopLimit: i32): i32 {
  listFlows(net, r, first, end);
  if (!cancelCircles(net, net.source[f], net.destination[f])) return end;
  // Paths that the cancelling left whole stay as they are; `pathScratch` notes what each keeps.
  let total: f64 = 0;
  let left: f64 = 0;
  for (let p = first; p < end; p++) total += r.rate[p];
  for (let p = first; p < end; p++) {
    r.pathScratch[p] = r.rate[p] > 0 && leastAlong(r, p, net.linkFlow) >= r.rate[p] - ROUNDING * total ? r.rate[p] : 0;
    addAlong(r, p, -r.pathScratch[p], net.linkFlow);
    left += r.rate[p] - r.pathScratch[p];
  }
  let count = end;
  for (; left > ALL_ROUNDING * total; left -= r.rate[count++]) {
    if (count >= pathLimit || !(takePath(net, r, f, count, hopLimit) > 0)) return end;
  }
  for (let p = first; p < end; p++) r.rate[p] = r.pathScratch[p];
  return count;
}
