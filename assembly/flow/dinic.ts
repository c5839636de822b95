// Maximum flows by Dinic's method, and their paths. Portable.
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

/**
 * Finds the largest flow of at most `limit` within the forward arcs' `spare`, and leaves it in that of the reverse arcs.
 * Returns its size. If that is under the limit, the nodes with a `level` are the source's side of a least cut.
 */
export function findLargestFlow(g: Flow, source: i32, sink: i32, limit: f64): f64 {
  let left = limit;
  let size: f64 = 0;
  while (left > 0 && levelNodes(g, source, sink)) {
    for (let depth = findTrail(g, source, sink); depth > 0 && left > 0; depth = findTrail(g, source, sink)) {
      const rate = drainTrail(g, depth, left);
      for (let k = 0; k < depth; k++) g.spare[g.trail[k] ^ 1] += rate;
      left -= rate;
      size += rate;
    }
  }
  return size;
}

/** Takes the flow just found apart into loop-free paths, as those of session f in r. Returns false if r is too small. */
export function stripFlow(g: Flow, r: Routing, f: i32, source: i32, sink: i32): bool {
  for (let l = 0; l < g.links; l++) {
    g.spare[2 * l] = g.spare[2 * l + 1];
    g.spare[2 * l + 1] = 0;
  }
  let paths = r.firstPath[f];
  let hops = r.firstHop[paths];
  while (levelNodes(g, source, sink)) {
    for (let depth = findTrail(g, source, sink); depth > 0; depth = findTrail(g, source, sink)) {
      if (paths === r.pathCapacity || hops + depth > r.hopCapacity) return false;
      for (let k = 0; k < depth; k++) r.hop[hops++] = g.trail[k] >> 1;
      r.rate[paths++] = drainTrail(g, depth, Infinity);
      r.firstHop[paths] = hops;
    }
  }
  r.firstPath[f + 1] = paths;
  return true;
}

export function listArcs(net: Net, g: Flow): void {
  let count = 0;
  for (let n = 0; n < net.nodes; n++) {
    for (let k = net.firstOut[n]; k < net.firstOut[n + 1]; k++) g.arc[count++] = 2 * net.outLink[k];
    for (let l = net.firstIn[n]; l < net.firstIn[n + 1]; l++) g.arc[count++] = 2 * l + 1;
    g.firstArc[n + 1] = count;
  }
  for (let l = 0; l < net.links; l++) {
    g.arcEnd[2 * l] = net.head[l];
    g.arcEnd[2 * l + 1] = net.tail[l];
  }
}
