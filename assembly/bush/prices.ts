// The passes over the links: Newton's step on G − μ Σ ln λ.
import { setDual } from "./dual";
import { finishEvaluation, isRiseUnbounded, typicalPrice } from "./formulation";

/** After phase I, the tolls start at this share of the cost. */
const TOLL_SHARE = 0.3;
/** Every link adds this to its toll. The costs' mean is 1. */
const LEAST_TOLL = 0.01;
/** This share of a kink's secant joins the diagonal. */
const SECANT_SHARE = 0.4;
/** Each step keeps this share of it. */
const KINK_MEMORY = 0.7;
/** A price that moved by less than this share is not to blame for all the change in its load. */
const LEAST_MOVE = 0.05;

/** Minus the gradient, with the barrier and a proximal term of `stability` × capacity. */
function descentOf(net: Net, b: Bush, l: i32, mu: f64): f64 {
  const ratio = b.centrePrice[l] / b.dual[l];
  const proximal = isRiseUnbounded(net) && ratio < 1 ? 1 - 1 / ratio : ratio - 1;
  return mu / b.dual[l] + b.stability * net.capacity[l] * proximal - (net.capacity[l] - b.factor * b.load[l]);
}

/** The links that held the utilisation up are those that the cheapest routing would overload. */
export function turnPricesToTolls(net: Net, b: Bush): void {
  let worth: f64 = 0;
  for (let l = 0; l < net.links; l++) worth += b.dual[l] * net.capacity[l];
  b.factor = 1;
  finishEvaluation(net, b);
  for (let l = 0; l < net.links; l++) setDual(net, b, l, (b.dual[l] * TOLL_SHARE * b.gapScale) / worth + LEAST_TOLL);
}

/** Writes the right side, the barrier's curvature and the residual's weights. Returns the weighted residual.
 * An overload thins whole paths, whatever its link's price, so it also counts at `flat` times a typical one. */
export function lineariseBushes(net: Net, b: Bush, system: System, mu: f64, regularisation: f64, flat: f64): f64 {
  let residual: f64 = 0;
  // The system is divided by θ, so that the bushes' part of it needs no scaling.
  const factor = b.factor;
  for (let l = 0; l < b.links; l++) {
    const price = b.dual[l];
    const descent = descentOf(net, b, l, mu);
    const ratio = b.centrePrice[l] / price;
    const held = b.stability * net.capacity[l] * (isRiseUnbounded(net) && ratio < 1 ? 1 / ratio : ratio);
    const typical = typicalPrice(net, b, l);
    system.vector[l] = descent / factor;
    system.weight[l] = factor * price;
    system.margin[l] = mu / (factor * price);
    system.penalty[l] = factor * flat * typical;
    b.barrierCurvature[l] =
      (mu / price + held + Lanes.max(0, -descent) + regularisation * Math.abs(descent) + b.kink[l]) / (factor * price);
    system.diagonal[l] = b.bushDiagonal[l] + b.barrierCurvature[l];
    b.basePrice[l] = price;
    b.baseDescent[l] = descent;
    residual += price * Math.abs(descent) + flat * typical * Lanes.max(0, descent - mu / price);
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
 * After a full step. A link whose gradient has turned and grown has met a kink: unused arcs have taken it up, which the
 * Hessian could not foresee. The next steps remember its secant, so that the other links need not be held back for it.
 */
export function noteKinks(net: Net, b: Bush, mu: f64): void {
  for (let l = 0; l < b.links; l++) {
    const descent = descentOf(net, b, l, mu);
    const move = b.dual[l] / b.basePrice[l] - 1;
    const isPast = descent * move < 0 && Math.abs(descent) > Math.abs(b.baseDescent[l]);
    const secant = isPast ? Math.abs(descent) / Lanes.max(Math.abs(move), LEAST_MOVE) : 0;
    b.kink[l] = Lanes.max(KINK_MEMORY * b.kink[l], SECANT_SHARE * secant);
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
    b.fittingLoad[l] = Lanes.min(net.capacity[l], b.factor * b.load[l]);
  }
}
