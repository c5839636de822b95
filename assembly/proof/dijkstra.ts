// Trees of cheapest paths, at a cost that follows the nodes which they reach. Portable.
// `distance` is Infinity but for the first `reached` nodes of `reachedNode`.

import { HEAP_WORK, VISIT_WORK } from "../problem/work";

/** Forgets the last tree, and begins one at `root`. */
export function plantTree(searcher: Searcher, root: i32): void {
  for (let i = 0, reached = searcher.reached; i < reached; i++) searcher.distance[searcher.reachedNode[i]] = Infinity;
  searcher.distance[root] = 0;
  searcher.reachedNode[0] = root;
  searcher.reached = 1;
}

/** Takes the least entry off a binary heap of `size` entries from index 1. */
function popHeap(key: Floats, item: Ints, size: i32): void {
  const lastKey = key[size];
  const lastItem = item[size];
  key[size] = Infinity;
  let hole = 1;
  for (let child = 2; child < size; child = hole << 1) {
    child += key[child + 1] < key[child] ? 1 : 0;
    if (key[child] >= lastKey) break;
    key[hole] = key[child];
    item[hole] = item[child];
    hole = child;
  }
  key[hole] = lastKey;
  item[hole] = lastItem;
}

/**
 * Dijkstra towards `root`: fills `distance` and `via` (each node's next link). It stops once `waiting` of the nodes
 * whose `nodeMark` is the `stamp` are settled. Links without a price are followed breadth first, which keeps it near.
 */
export function growTree(net: Net, searcher: Searcher, price: Floats, root: i32, waiting: i32): void {
  const distance = searcher.distance;
  const via = searcher.via;
  const firstIn = net.firstIn;
  const tail = net.tail;
  const key = searcher.heapKey;
  const item = searcher.heapNode;
  const queue = searcher.treeOrder;
  const stamp = searcher.stamp;
  plantTree(searcher, root);
  // Stale entries stay in the heap. key[0] stops a sift upwards.
  key[0] = -1;
  queue[0] = root;
  let level: f64 = 0;
  let reached = 1;
  let work = 0;
  for (let left = waiting, size = 0, next = 0, queued = 1; next < queued || size > 0; ) {
    let node = item[1];
    if (next < queued) node = queue[next++];
    else {
      level = key[1];
      popHeap(key, item, size--);
      if (level > distance[node]) continue;
    }
    if (searcher.nodeMark[node] === stamp && --left === 0) break;
    if (net.isThrough[node] === 0 && node !== root) continue;
    const end = firstIn[node + 1];
    work += HEAP_WORK + VISIT_WORK * (end - firstIn[node]);
    for (let l = firstIn[node]; l < end; l++) {
      const from = tail[l];
      const through = level + price[l];
      if (!(through < distance[from])) continue;
      searcher.reachedNode[reached] = from;
      reached += distance[from] === Infinity ? 1 : 0;
      distance[from] = through;
      via[from] = l;
      if (net.isThrough[from] === 0 && searcher.nodeMark[from] !== stamp) continue;
      if (through === level) {
        queue[queued++] = from;
        continue;
      }
      let at = ++size;
      for (; key[at >> 1] > through; at >>= 1) {
        key[at] = key[at >> 1];
        item[at] = item[at >> 1];
      }
      key[at] = through;
      item[at] = from;
    }
  }
  searcher.reached = reached;
  searcher.work += work;
}

/**
 * Rewrites `via` to the cheapest paths of fewest hops, by a breadth-first search over the links on cheapest paths.
 * `treeOrder` then lists the nodes reached, each after the head of its link.
 */
export function straightenTree(net: Net, searcher: Searcher, price: Floats, root: i32): void {
  const distance = searcher.distance;
  const via = searcher.via;
  const order = searcher.treeOrder;
  const reached = searcher.reached;
  for (let i = 0; i < reached; i++) via[searcher.reachedNode[i]] = -1;
  via[root] = 0;
  order[0] = root;
  for (let next = 0, size = 1; next < size && size < reached; next++) {
    const node = order[next];
    if (next > 0 && net.isThrough[node] === 0) continue;
    for (let l = net.firstIn[node], end = net.firstIn[node + 1]; l < end; l++) {
      const from = net.tail[l];
      if (distance[node] + price[l] > distance[from] || via[from] >= 0 || distance[from] === Infinity) continue;
      via[from] = l;
      order[size++] = from;
    }
  }
  searcher.work += HEAP_WORK * reached;
}
