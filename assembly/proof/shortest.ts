// Cheapest paths, one search for each destination. Portable.
import { lesser } from "../problem/compare";

/**
 * Dijkstra towards `destination`: fills `distance` and `via` (each node's next link). It stops early once
 * `waiting` of the nodes whose `nodeMark` is `mark` are settled.
 */
function growTree(net: Net, price: Floats, destination: i32, mark: i32, waiting: i32): void {
  const distance = net.distance;
  const via = net.via;
  const firstIn = net.firstIn;
  const tail = net.tail;
  const key = net.heapKey;
  const item = net.heapNode;
  for (let n = 0, nodes = net.nodes; n < nodes; n++) distance[n] = Infinity;
  distance[destination] = 0;
  // A binary heap from index 1, with stale entries left in. key[0] stops a sift upwards.
  key[0] = -1;
  key[1] = 0;
  item[1] = destination;
  let size = 1;
  let left = waiting;
  while (size > 0) {
    const reached = key[1];
    const node = item[1];
    const lastKey = key[size];
    const lastItem = item[size];
    key[size--] = Infinity;
    let hole = 1;
    for (let child = 2; child <= size; child = hole << 1) {
      child += key[child + 1] < key[child] ? 1 : 0;
      if (key[child] >= lastKey) break;
      key[hole] = key[child];
      item[hole] = item[child];
      hole = child;
    }
    key[hole] = lastKey;
    item[hole] = lastItem;

    if (reached > distance[node]) continue;
    if (net.nodeMark[node] === mark && --left === 0) return;
    if (net.transit[node] === 0 && node !== destination) continue;
    for (let l = firstIn[node], end = firstIn[node + 1]; l < end; l++) {
      const from = tail[l];
      const through = reached + price[l];
      if (!(through < distance[from])) continue;
      distance[from] = through;
      via[from] = l;
      let at = ++size;
      for (; key[at >> 1] > through; at >>= 1) {
        key[at] = key[at >> 1];
        item[at] = item[at >> 1];
      }
      key[at] = through;
      item[at] = from;
    }
  }
}

/** Rewrites `via` to the cheapest paths of fewest hops: a breadth-first search over the links on cheapest paths. */
function straightenTree(net: Net, price: Floats, destination: i32): void {
  const distance = net.distance;
  const via = net.via;
  const queue = net.heapNode;
  for (let n = 0; n < net.nodes; n++) via[n] = -1;
  via[destination] = 0;
  queue[0] = destination;
  for (let next = 0, size = 1; next < size; next++) {
    const node = queue[next];
    for (let l = net.firstIn[node], end = net.firstIn[node + 1]; l < end; l++) {
      const from = net.tail[l];
      if (via[from] >= 0 || distance[node] + price[l] > distance[from]) continue;
      via[from] = l;
      if (net.transit[from] !== 0) queue[size++] = from;
    }
  }
}

/** The index of session f's cheapest allowed path, the shortest among equals. Sets `cheapest[f]`. */
function cheapestAllowed(net: Net, price: Floats, f: i32): i32 {
  const first = net.firstAllowedHop;
  let best = net.firstAllowed[f];
  let least: f64 = Infinity;
  for (let p = best; p < net.firstAllowed[f + 1]; p++) {
    let sum: f64 = 0;
    for (let k = first[p]; k < first[p + 1]; k++) sum += price[net.allowedHop[k]];
    if (sum > least || (sum === least && first[p + 1] - first[p] >= first[best + 1] - first[best])) continue;
    least = sum;
    best = p;
  }
  net.cheapest[f] = least;
  return best;
}

/** The cheapest price from `node` by the table, whose column starts at `column`. Sets `via[node]`. */
function leaveByTable(net: Net, price: Floats, column: i32, node: i32): f64 {
  let least: f64 = Infinity;
  let best = 0;
  for (let k = net.firstOut[node], end = net.firstOut[node + 1]; k < end; k++) {
    const through = price[net.outLink[k]] + net.table[column + net.outRow[k]];
    best = through < least ? k : best;
    least = lesser(least, through);
  }
  net.via[node] = net.outLink[best];
  return least;
}

/** Sets `via` for every node, from the table. */
function treeByTable(net: Net, price: Floats, column: i32, destination: i32): void {
  for (let n = 0; n < net.nodes; n++) {
    net.distance[n] =
      net.transit[n] === 0 && n !== destination ? leaveByTable(net, price, column, n) : net.table[column + 8 * n];
    net.nodeMark[n] = column;
  }
  straightenTree(net, price, destination);
}

/** Sets `via` along the way from `source`, up to a node whose `nodeMark` says that it is done. */
function traceByTable(net: Net, price: Floats, column: i32, source: i32, destination: i32): void {
  for (let node = source; node !== destination && net.nodeMark[node] !== column; node = net.head[net.via[node]]) {
    net.nodeMark[node] = column;
    const distance = leaveByTable(net, price, column, node);
    if (net.table[column + 8 * net.head[net.via[node]]] < distance) continue;
    // A price of 0, or one lost in rounding, could lead round in a circle.
    treeByTable(net, price, column, destination);
    return;
  }
}

/** Runs Dijkstra for the sessions from `first` on that share a destination. */
function treeByDijkstra(net: Net, price: Floats, first: i32, fewestHops: bool): void {
  const destination = net.destination[first];
  let waiting = 0;
  for (let f = first; f < net.sessions && net.destination[f] === destination; f++) {
    if (net.nodeMark[net.source[f]] !== first) waiting++;
    net.nodeMark[net.source[f]] = first;
  }
  growTree(net, price, destination, first, fewestHops ? -1 : waiting);
  if (fewestHops) straightenTree(net, price, destination);
}

/**
 * Sets `net.cheapest` at the prices of `priced`, and gives `found` the cheapest path of each session for which it
 * costs less than `net.wanted`. If `tabled`, the table holds the distances already. Returns the hops of the paths:
 * if `found` has less room, grow it and call again.
 */
export function findCheapest(net: Net, priced: Routing, found: Routing, tabled: bool, fewestHops: bool): i32 {
  const price = priced.price;
  const hop = found.hop;
  const room = found.hopCapacity;
  const via = net.via;
  const head = net.head;
  let group = -1;
  let searched = -1;
  let paths = 0;
  let hops = 0;
  for (let n = 0; n < net.nodes; n++) net.nodeMark[n] = -1;
  for (let f = 0; f < net.sessions; f++) {
    const source = net.source[f];
    const destination = net.destination[f];
    const before = hops;
    if (f === 0 || destination !== net.destination[f - 1]) group++;
    if (net.firstAllowed[f] < net.firstAllowed[f + 1]) {
      const p = cheapestAllowed(net, price, f);
      if (net.cheapest[f] < net.wanted[f]) {
        for (let k = net.firstAllowedHop[p]; k < net.firstAllowedHop[p + 1]; k++, hops++) {
          if (hops < room) hop[hops] = net.allowedHop[k];
        }
      }
    } else {
      const column = 8 * net.nodes * (group >> 3) + (group & 7);
      if (group !== searched && !tabled) treeByDijkstra(net, price, f, fewestHops);
      if (group !== searched && tabled && fewestHops) treeByTable(net, price, column, destination);
      searched = group;
      if (!tabled || fewestHops) net.cheapest[f] = net.distance[source];
      else if (net.transit[source] !== 0) net.cheapest[f] = net.table[column + 8 * source];
      else net.cheapest[f] = leaveByTable(net, price, column, source);
      if (net.cheapest[f] < net.wanted[f]) {
        if (tabled) traceByTable(net, price, column, source, destination);
        for (let node = source; node !== destination; node = head[via[node]], hops++) {
          if (hops < room) hop[hops] = via[node];
        }
      }
    }
    if (hops > before) found.firstHop[++paths] = hops;
    found.firstPath[f + 1] = paths;
  }
  return hops;
}

/** Makes the next search return every session's path (`Infinity`) or none (0). */
export function wantBelow(net: Net, price: f64): void {
  for (let f = 0; f < net.sessions; f++) net.wanted[f] = price;
}
