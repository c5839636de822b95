// Cheapest prices to eight destinations at a time: Bellman-Ford, forwards and backwards over the nodes in
// breadth-first order, with a node's eight distances in four vectors. It does several times Dijkstra's arithmetic,
// but has no heap and no branch to mispredict.

/** A network that needs more passes than this is left to Dijkstra. */
const MAX_PASSES = 48;

/** Groups the links by tail, and lists the nodes that can be crossed in breadth-first order. */
export function prepareTable(net: Net): void {
  const firstOut = net.firstOut;
  for (let l = 0; l < net.links; l++) firstOut[net.tail[l] + 2]++;
  for (let n = 2; n <= net.nodes; n++) firstOut[n + 1] += firstOut[n];
  for (let l = 0; l < net.links; l++) {
    const at = firstOut[net.tail[l] + 1]++;
    net.outLink[at] = l;
    net.outRow[at] = 8 * net.head[l];
  }
  // The second search starts where the first ended, which is on the network's rim.
  const order = net.sweepOrder;
  for (let mark = 1; mark <= 2; mark++) {
    const start = order[net.nodes - 1];
    for (let i = 0, size = 0, next = 0; i < net.nodes; i++) {
      const root = (start + i) % net.nodes;
      if (net.nodeMark[root] === mark) continue;
      net.nodeMark[root] = mark;
      order[size++] = root;
      for (; next < size; next++) {
        for (let l = net.firstIn[order[next]]; l < net.firstIn[order[next] + 1]; l++) {
          if (net.nodeMark[net.tail[l]] !== mark) order[size++] = net.tail[l];
          net.nodeMark[net.tail[l]] = mark;
        }
      }
    }
  }
}

/** One pass over a block of the table. Returns whether any distance fell. */
function relaxBlock(net: Net, block: i32, backwards: bool): bool {
  const nodes = net.nodes;
  const table = net.table.span(8 * nodes * block, 8 * nodes);
  const firstOut = net.firstOut;
  const outRow = net.outRow;
  const outPrice = net.linkScratch;
  let fell = i64x2.splat(0);
  for (let i = 0; i < nodes; i++) {
    const node = net.sweepOrder[backwards ? nodes - 1 - i : i];
    if (net.transit[node] === 0) continue;
    const row = table + (usize(node) << 6);
    let a = v128.load(row, 0);
    let b = v128.load(row, 16);
    let c = v128.load(row, 32);
    let d = v128.load(row, 48);
    for (let k = firstOut[node], end = firstOut[node + 1]; k < end; k++) {
      const price = v128.load64_splat(outPrice.span(k, 1));
      const next = table + (usize(outRow[k]) << 3);
      a = f64x2.pmin(a, f64x2.add(price, v128.load(next, 0)));
      b = f64x2.pmin(b, f64x2.add(price, v128.load(next, 16)));
      c = f64x2.pmin(c, f64x2.add(price, v128.load(next, 32)));
      d = f64x2.pmin(d, f64x2.add(price, v128.load(next, 48)));
    }
    fell = v128.or(fell, v128.or(v128.xor(a, v128.load(row, 0)), v128.xor(b, v128.load(row, 16))));
    fell = v128.or(fell, v128.or(v128.xor(c, v128.load(row, 32)), v128.xor(d, v128.load(row, 48))));
    v128.store(row, a, 0);
    v128.store(row, b, 16);
    v128.store(row, c, 32);
    v128.store(row, d, 48);
  }
  return v128.any_true(fell);
}

/** Fills `table` at the prices of `priced`. Returns false if it gives up. */
export function fillTable(net: Net, priced: Routing): bool {
  const table = net.table;
  for (let k = 0; k < net.links; k++) net.linkScratch[k] = priced.price[net.outLink[k]];
  for (let block = 0, f = 0; block < net.tableBlocks; block++) {
    const start = 8 * net.nodes * block;
    for (let at = start, end = start + 8 * net.nodes; at < end; at += 2) table.setPair(at, f64x2.splat(Infinity));
    for (let lane = 0; lane < 8 && f < net.sessions; lane++) {
      const destination = net.destination[f];
      table[start + 8 * destination + lane] = 0;
      while (f < net.sessions && net.destination[f] === destination) f++;
    }
    for (let pass = 0; relaxBlock(net, block, (pass & 1) === 1); pass++) if (pass === MAX_PASSES) return false;
  }
  return true;
}
