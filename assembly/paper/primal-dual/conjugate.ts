// Conjugate gradients on the dual system A Δw + offset = 0, preconditioned by `gain`. The direction is in `velocity`.
// The error is the flow imbalance that a step would leave, weighed by `priceScale`.
import { addLinkProducts } from "../sweep";

/** Starts from Δw = 0. */
export function beginDualConjugate(arc: Arc, d: Duals): void {
  let norm = f64x2.splat(0);
  for (let at = 0, end = arc.nodes * arc.width; at < end; at += 2) {
    const residual = arc.offset.pair(at);
    arc.residual.setPair(at, residual);
    const direction = f64x2.neg(f64x2.mul(arc.gain.pair(at), residual));
    arc.velocity.setPair(at, direction);
    d.product.setPair(at, f64x2.mul(arc.sourceDiagonal.pair(at), direction));
    norm = Lanes.subtractProduct(norm, direction, residual);
  }
  d.norm = Lanes.sum(norm);
}

/** Sweeps until the `error` is `allowed`, or `most` times. Returns how often. Where rounding ends all progress, the error is 0. */
export function sweepConjugate(arc: Arc, d: Duals, most: i32, allowed: f64): i32 {
  const w = arc.potential;
  const direction = arc.velocity;
  const residual = arc.residual;
  const product = d.product;
  const gain = arc.gain;
  const weight = d.priceScale;
  const sources = arc.sourceDiagonal;
  const pairs = arc.nodes * arc.width;
  for (let sweeps = 1; sweeps <= most; sweeps++) {
    addLinkProducts(arc, direction, product);
    let curvature = f64x2.splat(0);
    for (let at = 0; at < pairs; at += 2) curvature = Lanes.addProduct(curvature, direction.pair(at), product.pair(at));
    const length = d.norm / Lanes.sum(curvature);
    d.error = 0;
    if (!(length > 0 && length < Infinity)) return sweeps;

    const lengths = f64x2.splat(length);
    let norm = f64x2.splat(0);
    let error = f64x2.splat(0);
    for (let at = 0; at < pairs; at += 2) {
      const left = Lanes.addProduct(residual.pair(at), lengths, product.pair(at));
      residual.setPair(at, left);
      norm = Lanes.addProduct(norm, f64x2.mul(gain.pair(at), left), left);
      error = Lanes.addProduct(error, weight.pair(at), f64x2.abs(left));
    }
    const beta = f64x2.splat(Lanes.sum(norm) / d.norm);
    for (let at = 0; at < pairs; at += 2) {
      const last = direction.pair(at);
      w.addPair(at, f64x2.mul(lengths, last));
      const next = Lanes.subtractProduct(f64x2.mul(beta, last), gain.pair(at), residual.pair(at));
      direction.setPair(at, next);
      product.setPair(at, f64x2.mul(sources.pair(at), next));
    }
    d.norm = Lanes.sum(norm);
    d.error = Lanes.sum(error);
    if (!(d.error > allowed)) return sweeps;
  }
  return most;
}

/** The error at the present Δw, over the own nodes. */
export function findDualError(arc: Arc, d: Duals): f64 {
  const residual = arc.residual;
  for (let at = 0, end = arc.nodes * arc.width; at < end; at += 2)
    residual.setPair(at, Lanes.addProduct(arc.offset.pair(at), arc.sourceDiagonal.pair(at), arc.potential.pair(at)));
  addLinkProducts(arc, arc.potential, residual);
  let error = f64x2.splat(0);
  for (let at = 0, end = arc.ownNodes * arc.width; at < end; at += 2)
    error = Lanes.addProduct(error, d.priceScale.pair(at), f64x2.abs(residual.pair(at)));
  return Lanes.sum(error);
}
