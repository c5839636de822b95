// Feasible paths from link flows that need not balance: the largest flow inside each session's own, by Dinic's
// method, then taken apart into loop-free paths. Portable.
import { lesser } from "../problem/compare";

/** Numbers the nodes by hops from the source over arcs with spare flow. Returns whether the sink is among them. */
function levelNodes(g: Flow, source: i32, sink: i32): bool {
  const level = g.level;
  const queue = g.queue;
  for (let n = 0; n < g.nodes; n++) {
    level[n] = -1;
    g.cursor[n] = g.firstArc[n];
  }
  level[source] = 0;
  queue[0] = source;
  for (let next = 0, size = 1; next < size && level[sink] < 0; next++) {
    const node = queue[next];
    for (let k = g.firstArc[node], end = g.firstArc[node + 1]; k < end; k++) {
      const to = g.arcEnd[g.arc[k]];
      if (level[to] >= 0 || !(g.spare[g.arc[k]] > 0)) continue;
      level[to] = level[node] + 1;
      queue[size++] = to;
    }
  }
  return level[sink] >= 0;
}

/** Finds a path that climbs one level with each arc. Returns its length, with its arcs in `trail`, or 0. */
function findTrail(g: Flow, source: i32, sink: i32): i32 {
  const cursor = g.cursor;
  let depth = 0;
  for (let node = source; node !== sink; ) {
    if (cursor[node] === g.firstArc[node + 1]) {
      if (depth === 0) return 0;
      node = g.arcEnd[g.trail[--depth] ^ 1];
      cursor[node]++;
      continue;
    }
    const arc = g.arc[cursor[node]];
    if (g.spare[arc] > 0 && g.level[g.arcEnd[arc]] === depth + 1) {
      g.trail[depth++] = arc;
      node = g.arcEnd[arc];
    } else cursor[node]++;
  }
  return depth;
}

/** Takes from the trail all that it can carry, up to `limit`, and returns that. */
function drainTrail(g: Flow, depth: i32, limit: f64): f64 {
  let rate = limit;
  for (let k = 0; k < depth; k++) rate = lesser(rate, g.spare[g.trail[k]]);
  for (let k = 0; k < depth; k++) g.spare[g.trail[k]] -= rate;
  return rate;
}

/** Leaves in `spare`, on the forward arcs, the largest flow of at most `limit`. */
function findLargestFlow(g: Flow, source: i32, sink: i32, limit: f64): void {
  let left = limit;
  while (left > 0 && levelNodes(g, source, sink)) {
    for (let depth = findTrail(g, source, sink); depth > 0 && left > 0; depth = findTrail(g, source, sink)) {
      const rate = drainTrail(g, depth, left);
      for (let k = 0; k < depth; k++) g.spare[g.trail[k] ^ 1] += rate;
      left -= rate;
    }
  }
  for (let l = 0; l < g.links; l++) {
    g.spare[2 * l] = g.spare[2 * l + 1];
    g.spare[2 * l + 1] = 0;
  }
}

/** Summed flows can miss a session altogether. This share of each link that it may use keeps its rate above 0. */
const TRACE = 1e-12;

/**
 * Gives r the paths inside the flows `scale` × `flow`, with a trace on each link where `usable` × `traced` is 1.
 * Returns false if r is too small for them: grow it and call again.
 */
function extractPaths(net: Net, g: Flow, r: Routing, flow: Floats, scale: f64, usable: Floats, traced: f64): bool {
  const width = net.sessions + (net.sessions & 1);
  let paths = 0;
  let hops = 0;
  for (let f = 0; f < net.sessions; f++) {
    const source = net.source[f];
    const sink = net.destination[f];
    for (let l = 0; l < net.links; l++) {
      const at = l * width + f;
      g.spare[2 * l] = scale * flow[at] + TRACE * net.capacity[l] * usable[at] * traced;
      g.spare[2 * l + 1] = 0;
    }
    findLargestFlow(g, source, sink, net.maxRate[f]);
    while (levelNodes(g, source, sink)) {
      for (let depth = findTrail(g, source, sink); depth > 0; depth = findTrail(g, source, sink)) {
        if (paths === r.pathCapacity || hops + depth > r.hopCapacity) return false;
        for (let k = 0; k < depth; k++) r.hop[hops++] = g.trail[k] >> 1;
        r.rate[paths++] = drainTrail(g, depth, Infinity);
        r.firstHop[paths] = hops;
      }
    }
    r.firstPath[f + 1] = paths;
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
