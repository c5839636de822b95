// What each link computes from its own flows. X⁻¹ = diag(q) − q qᵀ / norm, where q = x² and norm = δ² + Σ q.

/** Sets `slack`, `flowSquared` and `inverseNorm` from `flow`. */
export function invertLinks(arc: Arc): void {
  const flow = arc.flow;
  const flowSquared = arc.flowSquared;
  const width = arc.width;
  for (let l = 0; l < arc.links; l++) {
    let load = f64x2.splat(0);
    let squares = f64x2.splat(0);
    for (let at = l * width, end = at + width; at < end; at += 2) {
      const x = flow.pair(at);
      const q = f64x2.mul(x, x);
      flowSquared.setPair(at, q);
      load = f64x2.add(load, x);
      squares = f64x2.add(squares, q);
    }
    const slack = arc.capacity[l] - Lanes.sum(load);
    arc.slack[l] = slack;
    arc.inverseNorm[l] = 1 / (slack * slack + Lanes.sum(squares));
  }
}

/** flowStep ← X⁻¹ flowStep for every link, in O(commodities) each. */
export function applyLinkInverses(arc: Arc): void {
  const q = arc.flowSquared;
  const v = arc.flowStep;
  const width = arc.width;
  for (let l = 0; l < arc.links; l++) {
    const end = (l + 1) * width;
    let dot = f64x2.splat(0);
    for (let at = l * width; at < end; at += 2) dot = Lanes.addProduct(dot, q.pair(at), v.pair(at));
    const shift = f64x2.splat(Lanes.sum(dot) * arc.inverseNorm[l]);
    for (let at = l * width; at < end; at += 2) v.setPair(at, f64x2.mul(q.pair(at), f64x2.sub(v.pair(at), shift)));
  }
}

/**
 * Prepares the dual system A w + offset = 0, whose left side is the flow imbalance after a full Newton step:
 * `offset`, and `gain` = 1 / (Λ + α Ω̄), from A's diagonal Λ and its absolute row sums Ω̄ off the diagonal.
 */
export function splitDual(arc: Arc, alpha: f64): void {
  const flow = arc.flow;
  const flowSquared = arc.flowSquared;
  const free = arc.free;
  const toll = arc.toll;
  const offset = arc.offset;
  const diagonal = arc.gain;
  const width = arc.width;
  const pairs = arc.nodes * width;
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const alphas = f64x2.splat(alpha);
  for (let at = 0; at < pairs; at += 2) {
    offset.setPair(at, zero);
    diagonal.setPair(at, zero);
    arc.sourceDiagonal.setPair(at, zero);
  }
  for (let l = 0; l < arc.links; l++) {
    const link = l * width;
    const tail = arc.tail[l] * width;
    const head = arc.head[l] * width;
    let columns = zero;
    let tolls = zero;
    for (let f = 0; f < width; f += 2) {
      tolls = Lanes.addProduct(tolls, flowSquared.pair(link + f), toll.pair(link + f));
      columns = Lanes.addProduct(
        columns,
        flowSquared.pair(link + f),
        f64x2.add(free.pair(tail + f), free.pair(head + f)),
      );
    }
    const allColumns = f64x2.splat(Lanes.sum(columns));
    const inverseNorm = f64x2.splat(arc.inverseNorm[l]);
    const capacity = f64x2.splat(arc.capacity[l] - Lanes.sum(tolls));
    for (let f = 0; f < width; f += 2) {
      const q = flowSquared.pair(link + f);
      const share = f64x2.mul(q, inverseNorm);
      const own = f64x2.mul(q, f64x2.sub(one, share));
      const freeTail = free.pair(tail + f);
      const freeHead = free.pair(head + f);
      const others = f64x2.mul(share, Lanes.subtractProduct(allColumns, q, f64x2.add(freeTail, freeHead)));
      diagonal.addPair(tail + f, Lanes.addProduct(own, alphas, Lanes.addProduct(others, own, freeHead)));
      diagonal.addPair(head + f, Lanes.addProduct(own, alphas, Lanes.addProduct(others, own, freeTail)));
      const x = flow.pair(link + f);
      const stepped = Lanes.subtractProduct(
        Lanes.subtractProduct(f64x2.add(x, x), share, capacity),
        q,
        toll.pair(link + f),
      );
      offset.addPair(tail + f, stepped);
      offset.subtractPair(head + f, stepped);
    }
  }
  for (let f = 0; f < arc.sessions; f++) {
    const at = arc.sourceAt[f];
    arc.sourceDiagonal[at] += arc.sourceInverse[f];
    diagonal[at] += arc.sourceInverse[f];
    offset[at] -= arc.rate[f] + arc.sourceInverse[f] * arc.sourcePull[f];
  }
  for (let at = 0; at < pairs; at += 2) {
    const sum = diagonal.pair(at);
    arc.gain.setPair(at, v128.and(f64x2.div(free.pair(at), sum), f64x2.gt(sum, zero)));
  }
  for (let e = 0; e < arc.edges; e++) {
    arc.edgeInverseNorm[2 * e] = arc.inverseNorm[arc.edge[4 * e + 2] / width];
    arc.edgeInverseNorm[2 * e + 1] = arc.inverseNorm[arc.edge[4 * e + 3] / width];
  }
}
