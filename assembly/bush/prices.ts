// The passes over the links: Newton's step on G − μ Σ ln λ.
import { setDual } from "./dual";
import { isRiseUnbounded, typicalPrice } from "./formulation";

/** A link that overshoots at a kink adds its gradient's secant to the Hessian's diagonal. Each Newton step multiplies that by this. */
const KINK_MEMORY = 0.6;
/**
 * A kink's secant assumes that the price moved by at least this share. A smaller move is not to blame for all the
 * change in the link's load.
 */
const LEAST_MOVE = 0.05;

/** Minus the gradient, with the barrier and a proximal term of `stability` × capacity. */
function descentOf(net: Net, b: Bush, l: i32, mu: f64): f64 {
  const ratio = b.centrePrice[l] / b.dual[l];
  const proximal = isRiseUnbounded(net) && ratio < 1 ? 1 - 1 / ratio : ratio - 1;
  return mu / b.dual[l] + b.stability * net.capacity[l] * proximal - (net.capacity[l] - b.factor * b.load[l]);
}

/**
 * Writes the Newton system's right side, the barrier's curvature and the residual's weights. Returns the weighted
 * residual. An overload scales down whole paths, whatever its link's price, so it also counts at `overloadWeight`
 * times a typical price.
 */
export function lineariseBushes(net: Net, b: Bush, system: System, mu: f64, damping: f64, overloadWeight: f64): f64 {
  let residual: f64 = 0;
  // The system is divided by θ, so that the bushes' part of it needs no scaling.
  const factor = b.factor;
  for (let l = 0; l < b.links; l++) {
    const price = b.dual[l];
    const descent = descentOf(net, b, l, mu);
    const ratio = b.centrePrice[l] / price;
    const proximalCurvature = b.stability * net.capacity[l] * (isRiseUnbounded(net) && ratio < 1 ? 1 / ratio : ratio);
    const typical = typicalPrice(net, b, l);
    system.vector[l] = descent / factor;
    system.weight[l] = factor * price;
    system.margin[l] = mu / (factor * price);
    system.penalty[l] = factor * overloadWeight * typical;
    b.barrierCurvature[l] =
      (mu / price + proximalCurvature + Lanes.max(0, -descent) + damping * Math.abs(descent) + b.kink[l]) /
      (factor * price);
    system.diagonal[l] = b.bushDiagonal[l] + b.barrierCurvature[l];
    b.basePrice[l] = price;
    b.baseDescent[l] = descent;
    residual += price * Math.abs(descent) + overloadWeight * typical * Lanes.max(0, descent - mu / price);
  }
  return residual;
}

/** Sets the prices a `step` along the solved direction. Returns the slope of G − μ Σ ln λ where that move began. */
export function stepPrices(net: Net, b: Bush, system: System, step: f64, floor: f64): f64 {
  let slope: f64 = 0;
  for (let l = 0; l < b.links; l++) {
    const price = Lanes.max(floor * b.basePrice[l], b.basePrice[l] + step * system.vector[l]);
    setDual(net, b, l, price);
    slope -= b.baseDescent[l] * (b.dual[l] - b.basePrice[l]);
  }
  return slope;
}

/**
 * Call this after a full step. A link whose gradient has changed sign and grown has met a kink: arcs that were unused
 * now load it, which the Hessian could not foresee. The next steps remember that link's secant, so that the other
 * links need not be slowed for it.
 */
export function noteKinks(net: Net, b: Bush, mu: f64): void {
  for (let l = 0; l < b.links; l++) {
    const descent = descentOf(net, b, l, mu);
    const move = b.dual[l] / b.basePrice[l] - 1;
    const isPast = descent * move < 0 && Math.abs(descent) > Math.abs(b.baseDescent[l]);
    const secant = isPast ? Math.abs(descent) / Lanes.max(Math.abs(move), LEAST_MOVE) : 0;
    b.kink[l] = KINK_MEMORY * Lanes.max(b.kink[l], secant);
  }
}

/** The slope where the move ends, once that is evaluated. */
export function slopeAtEnd(net: Net, b: Bush, mu: f64): f64 {
  let slope: f64 = 0;
  for (let l = 0; l < b.links; l++) slope -= descentOf(net, b, l, mu) * (b.dual[l] - b.basePrice[l]);
  return slope;
}

/** Notes the prices and loads at which a round begins. */
export function recentreLinks(net: Net, b: Bush): void {
  for (let l = 0; l < b.links; l++) {
    b.centrePrice[l] = b.dual[l];
    b.cappedLoad[l] = Lanes.min(net.capacity[l], b.factor * b.load[l]);
  }
}
