import { panelStart } from "./cholesky";

/** vector ← (L Lᵀ)⁻¹ vector */
export function solveFactored(d: Dense, system: System): void {
  const panels = d.panels;
  const inverse = d.inversePivot;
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
    // The diagonal tile, whose column c starts at 4 c.
    const tile = panel + 16 * i;
    const x0 = f64x2.extract_lane(upper, 0) * inverse[4 * i];
    const x1 = (f64x2.extract_lane(upper, 1) - panels[tile + 1] * x0) * inverse[4 * i + 1];
    lower = Lanes.subtractProduct(lower, panels.pair(tile + 2), f64x2.splat(x0));
    lower = Lanes.subtractProduct(lower, panels.pair(tile + 6), f64x2.splat(x1));
    const x2 = f64x2.extract_lane(lower, 0) * inverse[4 * i + 2];
    const x3 = (f64x2.extract_lane(lower, 1) - panels[tile + 11] * x2) * inverse[4 * i + 3];
    x.setPair(4 * i, f64x2(x0, x1));
    x.setPair(4 * i + 2, f64x2(x2, x3));
  }
  for (let i = count - 1; i >= 0; i--) {
    const panel = panelStart(i);
    const tile = panel + 16 * i;
    const x3 = x[4 * i + 3] * inverse[4 * i + 3];
    const x2 = (x[4 * i + 2] - panels[tile + 11] * x3) * inverse[4 * i + 2];
    const x1 = (x[4 * i + 1] - panels[tile + 6] * x2 - panels[tile + 7] * x3) * inverse[4 * i + 1];
    const x0 = (x[4 * i] - panels[tile + 1] * x1 - panels[tile + 2] * x2 - panels[tile + 3] * x3) * inverse[4 * i];
    const upper = f64x2(x0, x1);
    const lower = f64x2(x2, x3);
    x.setPair(4 * i, upper);
    x.setPair(4 * i + 2, lower);
    for (let k = 0, at = panel; k < 4 * i; k += 2, at += 8) {
      const even = Lanes.addProduct(f64x2.mul(panels.pair(at), upper), panels.pair(at + 2), lower);
      const odd = Lanes.addProduct(f64x2.mul(panels.pair(at + 4), upper), panels.pair(at + 6), lower);
      x.subtractPair(k, Lanes.sums(even, odd));
    }
  }
}
