// What each link computes from its own flows. X⁻¹ = diag(q) − q qᵀ / norm. For the barrier, q = x² and norm = δ² + Σ q.
import { addSources, orderNorms } from "./system";

/** Sets `slack`, `scaling` and `inverseNorm` from `flow`. */
export function invertLinks(arc: Arc): void {
  const flow = arc.flow;
  const scaling = arc.scaling;
  const width = arc.width;
  for (let l = 0; l < arc.links; l++) {
    let load = f64x2.splat(0);
    let squares = f64x2.splat(0);
    for (let at = l * width, end = at + width; at < end; at += 2) {
      const x = flow.pair(at);
      const q = f64x2.mul(x, x);
      scaling.setPair(at, q);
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
  const q = arc.scaling;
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

/** Empties the sums of the dual system, for the links to add to. */
export function beginSystem(arc: Arc): void {
  for (let at = 0, end = arc.nodes * arc.width; at < end; at += 2) {
    arc.offset.setPair(at, f64x2.splat(0));
    arc.gain.setPair(at, f64x2.splat(0));
    arc.sourceDiagonal.setPair(at, f64x2.splat(0));
  }
}

/** Adds the sources, and turns the diagonal into `gain`. */
export function endSystem(arc: Arc): void {
  addSources(arc);
  for (let at = 0, end = arc.nodes * arc.width; at < end; at += 2) {
    const diagonal = arc.gain.pair(at);
    arc.gain.setPair(at, Lanes.divideWherePositive(arc.free.pair(at), diagonal));
  }
  orderNorms(arc);
}

/**
 * Prepares the barrier's dual system A w + offset = 0, whose left side is the flow imbalance after a full Newton step:
 * `offset`, and `gain` = 1 / (Λ + α Ω̄), from A's diagonal Λ and its absolute row sums Ω̄ off the diagonal.
 */
export function splitDual(arc: Arc, alpha: f64): void {
  const flow = arc.flow;
  const scaling = arc.scaling;
  const free = arc.free;
  const toll = arc.toll;
  const offset = arc.offset;
  const diagonal = arc.gain;
  const width = arc.width;
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const alphas = f64x2.splat(alpha);
  beginSystem(arc);
  for (let l = 0; l < arc.links; l++) {
    const link = l * width;
    const tail = arc.tail[l] * width;
    const head = arc.head[l] * width;
    let columns = zero;
    let tolls = zero;
    for (let f = 0; f < width; f += 2) {
      tolls = Lanes.addProduct(tolls, scaling.pair(link + f), toll.pair(link + f));
      columns = Lanes.addProduct(columns, scaling.pair(link + f), f64x2.add(free.pair(tail + f), free.pair(head + f)));
    }
    const allColumns = f64x2.splat(Lanes.sum(columns));
    const inverseNorm = f64x2.splat(arc.inverseNorm[l]);
    const capacity = f64x2.splat(arc.capacity[l] - Lanes.sum(tolls));
    for (let f = 0; f < width; f += 2) {
      const q = scaling.pair(link + f);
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
  endSystem(arc);
}
