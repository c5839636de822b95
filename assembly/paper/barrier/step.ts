// The links' part of a barrier step. A flow fixed at 0 has a step of 0, and adding TINY makes their ratio 0.
import { TINY } from "../../problem/range";

/**
 * Δx = X⁻¹ (1/x − 1/δ + v) = x + q (v − (C + q·v) / norm), where v = w[tail] − w[head] − toll. Also sets `slackStep`,
 * `pressureGain` = Σ v·Δx, and `stepLimit`, the step at which a flow or a slack would reach 0.
 */
export function findDirection(arc: Arc): void {
  const flow = arc.flow;
  const q = arc.scaling;
  const w = arc.potential;
  const toll = arc.toll;
  const flowStep = arc.flowStep;
  const width = arc.width;
  let gain = f64x2.splat(0);
  let shrink = f64x2.splat(0);
  for (let l = 0; l < arc.links; l++) {
    const link = l * width;
    const tail = arc.tail[l] * width;
    const head = arc.head[l] * width;
    let dot = f64x2.splat(0);
    for (let f = 0; f < width; f += 2) {
      dot = Lanes.addProduct(
        dot,
        q.pair(link + f),
        f64x2.sub(f64x2.sub(w.pair(tail + f), w.pair(head + f)), toll.pair(link + f)),
      );
    }
    const shift = f64x2.splat((arc.capacity[l] + Lanes.sum(dot)) * arc.inverseNorm[l]);
    let load = f64x2.splat(0);
    for (let f = 0; f < width; f += 2) {
      const x = flow.pair(link + f);
      const v = f64x2.sub(f64x2.sub(w.pair(tail + f), w.pair(head + f)), toll.pair(link + f));
      const growth = Lanes.addProduct(f64x2.splat(1), x, f64x2.sub(v, shift));
      const step = f64x2.mul(x, growth);
      flowStep.setPair(link + f, step);
      load = f64x2.add(load, step);
      gain = Lanes.addProduct(gain, v, step);
      shrink = f64x2.pmin(shrink, growth);
    }
    arc.slackStep[l] = -Lanes.sum(load);
    shrink = f64x2.pmin(shrink, f64x2.splat(arc.slackStep[l] / arc.slack[l]));
  }
  arc.pressureGain = Lanes.sum(gain);
  arc.stepLimit = 1 / Math.abs(Math.min(f64x2.extract_lane(shrink, 0), f64x2.extract_lane(shrink, 1)));
}

/** The links' part of the squared Newton decrement: Σ (Δx / x)² + Σ (Δδ / δ)². */
export function linkDecrement(arc: Arc): f64 {
  const flow = arc.flow;
  const flowStep = arc.flowStep;
  let squares = f64x2.splat(0);
  for (let at = 0, end = arc.links * arc.width; at < end; at += 2) {
    const growth = f64x2.div(flowStep.pair(at), f64x2.add(flow.pair(at), f64x2.splat(TINY)));
    squares = Lanes.addProduct(squares, growth, growth);
  }
  let sum = Lanes.sum(squares);
  for (let l = 0; l < arc.links; l++) {
    const growth = arc.slackStep[l] / arc.slack[l];
    sum += growth * growth;
  }
  return sum;
}

/** Σ ln(1 + step Δx / x) + Σ ln(1 + step Δδ / δ), with one logarithm for each run of factors. */
export function linkBarrierGain(arc: Arc, step: f64): f64 {
  const flow = arc.flow;
  const flowStep = arc.flowStep;
  const steps = f64x2.splat(step);
  const one = f64x2.splat(1);
  let sum: f64 = 0;
  for (let at = 0, end = arc.links * arc.width; at < end; ) {
    let product = one;
    for (const stop = min(at + 32, end); at < stop; at += 2) {
      const growth = f64x2.div(flowStep.pair(at), f64x2.add(flow.pair(at), f64x2.splat(TINY)));
      product = f64x2.mul(product, Lanes.addProduct(one, steps, growth));
    }
    sum += Math.log(f64x2.extract_lane(product, 0) * f64x2.extract_lane(product, 1));
  }
  for (let l = 0; l < arc.links; ) {
    let product: f64 = 1;
    for (const stop = min(l + 32, arc.links); l < stop; l++) product *= 1 + (step * arc.slackStep[l]) / arc.slack[l];
    sum += Math.log(product);
  }
  return sum;
}

/** Takes the step, and sets `imbalance`: for each commodity, the sum over the own nodes of |out − in − s at the source|. */
export function advanceFlows(arc: Arc, step: f64): void {
  const flow = arc.flow;
  const flowStep = arc.flowStep;
  const excess = arc.residual;
  const width = arc.width;
  const steps = f64x2.splat(step);
  for (let at = 0, end = arc.nodes * width; at < end; at += 2) excess.setPair(at, f64x2.splat(0));
  for (let l = 0; l < arc.links; l++) {
    const link = l * width;
    const tail = arc.tail[l] * width;
    const head = arc.head[l] * width;
    for (let f = 0; f < width; f += 2) {
      const x = Lanes.addProduct(flow.pair(link + f), steps, flowStep.pair(link + f));
      flow.setPair(link + f, x);
      excess.addPair(tail + f, x);
      excess.subtractPair(head + f, x);
    }
  }
  for (let f = 0; f < arc.sessions; f++) {
    arc.rate[f] += step * arc.rateStep[f];
    excess[arc.sourceAt[f]] -= arc.rate[f];
  }
  for (let f = 0; f < width; f += 2) {
    let sum = f64x2.splat(0);
    for (let at = f, end = arc.ownNodes * width; at < end; at += width) {
      sum = Lanes.addProduct(sum, arc.free.pair(at), f64x2.abs(excess.pair(at)));
    }
    arc.imbalance.setPair(f, sum);
  }
}
