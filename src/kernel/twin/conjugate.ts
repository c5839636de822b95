// The twin of assembly/paper/primal-dual/conjugate.ts, which gives the formulas.
import { addLinkProducts } from "./sweep.js";

export function beginDualConjugate({ offset, residual, gain, velocity, sourceDiagonal }: Arc, d: Duals): void {
  const { product } = d;
  let norm = 0;
  residual.set(offset);
  for (let at = 0; at < offset.length; at++) {
    const direction = -gain[at] * offset[at];
    velocity[at] = direction;
    product[at] = sourceDiagonal[at] * direction;
    norm -= direction * offset[at];
  }
  d.norm = norm;
}

export function sweepConjugate(arc: Arc, d: Duals, most: number, allowed: number): number {
  const { potential: w, velocity: direction, residual, gain, sourceDiagonal } = arc;
  const { product, priceScale } = d;
  const pairs = w.length;
  for (let sweeps = 1; sweeps <= most; sweeps++) {
    addLinkProducts(arc, direction, product);
    let curvature = 0;
    for (let at = 0; at < pairs; at++) curvature += direction[at] * product[at];
    const length = d.norm / curvature;
    d.error = 0;
    if (!(length > 0 && length < Infinity)) return sweeps;

    let norm = 0;
    let error = 0;
    for (let at = 0; at < pairs; at++) {
      const left = residual[at] + length * product[at];
      residual[at] = left;
      norm += gain[at] * left * left;
      error += priceScale[at] * Math.abs(left);
    }
    const turn = norm / d.norm;
    for (let at = 0; at < pairs; at++) {
      const last = direction[at];
      w[at] += length * last;
      const next = turn * last - gain[at] * residual[at];
      direction[at] = next;
      product[at] = sourceDiagonal[at] * next;
    }
    d.norm = norm;
    d.error = error;
    if (!(error > allowed)) return sweeps;
  }
  return most;
}

export function findDualError(arc: Arc, { priceScale }: Duals): number {
  const { potential, residual, offset, sourceDiagonal } = arc;
  for (let at = 0; at < offset.length; at++) residual[at] = offset[at] + sourceDiagonal[at] * potential[at];
  addLinkProducts(arc, potential, residual);
  let error = 0;
  for (let at = 0, end = arc.ownNodes * arc.width; at < end; at++) error += priceScale[at] * Math.abs(residual[at]);
  return error;
}
