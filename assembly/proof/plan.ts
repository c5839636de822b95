// Which searches a problem needs. Portable.
//
// A destination with one link into it is searched from that link's tail, its root, and a source with one link out of
// it is sought at that link's head, its entry. So the hosts behind one switch share a search, which need not visit them.

export function rootOf(net: Net, destination: i32): i32 {
  const first = net.firstIn[destination];
  return net.firstIn[destination + 1] - first === 1 ? net.tail[first] : destination;
}

export function entryOf(net: Net, source: i32, root: i32): i32 {
  const first = net.firstOut[source];
  return source !== root && net.firstOut[source + 1] - first === 1 ? net.head[net.outLink[first]] : source;
}

/** Groups the links by tail and the sessions by root, and marks the nodes that a path may have reason to cross. */
export function planSearches(net: Net): void {
  const firstOut = net.firstOut;
  for (let l = 0; l < net.links; l++) firstOut[net.tail[l] + 2]++;
  for (let n = 2; n <= net.nodes; n++) firstOut[n + 1] += firstOut[n];
  for (let l = 0; l < net.links; l++) {
    const at = firstOut[net.tail[l] + 1]++;
    net.outLink[at] = l;
    net.outRow[at] = 8 * net.head[l];
  }
  for (let n = 0; n < net.nodes; n++) {
    const root = rootOf(net, n);
    net.isThrough[n] = root !== n && entryOf(net, n, -1) === root ? 0 : net.transit[n];
  }
  for (let f = 0, search = 0; f < net.sessions; f++) {
    const root = rootOf(net, net.destination[f]);
    if (f > 0 && root !== net.root[search]) search++;
    net.root[search] = root;
    net.firstSearched[search + 1] = f + 1;
  }
}
