import { panelStart } from "./cholesky";

/** vector ← (L Lᵀ)⁻¹ vector */
export function solveFactored(d: Dense, system: System): void {
  const panels = d.panels;
  const x = system.vector;
  for (let i = system.rows; i < d.size; i++) x[i] = 0;
  const count = d.size >> 2;
  for (let i = 0; i < count; i++) {
    const panel = panelStart(i);
    let upper = x.pair(4 * i);
    let lower = x.pair(4 * i + 2);
    for (let k = 0; k < 4 * i; k++) {
      const known = f64x2.splat(x[k]);
      upper = Lanes.subtractProduct(upper, panels.pair(panel + 4 * k), known);
      lower = Lanes.subtractProduct(lower, panels.pair(panel + 4 * k + 2), known);
    }
    x.setPair(4 * i, upper);
    x.setPair(4 * i + 2, lower);
    for (let c = 4 * i; c < 4 * i + 4; c++) {
      x[c] *= d.inversePivot[c];
      for (let r = c + 1; r < 4 * i + 4; r++) x[r] -= panels[panel + 4 * c + (r & 3)] * x[c];
    }
  }
  for (let i = count - 1; i >= 0; i--) {
    const panel = panelStart(i);
    for (let c = 4 * i + 3; c >= 4 * i; c--) {
      for (let r = c + 1; r < 4 * i + 4; r++) x[c] -= panels[panel + 4 * c + (r & 3)] * x[r];
      x[c] *= d.inversePivot[c];
    }
    const upper = x.pair(4 * i);
    const lower = x.pair(4 * i + 2);
    for (let k = 0, at = panel; k < 4 * i; k += 2, at += 8) {
      const even = Lanes.addProduct(f64x2.mul(panels.pair(at), upper), panels.pair(at + 2), lower);
      const odd = Lanes.addProduct(f64x2.mul(panels.pair(at + 4), upper), panels.pair(at + 6), lower);
      x.subtractPair(k, Lanes.sums(even, odd));
    }
  }
}
