// The passes over the links: first prices, and Newton's step on G − μ Σ ln λ.
import { marginalAt } from "../problem/utility";

/** Within these, the price of any path is positive and finite. */
const LEAST_PRICE = 1e-300;
const MOST_PRICE = 1e300;

/** Only the greatest overload counts for tied rates, so their sum is weighed down by this. */
const TIED_OVERLOAD = 0.13;

/** A link's first price above its cost. The costs' mean is 1. */
const FIRST_TOLL = 0.5;

/** After a stage of least utilisation, the tolls start at this share of the cost, plus that on every link. */
const TOLL_SHARE = 0.3;
const LEAST_TOLL = 0.01;

export function setDual(net: Net, b: Bush, l: i32, dual: f64): void {
  b.dual[l] = Lanes.min(MOST_PRICE, Lanes.max(LEAST_PRICE, dual));
  b.price[l] = net.baseCost[l] + b.dual[l];
}

/**
 * Minus the gradient, with the barrier and a proximal term of `stability` × capacity. Demands at a fixed factor may not
 * fit the present bushes at any price, so there that term grows without bound.
 */
function pullOn(net: Net, b: Bush, l: i32, mu: f64): f64 {
  const ratio = b.centrePrice[l] / b.dual[l];
  const tether = net.isCosted && ratio < 1 ? 1 - 1 / ratio : ratio - 1;
  return mu / b.dual[l] + b.stability * net.capacity[l] * tether - (net.capacity[l] - b.factor * b.load[l]);
}

export function seedBushPrices(net: Net, b: Bush): void {
  let spend: f64 = 0;
  for (let f = 0; f < net.sessions; f++) {
    b.rate[f] = Lanes.min(1, net.maxRate[f]);
    spend += b.rate[f] * marginalAt(net, f, b.rate[f]);
  }
  if (b.isTied) spend = 1;
  b.spend = spend;
  b.factor = 1;
  for (let l = 0; l < net.links; l++)
    setDual(net, b, l, net.isCosted ? FIRST_TOLL : spend / (net.capacity[l] * net.links));
}

/** The links that held the utilisation up are those that the cheapest routing would overload. */
export function turnPricesToTolls(net: Net, b: Bush): void {
  let worth: f64 = 0;
  for (let l = 0; l < net.links; l++) worth += b.dual[l] * net.capacity[l];
  b.factor = 1;
  tieRates(net, b);
  for (let l = 0; l < net.links; l++) setDual(net, b, l, (b.dual[l] * TOLL_SHARE * b.spend) / worth + LEAST_TOLL);
}

/** Writes the right side, the barrier's curvature and the residual's weights. Returns the weighted residual.
 * An overload thins whole paths, whatever its link's price, so it also counts at `flat` times a typical one. */
export function lineariseBushes(net: Net, b: Bush, system: System, mu: f64, regularisation: f64, flat: f64): f64 {
  let residual: f64 = 0;
  // The system is divided by θ, so that the bushes' part of it needs no scaling.
  const factor = b.factor;
  for (let l = 0; l < b.links; l++) {
    const price = b.dual[l];
    const pull = pullOn(net, b, l, mu);
    const ratio = b.centrePrice[l] / price;
    const held = b.stability * net.capacity[l] * (net.isCosted && ratio < 1 ? 1 / ratio : ratio);
    const typical = b.isTied
      ? (b.spend * TIED_OVERLOAD) / net.capacity[l]
      : b.spend * (1 / b.totalRate + 1 / (net.capacity[l] * b.links));
    system.vector[l] = pull / factor;
    system.weight[l] = factor * price;
    system.margin[l] = mu / (factor * price);
    system.penalty[l] = factor * flat * typical;
    b.barrierCurvature[l] =
      (mu / price + held + Lanes.max(0, -pull) + regularisation * Math.abs(pull)) / (factor * price);
    system.diagonal[l] = b.bushDiagonal[l] + b.barrierCurvature[l];
    b.basePrice[l] = price;
    b.basePull[l] = pull;
    residual += price * Math.abs(pull) + flat * typical * Lanes.max(0, pull - mu / price);
  }
  return residual;
}

/** Sets the prices a `step` along the solved direction. Returns the slope of G − μ Σ ln λ where that move began. */
export function stepPrices(net: Net, b: Bush, system: System, step: f64, floor: f64): f64 {
  let slope: f64 = 0;
  for (let l = 0; l < b.links; l++) {
    const price = Lanes.max(floor * b.basePrice[l], b.basePrice[l] + step * system.vector[l]);
    setDual(net, b, l, price);
    slope -= b.basePull[l] * (b.dual[l] - b.basePrice[l]);
  }
  return slope;
}

/** The slope where the move ends, once that is evaluated. */
export function slopeAtEnd(net: Net, b: Bush, mu: f64): f64 {
  let slope: f64 = 0;
  for (let l = 0; l < b.links; l++) slope -= pullOn(net, b, l, mu) * (b.dual[l] - b.basePrice[l]);
  return slope;
}

/** For rates tied to one factor, the dual is Σ capacity λ − ln Σ demand V, and so θ is 1 / Σ demand V.
 * At a fixed factor the errors are measured against the cost alone, which the tolls can dwarf. */
export function tieRates(net: Net, b: Bush): void {
  if (net.isCosted) b.spend = 0;
  for (let l = 0; net.isCosted && l < b.links; l++) b.spend += net.baseCost[l] * b.load[l];
  if (!b.isTied || net.isCosted) return;
  b.factor = 1 / b.spend;
  b.spend = 1;
}
