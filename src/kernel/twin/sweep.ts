// The twin of assembly/paper/sweep.ts. It takes links in twos as that does; `| 0` spares the engine's overflow checks.

export function addLinkProducts(arc: Arc, w: Floats, residual: Floats): void {
  const { edges, commodities, edge, edgeInverseNorm, scaling: q } = arc;
  for (let e = 0; e < edges; e++) {
    const a = edge[4 * e];
    const b = edge[4 * e + 1];
    const first = edge[4 * e + 2];
    const second = edge[4 * e + 3];
    let dot1 = 0;
    let dot2 = 0;
    for (let f = 0; f < commodities; f++) {
      const v = w[(a + f) | 0] - w[(b + f) | 0];
      dot1 += q[(first + f) | 0] * v;
      dot2 += q[(second + f) | 0] * v;
    }
    const k1 = dot1 * edgeInverseNorm[2 * e];
    const k2 = dot2 * edgeInverseNorm[2 * e + 1];
    for (let f = 0; f < commodities; f++) {
      const atA = (a + f) | 0;
      const atB = (b + f) | 0;
      const v = w[atA] - w[atB];
      const flux = q[(first + f) | 0] * (v - k1) + q[(second + f) | 0] * (v - k2);
      residual[atA] += flux;
      residual[atB] -= flux;
    }
  }
}

export function sweep(arc: Arc, count: number, momentum: number, stride: number): void {
  const { sourceDiagonal, potential: w, velocity, residual, offset, gain } = arc;
  const pairs = w.length;
  for (let at = 0; at < pairs; at++) residual[at] = offset[at] + sourceDiagonal[at] * w[at];
  for (let round = 0; round < count; round++) {
    addLinkProducts(arc, w, residual);
    for (let at = 0; at < pairs; at++) {
      const step = momentum * velocity[at] - stride * gain[at] * residual[at];
      velocity[at] = step;
      const moved = w[at] + step;
      w[at] = moved;
      residual[at] = offset[at] + sourceDiagonal[at] * moved;
    }
  }
}
