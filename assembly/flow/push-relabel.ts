// Maximum flows by the push-relabel method, and their paths. Portable.
//
// It runs backwards: a node that sends more than it gets pulls its `lack` from one nearer the source. So from the source on,
// no node gets more than it sends, and paths can be taken without first undoing the lack that is left.
import { lesser } from "../problem/compare";
import { addFlow, cancelCycles } from "../proof/cycles";
import { takePaths } from "../proof/path-cycles";

/** Numbers the nodes by hops from the source over arcs with spare flow. Those out of reach get the count of nodes. */
function levelNodes(g: Flow, source: i32): void {
  const level = g.level;
  const queue = g.queue;
  const far = g.nodes;
  for (let n = 0; n < far; n++) {
    level[n] = far;
    g.cursor[n] = g.firstArc[n];
  }
  level[source] = 0;
  queue[0] = source;
  for (let next = 0, size = 1; next < size; next++) {
    const node = queue[next];
    for (let k = g.firstArc[node], end = g.firstArc[node + 1]; k < end; k++) {
      const to = g.arcEnd[g.arc[k]];
      if (level[to] < far || !(g.spare[g.arc[k]] > 0)) continue;
      level[to] = level[node] + 1;
      queue[size++] = to;
    }
  }
}

function enqueue(g: Flow, node: i32): void {
  g.queue[g.queueEnd] = node;
  g.queueEnd = g.queueEnd === g.nodes ? 0 : g.queueEnd + 1;
}

/** Pulls the node's lack from the level below. Returns whether some is left. */
function discharge(g: Flow, node: i32, source: i32): bool {
  const spare = g.spare;
  const lack = g.lack;
  const below = g.level[node] - 1;
  for (let k = g.cursor[node], end = g.firstArc[node + 1]; k < end; k++) {
    const arc = g.arc[k];
    const from = g.arcEnd[arc];
    if (g.level[from] !== below || !(spare[arc ^ 1] > 0)) continue;
    const pulled = lesser(lack[node], spare[arc ^ 1]);
    if (lack[from] === 0 && from !== source) enqueue(g, from);
    spare[arc ^ 1] -= pulled;
    spare[arc] += pulled;
    lack[from] += pulled;
    lack[node] -= pulled;
    g.cursor[node] = k;
    if (lack[node] === 0) return false;
  }
  return true;
}

function relabel(g: Flow, node: i32): void {
  let least = g.nodes - 1;
  for (let k = g.firstArc[node], end = g.firstArc[node + 1]; k < end; k++) {
    const level = g.level[g.arcEnd[g.arc[k]]];
    if (level < least && g.spare[g.arc[k] ^ 1] > 0) least = level;
  }
  g.level[node] = least + 1;
  g.cursor[node] = g.firstArc[node];
  if (least + 1 < g.nodes) enqueue(g, node);
}

/** What to ask for to get all that can reach the sink, up to `limit`. It is finite, and small enough to round well. */
export function ampleFlow(g: Flow, sink: i32, limit: f64): f64 {
  let most: f64 = 0;
  for (let k = g.firstArc[sink]; k < g.firstArc[sink + 1]; k++) most += g.spare[g.arc[k] ^ 1];
  return lesser(limit, 2 * most);
}

/** Asks for that flow to the sink, within the forward arcs' `spare`. */
export function beginFlow(g: Flow, sink: i32, amount: f64): void {
  for (let n = 0; n < g.nodes; n++) g.lack[n] = 0;
  g.lack[sink] = amount;
}

/**
 * Pulls all of it that can come from the source, and returns how much that is. It is left in the reverse arcs' `spare`. If
 * the sink is then out of reach, the nodes within reach are the source's side of a least cut.
 */
export function pullFlow(g: Flow, source: i32): f64 {
  for (let isWaiting = true; isWaiting; ) {
    levelNodes(g, source);
    g.queueEnd = 0;
    for (let n = 0; n < g.nodes; n++) if (g.lack[n] > 0 && n !== source && g.level[n] < g.nodes) enqueue(g, n);
    isWaiting = g.queueEnd > 0;
    // The levels are found afresh after as many relabellings as there are nodes.
    for (let next = 0, left = g.nodes; next !== g.queueEnd && left > 0; ) {
      const node = g.queue[next];
      next = next === g.nodes ? 0 : next + 1;
      if (!discharge(g, node, source)) continue;
      relabel(g, node);
      left--;
    }
  }
  return g.lack[source];
}

/** Takes that flow apart into paths with no loop among them, as those of session f in r. Returns false if r is too small. */
export function stripFlow(net: Net, g: Flow, t: CycleWorkspace, r: Routing, f: i32): bool {
  const source = net.source[f];
  const sink = net.destination[f];
  // Only links that lead on to the sink count, since rounding can leave dead ends.
  t.stamp++;
  g.queue[0] = sink;
  for (let next = 0, size = 1; next < size; next++) {
    for (let l = net.firstIn[g.queue[next]], end = net.firstIn[g.queue[next] + 1]; l < end; l++) {
      if (!(g.spare[2 * l + 1] > 0) || net.tail[l] === sink) continue;
      if (t.nodeMark[net.tail[l]] !== t.stamp) g.queue[size++] = net.tail[l];
      addFlow(net, t, l, g.spare[2 * l + 1]);
    }
  }
  const size = t.nodeMark[source] === t.stamp && cancelCycles(net, t, source) >= 0 ? g.lack[source] : 0;
  r.firstPath[f + 1] = takePaths(net, t, r, f, r.firstPath[f], size, size);
  return r.firstPath[f + 1] >= 0;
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
