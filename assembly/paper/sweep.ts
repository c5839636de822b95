// Products with the dual matrix, and the splitting iteration. An edge is up to two links between the same nodes a and b. With
// v = w[a] − w[b], each of them adds X⁻¹ v = q (v − q·v / norm) to a's residual and takes it from b's.

class Edges {
  /** Rows of up to four vectors stay in registers. `vectors` is a constant at each call, so its tests fold away. */
  @inline
  static addShortRows(arc: Arc, prices: Floats, sums: Floats, vectors: i32): void {
    const w = prices.span(0, arc.nodes * 2 * vectors);
    const residual = sums.span(0, arc.nodes * 2 * vectors);
    const q = arc.scaling.span(0, (arc.links + 1) * 2 * vectors);
    let norms = arc.edgeInverseNorm.span(0, 2 * arc.edges);
    let edge = arc.edge.span(0, 4 * arc.edges);
    for (const end = edge + (usize(arc.edges) << 4); edge < end; edge += 16, norms += 16) {
      const a = load<usize>(edge, 0) << 3;
      const b = load<usize>(edge, 4) << 3;
      const first = q + (load<usize>(edge, 8) << 3);
      const second = q + (load<usize>(edge, 12) << 3);
      const v0 = f64x2.sub(v128.load(w + a), v128.load(w + b));
      const v1 = vectors > 1 ? f64x2.sub(v128.load(w + a, 16), v128.load(w + b, 16)) : v0;
      const v2 = vectors > 2 ? f64x2.sub(v128.load(w + a, 32), v128.load(w + b, 32)) : v0;
      const v3 = vectors > 3 ? f64x2.sub(v128.load(w + a, 48), v128.load(w + b, 48)) : v0;
      const dots = Lanes.sums(Edges.dot(first, vectors, v0, v1, v2, v3), Edges.dot(second, vectors, v0, v1, v2, v3));
      const shifts = f64x2.mul(dots, v128.load(norms));
      const k1 = f64x2.shuffle(shifts, shifts, 0, 0);
      const k2 = f64x2.shuffle(shifts, shifts, 1, 1);
      const toA = residual + a;
      const toB = residual + b;
      const r0 = Edges.flux(v128.load(first), v128.load(second), v0, k1, k2);
      v128.store(toA, f64x2.add(v128.load(toA), r0));
      v128.store(toB, f64x2.sub(v128.load(toB), r0));
      if (vectors > 1) {
        const r1 = Edges.flux(v128.load(first, 16), v128.load(second, 16), v1, k1, k2);
        v128.store(toA, f64x2.add(v128.load(toA, 16), r1), 16);
        v128.store(toB, f64x2.sub(v128.load(toB, 16), r1), 16);
      }
      if (vectors > 2) {
        const r2 = Edges.flux(v128.load(first, 32), v128.load(second, 32), v2, k1, k2);
        v128.store(toA, f64x2.add(v128.load(toA, 32), r2), 32);
        v128.store(toB, f64x2.sub(v128.load(toB, 32), r2), 32);
      }
      if (vectors > 3) {
        const r3 = Edges.flux(v128.load(first, 48), v128.load(second, 48), v3, k1, k2);
        v128.store(toA, f64x2.add(v128.load(toA, 48), r3), 48);
        v128.store(toB, f64x2.sub(v128.load(toB, 48), r3), 48);
      }
    }
  }

  @inline
  static dot(q: usize, vectors: i32, v0: v128, v1: v128, v2: v128, v3: v128): v128 {
    let dot = f64x2.mul(v128.load(q), v0);
    if (vectors > 1) dot = Lanes.addProduct(dot, v128.load(q, 16), v1);
    if (vectors > 2) dot = Lanes.addProduct(dot, v128.load(q, 32), v2);
    if (vectors > 3) dot = Lanes.addProduct(dot, v128.load(q, 48), v3);
    return dot;
  }

  /** q₁ (v − k₁) + q₂ (v − k₂) */
  @inline
  static flux(q1: v128, q2: v128, v: v128, k1: v128, k2: v128): v128 {
    return Lanes.addProduct(f64x2.mul(q1, f64x2.sub(v, k1)), q2, f64x2.sub(v, k2));
  }
}

/** Longer rows go two vectors at a time, which halves the work on addresses. */
function addLongRows(arc: Arc, prices: Floats, sums: Floats): void {
  const width = arc.width;
  const even = usize(width >> 2) << 5;
  const hasOdd = (width & 2) !== 0;
  const edge = arc.edge;
  for (let e = 0, edges = arc.edges; e < edges; e++) {
    const atA = prices.span(edge[4 * e], width);
    const atB = prices.span(edge[4 * e + 1], width);
    const first = arc.scaling.span(edge[4 * e + 2], width);
    const second = arc.scaling.span(edge[4 * e + 3], width);
    let dot1 = f64x2.splat(0);
    let dot2 = f64x2.splat(0);
    for (let f: usize = 0; f < even; f += 32) {
      const v0 = f64x2.sub(v128.load(atA + f), v128.load(atB + f));
      const v1 = f64x2.sub(v128.load(atA + f, 16), v128.load(atB + f, 16));
      dot1 = f64x2.add(dot1, Edges.dot(first + f, 2, v0, v1, v0, v0));
      dot2 = f64x2.add(dot2, Edges.dot(second + f, 2, v0, v1, v0, v0));
    }
    let last = dot1;
    if (hasOdd) {
      last = f64x2.sub(v128.load(atA + even), v128.load(atB + even));
      dot1 = Lanes.addProduct(dot1, v128.load(first + even), last);
      dot2 = Lanes.addProduct(dot2, v128.load(second + even), last);
    }
    const shifts = f64x2.mul(Lanes.sums(dot1, dot2), arc.edgeInverseNorm.pair(2 * e));
    const k1 = f64x2.shuffle(shifts, shifts, 0, 0);
    const k2 = f64x2.shuffle(shifts, shifts, 1, 1);
    const toA = sums.span(edge[4 * e], width);
    const toB = sums.span(edge[4 * e + 1], width);
    for (let f: usize = 0; f < even; f += 32) {
      const v0 = f64x2.sub(v128.load(atA + f), v128.load(atB + f));
      const v1 = f64x2.sub(v128.load(atA + f, 16), v128.load(atB + f, 16));
      const r0 = Edges.flux(v128.load(first + f), v128.load(second + f), v0, k1, k2);
      const r1 = Edges.flux(v128.load(first + f, 16), v128.load(second + f, 16), v1, k1, k2);
      v128.store(toA + f, f64x2.add(v128.load(toA + f), r0));
      v128.store(toA + f, f64x2.add(v128.load(toA + f, 16), r1), 16);
      v128.store(toB + f, f64x2.sub(v128.load(toB + f), r0));
      v128.store(toB + f, f64x2.sub(v128.load(toB + f, 16), r1), 16);
    }
    if (hasOdd) {
      const r = Edges.flux(v128.load(first + even), v128.load(second + even), last, k1, k2);
      v128.store(toA + even, f64x2.add(v128.load(toA + even), r));
      v128.store(toB + even, f64x2.sub(v128.load(toB + even), r));
    }
  }
}

/** sums += the links' part of the dual matrix × prices */
export function addLinkProducts(arc: Arc, prices: Floats, sums: Floats): void {
  const width = arc.width;
  if (width === 2) Edges.addShortRows(arc, prices, sums, 1);
  else if (width === 4) Edges.addShortRows(arc, prices, sums, 2);
  else if (width === 6) Edges.addShortRows(arc, prices, sums, 3);
  else if (width === 8) Edges.addShortRows(arc, prices, sums, 4);
  else addLongRows(arc, prices, sums);
}

/** `count` times: velocity ← momentum velocity − stride gain (A w + offset), then w ← w + velocity. */
export function sweep(arc: Arc, count: i32, momentum: f64, stride: f64): void {
  const w = arc.potential;
  const velocity = arc.velocity;
  const residual = arc.residual;
  const offset = arc.offset;
  const sources = arc.sourceDiagonal;
  const gain = arc.gain;
  const pairs = arc.nodes * arc.width;
  const momenta = f64x2.splat(momentum);
  const strides = f64x2.splat(stride);
  for (let at = 0; at < pairs; at += 2)
    residual.setPair(at, Lanes.addProduct(offset.pair(at), sources.pair(at), w.pair(at)));
  for (let round = 0; round < count; round++) {
    addLinkProducts(arc, w, residual);
    for (let at = 0; at < pairs; at += 2) {
      const carried = f64x2.mul(momenta, velocity.pair(at));
      const step = Lanes.subtractProduct(carried, f64x2.mul(strides, gain.pair(at)), residual.pair(at));
      velocity.setPair(at, step);
      const moved = f64x2.add(w.pair(at), step);
      w.setPair(at, moved);
      residual.setPair(at, Lanes.addProduct(offset.pair(at), sources.pair(at), moved));
    }
  }
}
