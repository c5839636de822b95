// The flows to one destination, and the cycles in them. Portable.
import { greater } from "../problem/compare";

/** The `depth` of a node that the depth-first search has finished. On the search's trail, `depth` counts from 1. */
const DONE = -1;
/** The `depth` of a node that the depth-first search has not met. */
const UNMET = 0;

function meetNode(t: CycleWorkspace, node: i32): void {
  if (t.nodeMark[node] === t.stamp) return;
  t.nodeMark[node] = t.stamp;
  t.firstLink[node] = -1;
  t.depth[node] = UNMET;
}

export function addFlow(net: Net, t: CycleWorkspace, l: i32, flow: f64): void {
  if (t.linkMark[l] !== t.stamp) {
    meetNode(t, net.tail[l]);
    meetNode(t, net.head[l]);
    t.linkMark[l] = t.stamp;
    t.flow[l] = 0;
    t.nextLink[l] = t.firstLink[net.tail[l]];
    t.firstLink[net.tail[l]] = l;
  }
  t.flow[l] += flow;
  t.left[l] = t.flow[l];
}

/** Takes link l out of its tail's list. */
function unlist(net: Net, t: CycleWorkspace, l: i32): void {
  const node = net.tail[l];
  t.linkMark[l] = 0;
  if (t.firstLink[node] === l) t.firstLink[node] = t.nextLink[l];
  for (let k = t.firstLink[node]; k >= 0; k = t.nextLink[k]) if (t.nextLink[k] === l) t.nextLink[k] = t.nextLink[l];
}

/**
 * Cancels the cycle on the trail from `start` up to `end`, and returns the place of the link that goes. That is never a
 * node's only link, so that rounding cannot leave a dead end.
 */
function cancelCycle(net: Net, t: CycleWorkspace, start: i32, end: i32): i32 {
  let least = -1;
  for (let k = start; k < end; k++) {
    const l = t.trail[k];
    const isOnly = t.nextLink[t.firstLink[net.tail[l]]] < 0;
    if (!isOnly && (least < 0 || t.flow[l] < t.flow[t.trail[least]])) least = k;
  }
  if (least < 0) return -1;
  const rate = t.flow[t.trail[least]];
  for (let k = start; k < end; k++) t.left[t.trail[k]] = t.flow[t.trail[k]] = greater(0, t.flow[t.trail[k]] - rate);
  unlist(net, t, t.trail[least]);
  return least;
}

/** Cancels the cycles that lie on from `source`, by a depth-first search. Returns how many, or −1 if rounding defeats it. */
export function cancelCycles(net: Net, t: CycleWorkspace, source: i32): i32 {
  if (t.depth[source] !== UNMET) return 0;
  let count = 0;
  t.depth[source] = 1;
  t.cursor[source] = t.firstLink[source];
  for (let depth = 0, node = source; ; ) {
    const l = t.cursor[node];
    if (l < 0) {
      t.depth[node] = DONE;
      if (depth === 0) break;
      node = net.tail[t.trail[--depth]];
      continue;
    }
    const head = net.head[l];
    if (t.depth[head] === DONE) {
      t.cursor[node] = t.nextLink[l];
      continue;
    }
    t.trail[depth++] = l;
    if (t.depth[head] === UNMET) {
      node = head;
      t.depth[node] = depth + 1;
      t.cursor[node] = t.firstLink[node];
      continue;
    }
    const cut = cancelCycle(net, t, t.depth[head] - 1, depth);
    if (cut < 0) return -1;
    while (--depth > cut) t.depth[net.tail[t.trail[depth]]] = UNMET;
    node = net.tail[t.trail[cut]];
    t.cursor[node] = t.nextLink[t.trail[cut]];
    count++;
  }
  return count;
}

/** Lists in `listedLink`, from place `count` on, the links of those hops that are not listed yet. Returns the new count. */
export function listLinks(t: CycleWorkspace, hop: Ints, first: i32, end: i32, count: i32): i32 {
  const stamp = t.stamp;
  const mark = t.linkMark;
  const list = t.listedLink;
  let listed = count;
  for (let k = first; k < end; k++) {
    list[listed] = hop[k];
    listed += mark[hop[k]] === stamp ? 0 : 1;
    mark[hop[k]] = stamp;
  }
  return listed;
}

/** Whether the first `count` listed links hold no cycle, by Kahn's topological sort. It is far quicker than cancelling. */
export function isAcyclic(net: Net, t: CycleWorkspace, count: i32): bool {
  const list = t.listedLink;
  const waiting = t.depth;
  const queue = t.trail;
  const tail = net.tail;
  const head = net.head;
  for (let i = 0; i < count; i++) {
    waiting[tail[list[i]]] = waiting[head[list[i]]] = 0;
    t.firstLink[tail[list[i]]] = t.firstLink[head[list[i]]] = -1;
  }
  for (let i = 0; i < count; i++) {
    const l = list[i];
    waiting[head[l]]++;
    t.nextLink[l] = t.firstLink[tail[l]];
    t.firstLink[tail[l]] = l;
  }
  let queued = 0;
  for (let i = 0; i < count; i++) {
    const node = tail[list[i]];
    queue[queued] = node;
    queued += (waiting[node] === 0 ? 1 : 0) & (t.nextLink[list[i]] < 0 ? 1 : 0);
  }
  let sorted = 0;
  for (let next = 0; next < queued; next++) {
    for (let l = t.firstLink[queue[next]]; l >= 0; l = t.nextLink[l]) {
      queue[queued] = head[l];
      queued += --waiting[head[l]] === 0 ? 1 : 0;
      sorted++;
    }
  }
  return sorted === count;
}
