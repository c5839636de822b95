// Pricing: every session's cheapest path, by one search for each root. Portable.
import { lesser } from "../problem/compare";
import { growTree, plantTree, straightenTree } from "./dijkstra";
import { entryOf } from "./plan";

/** About the nanoseconds to read off one session's price, and to write one hop. */
const SESSION_WORK = 10;
const HOP_WORK = 5;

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

/** Where a search's distances start in the table. */
export function columnOf(net: Net, search: i32): i32 {
  return 8 * net.nodes * ((search >> 3) % net.tableBlocks) + (search & 7);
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

function distanceByTable(net: Net, price: Floats, column: i32, node: i32, root: i32): f64 {
  return net.isThrough[node] === 0 && node !== root
    ? leaveByTable(net, price, column, node)
    : net.table[column + 8 * node];
}

/** Sets every node's `distance` from the table. */
export function readTable(net: Net, price: Floats, column: i32, root: i32): void {
  plantTree(net, root);
  let reached = 0;
  for (let n = 0; n < net.nodes; n++) {
    const distance = distanceByTable(net, price, column, n, root);
    net.distance[n] = distance;
    net.reachedNode[reached] = n;
    reached += distance < Infinity ? 1 : 0;
  }
  net.reached = reached;
}

/** Sets `via` for every node, from the table. */
function treeByTable(net: Net, price: Floats, column: i32, root: i32): void {
  readTable(net, price, column, root);
  straightenTree(net, price, root);
  for (let n = 0; n < net.nodes; n++) net.nodeMark[n] = net.stamp;
}

/** Sets `via` along the way from `source`, up to a node whose `nodeMark` says that it is done. */
function traceByTable(net: Net, price: Floats, column: i32, source: i32, root: i32): void {
  for (let node = source; node !== root && net.nodeMark[node] !== net.stamp; node = net.head[net.via[node]]) {
    net.nodeMark[node] = net.stamp;
    const distance = leaveByTable(net, price, column, node);
    if (net.table[column + 8 * net.head[net.via[node]]] < distance) continue;
    // A price of 0, or one lost in rounding, could lead round in a circle.
    treeByTable(net, price, column, root);
    return;
  }
}

/** Runs Dijkstra as far as the sessions of one search need. */
export function searchByDijkstra(net: Net, priced: Routing, search: i32, fewestHops: bool): void {
  const root = net.root[search];
  const stamp = ++net.stamp;
  let waiting = 0;
  for (let f = net.firstSearched[search], end = net.firstSearched[search + 1]; f < end; f++) {
    if (net.firstAllowed[f] < net.firstAllowed[f + 1]) continue;
    const entry = entryOf(net, net.source[f], root);
    if (net.nodeMark[entry] !== stamp) waiting++;
    net.nodeMark[entry] = stamp;
  }
  if (waiting === 0) return;
  growTree(net, priced.price, root, waiting);
  if (fewestHops) straightenTree(net, priced.price, root);
}

/** Appends a link to the paths in `found`, if it has room. Returns the hops that it would then hold. */
function append(found: Routing, hops: i32, link: i32): i32 {
  if (hops < found.hopCapacity) found.hop[hops] = link;
  return hops + 1;
}

/** Reads off the sessions of one search, from the table if `column` is not −1. Returns the hops that `found` needs. */
function readSessions(net: Net, price: Floats, found: Routing, search: i32, column: i32): i32 {
  const root = net.root[search];
  const first = net.firstSearched[search];
  const end = net.firstSearched[search + 1];
  let paths = found.firstPath[first];
  let hops = found.firstHop[paths];
  for (let f = first; f < end; f++) {
    const before = hops;
    if (net.firstAllowed[f] < net.firstAllowed[f + 1]) {
      const p = cheapestAllowed(net, price, f);
      const last = net.cheapest[f] < net.wanted[f] ? net.firstAllowedHop[p + 1] : 0;
      for (let k = net.firstAllowedHop[p]; k < last; k++) hops = append(found, hops, net.allowedHop[k]);
    } else {
      const source = net.source[f];
      const entry = entryOf(net, source, root);
      const way = entry === source ? -1 : net.outLink[net.firstOut[source]];
      const exit = net.destination[f] === root ? -1 : net.firstIn[net.destination[f]];
      let cheapest = column < 0 ? net.distance[entry] : distanceByTable(net, price, column, entry, root);
      if (way >= 0) cheapest += price[way];
      if (exit >= 0) cheapest += price[exit];
      net.cheapest[f] = cheapest;
      if (cheapest < net.wanted[f]) {
        if (column >= 0) traceByTable(net, price, column, entry, root);
        if (way >= 0) hops = append(found, hops, way);
        for (let node = entry; node !== root; node = net.head[net.via[node]]) hops = append(found, hops, net.via[node]);
        if (exit >= 0) hops = append(found, hops, exit);
      }
    }
    if (hops > before) found.firstHop[++paths] = hops;
    found.firstPath[f + 1] = paths;
  }
  net.work += SESSION_WORK * (end - first) + HOP_WORK * (hops - found.firstHop[found.firstPath[first]]);
  return hops;
}

/** Clears the marks that other kernels leave. */
export function beginSearches(net: Net): void {
  for (let n = 0; n < net.nodes; n++) {
    net.nodeMark[n] = 0;
    net.distance[n] = Infinity;
  }
  net.stamp = net.reached = 0;
}

/**
 * Makes one search: sets `net.cheapest` at the prices of `priced`, and gives `found` the cheapest path of each session
 * for which it costs less than `net.wanted`. Returns false if `found` needs `net.hopsWanted` for that.
 */
export function makeSearch(net: Net, priced: Routing, found: Routing, search: i32, fewestHops: bool): bool {
  const column = net.isTabled === 0 ? -1 : columnOf(net, search);
  if (column < 0) searchByDijkstra(net, priced, search, fewestHops);
  else {
    net.stamp++;
    if (fewestHops) treeByTable(net, priced.price, column, net.root[search]);
  }
  net.hopsWanted = readSessions(net, priced.price, found, search, column);
  return net.hopsWanted <= found.hopCapacity;
}

/** Makes the next search return every session's path (`Infinity`) or none (0). */
export function wantBelow(net: Net, price: f64): void {
  for (let f = 0; f < net.sessions; f++) net.wanted[f] = price;
}
